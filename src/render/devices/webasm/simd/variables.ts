// The part of the SIMD translator that decides how variables are kept. Its shortcuts hold because expressions in printed
// kernels have no side effects.
import type { Ast } from 'gpu.js/src/backend/function-node.js';
import { WebAssemblyFunctionNode, type Category } from 'gpu.js/src/backend/web-assembly/function-node.js';
import type { WasmModuleBuilder } from 'gpu.js/src/backend/web-assembly/wasm-builder.js';
import { forPrintedKernels } from '../../translation.ts';

function namesIn(node: object, names = new Set<string>()): Set<string> {
  if ((node as Ast).type === 'Identifier') return names.add((node as Ast).name);
  for (const [key, child] of Object.entries(node))
    if (child && typeof child === 'object' && key !== 'loc') namesIn(child, names);
  return names;
}

interface Declaration {
  /** How many varying branches and loops lie around it, and how many loops of any kind. */
  readonly masks: number;
  readonly loops: number;
  /** Until its first assignment. */
  isZero: boolean;
}

export class VariableTranslator extends forPrintedKernels(WebAssemblyFunctionNode) {
  private module!: WasmModuleBuilder;
  private pinGlobal = 0;
  private readonly pinned = new Set<string>();
  /** Both by local. */
  private readonly declared = new Map<number, Declaration>();
  private readonly globals = new Map<number, number>();

  /** Whether the kernel goes through all the pixels of a run by itself. */
  claimsPixels = false;

  /** Runs always cover whole quads, so the scalar form of the kernel is left empty. */
  override emitFunction({ module }: { module: WasmModuleBuilder }): void {
    this.returnType = 'Array(4)';
    this.module = module;
    this.claimsPixels = this.source.includes('claimPixel(');
    module.addFunction('kernel');
    this.pinGlobal = module.addGlobal('v128', true);
  }

  /**
   * V8 computes a value as late as it can, even inside a loop that follows it. Storing the value first keeps it out.
   */
  override vstmtWhile(loop: Ast): void {
    for (const name of namesIn(loop)) {
      const local = this.locals.get(name);
      if (local?.kind !== 'vscalar' || this.globals.has(local.index!) || this.pinned.has(name)) continue;
      this.pinned.add(name);
      this.em.localGet(local.index!).globalSet(this.pinGlobal);
    }
    super.vstmtWhile(loop);
  }

  /**
   * Lanes that skip a declaration never read it, so it is not blended with its old value, which would keep that alive
   * around loops.
   */
  override vDeclareVarying({ id, init }: Ast, declaration: Ast): void {
    const local = { kind: 'vscalar', wtype: this.value(init), index: this.em.addLocal('v128') };
    this.locals.set(id.name, local);
    if (this.claimsPixels && this.vMaskDepth === 0 && declaration.kind === 'let') {
      // The state of a whole path fits no registers, and V8 would copy it across the stack at each branch and loop.
      this.globals.set(local.index, this.module.addGlobal('v128', true));
      this.em.globalSet(this.globals.get(local.index)!);
    } else {
      const isZero = init.value === 0 || init.value === false;
      this.declared.set(local.index, { masks: this.vMaskDepth, loops: this.vLoopStack.length, isZero });
      this.em.localSet(local.index);
    }
  }

  /** Blending with the old value takes a load and three instructions, and most assignments can do with less. */
  override vSetLocal(index: number): void {
    const [declared, global] = [this.declared.get(index), this.globals.get(index)];
    if (global !== undefined) this.em.globalGet(global).localGet(this.vCur).v128Bitselect().globalSet(global);
    else if (declared?.loops !== this.vLoopStack.length) super.vSetLocal(index);
    else if (declared.masks === this.vMaskDepth) this.em.localSet(index);
    else if (declared.isZero) this.em.localGet(this.vCur).v128And().localSet(index);
    else super.vSetLocal(index);
    if (declared) declared.isZero = false;
  }

  override vexprIdentifier(identifier: Ast): Category {
    const local = this.locals.get(identifier.name);
    const global = local?.kind === 'vscalar' ? this.globals.get(local.index!) : undefined;
    if (global === undefined) return super.vexprIdentifier(identifier);
    this.em.globalGet(global);
    return local!.wtype!;
  }

  /** Leaves floats on the stack, or for a boolean the mask itself, where gpu.js would convert it to 0 or 1 and back. */
  protected value(ast: Ast): Category {
    const category = this.getType(ast) === 'Boolean' ? 'vbool' : 'vf32';
    if (category === 'vbool') this.vexprMask(ast);
    else this.vEmitByType(ast, category);
    return category;
  }
}
