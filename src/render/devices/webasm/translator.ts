// gpu.js's SIMD translator, with the native functions that its WebAssembly back end has no way to be given, and with
// shortcuts that hold because expressions in printed kernels have no side effects.
import type { Ast } from 'gpu.js/src/backend/function-node.js';
import {
  WebAssemblyFunctionNode,
  type Category,
  type Variance,
} from 'gpu.js/src/backend/web-assembly/function-node.js';
import type { WasmModuleBuilder } from 'gpu.js/src/backend/web-assembly/wasm-builder.js';
import { forPrintedKernels, outputIndexOf } from '../translation.ts';
import { MARGIN_SLOTS } from './heap.ts';
import { LANES_BYTES } from './search/assembler.ts';
import { ANSWER, ASKED } from './search/scratch.ts';
import { addSearch, SEARCH_FUNCTION } from './search/search.ts';
import { LANES, shuffle } from './shuffle.ts';

const FLOAT_BIAS = 127;
const MANTISSA_BITS = 23;

const INTERLEAVE_LOW = shuffle([0, 4, 1, 5]);
const INTERLEAVE_HIGH = shuffle([2, 6, 3, 7]);

/** Splits `slot + 2` in two, so that the slots of one record share one address computation. */
function splitOffset(slot: Ast): [Ast, number] {
  const offset = slot.type === 'BinaryExpression' && slot.operator === '+' ? slot.right.value : undefined;
  return typeof offset === 'number' && Number.isInteger(offset) && offset < MARGIN_SLOTS
    ? [slot.left, offset]
    : [slot, 0];
}

function namesIn(node: object, names = new Set<string>()): Set<string> {
  if ((node as Ast).type === 'Identifier') return names.add((node as Ast).name);
  for (const [key, child] of Object.entries(node))
    if (child && typeof child === 'object' && key !== 'loc') namesIn(child, names);
  return names;
}

export class SimdTranslator extends forPrintedKernels(WebAssemblyFunctionNode) {
  /** Holds the address of the thread's memory for searches. */
  scratchGlobal = 0;
  /** Every fetch reuses these locals, since it is done with them before anything else is evaluated. */
  private spare: number[] | undefined;
  private pinGlobal = 0;
  private readonly pinned = new Set<string>();

  /** Runs always cover whole quads, so the scalar form of the kernel is left empty. */
  override emitFunction({ module }: { module: WasmModuleBuilder }): void {
    this.returnType = 'Array(4)';
    module.addFunction('kernel');
    this.pinGlobal = module.addGlobal('v128', true);
    this.scratchGlobal = module.addGlobal('i32', true, 0);
    if (this.source.includes('search(')) addSearch(module);
  }

  /**
   * V8 computes a value as late as it can, even inside a loop that follows it. Storing the value first keeps it out.
   */
  override vstmtWhile(loop: Ast): void {
    for (const name of namesIn(loop)) {
      const local = this.locals.get(name);
      if (local?.kind !== 'vscalar' || this.pinned.has(name)) continue;
      this.pinned.add(name);
      this.em.localGet(local.index!).globalSet(this.pinGlobal);
    }
    super.vstmtWhile(loop);
  }

  /**
   * Keeps addresses in locals, as gpu.js does for arguments that are assigned, so that the engine can share work
   * between fetches.
   */
  override vAnalyze(ast: Ast): Variance {
    const variance = super.vAnalyze(ast);
    for (const name of this.argumentNames.filter((_, index) => this.argumentTypes[index] === 'Integer')) {
      variance.assignedArgs.add(name);
      variance.varying.add(name);
    }
    return variance;
  }

  override getType(ast: Ast): string {
    return ast.type === 'CallExpression'
      ? ast.callee.name === 'loadSlot' || ast.callee.name === 'search'
        ? 'Array(4)'
        : 'Number'
      : super.getType(ast);
  }

  /**
   * Lanes that skip a declaration never read it, so it is not blended with its old value, which would keep that alive
   * around loops.
   */
  override vDeclareVarying({ id, init }: Ast): void {
    const type = this.getType(init);
    this.getDeclaration(id)!.valueType = type === 'Integer' ? 'Number' : type;
    if (type === 'Array(4)') {
      const indices = init.callee.name === 'search' ? this.search(init.arguments) : this.loadSlot(init.arguments);
      this.locals.set(id.name, { kind: 'vvec', n: indices.length, indices });
      return;
    }
    const local = { kind: 'vscalar', wtype: this.value(init), index: this.em.addLocal('v128') };
    this.em.localSet(local.index);
    this.locals.set(id.name, local);
  }

  override vexprLogical({ left, right, operator }: Ast): Category {
    this.vexprMask(left);
    this.vexprMask(right);
    this.em[operator === '&&' ? 'v128And' : 'v128Or']();
    return 'vbool';
  }

  override vexprConditional({ test, consequent, alternate }: Ast): Category {
    const category = this.value(consequent);
    if (alternate.value !== 0) this.value(alternate);
    this.vexprMask(test);
    this.em[alternate.value === 0 ? 'v128And' : 'v128Bitselect']();
    return category;
  }

  /** The forms of min and max that ignore NaN are one instruction on x86, and the others eight. */
  override vMathCall(name: string, call: Ast): Category {
    if (name !== 'min' && name !== 'max') return super.vMathCall(name, call);
    for (const argument of call.arguments) this.vEmitByType(argument, 'vf32');
    this.em[name === 'min' ? 'f32x4Pmin' : 'f32x4Pmax']();
    return 'vf32';
  }

  override vUserCall(name: string, call: Ast): Category {
    const [args, output] = [call.arguments, outputIndexOf(call)];
    if (output !== undefined) this.furtherOutput(output, args);
    else if (name === 'loadFloat') this.loadFloat(args[0], args[1], args[2]);
    else if (name === 'answer') this.em.localGet(this.locals.get(args[0].name)!.indices![Number(args[1].value)]);
    else if (name === 'powerOfTwo') this.powerOfTwo(args[0]);
    else this.exponentOf(args[0]);
    return 'vf32';
  }

  /** A printed kernel gives its result once, with every lane on, so whole pixels can be stored. */
  override vStoreOutput(channels: number[], shift?: number): void {
    const { em } = this;
    const [, ...pairs] = this.temporaries();
    const pixels = LANES.map(() => em.addLocal('v128'));
    this.interleave(channels, pairs);
    this.interleave(pairs, pixels);
    for (const lane of LANES) {
      em.globalGet(this.assembler.globals.dataIndex);
      if (shift !== undefined) em.localGet(shift).i32x4ExtractLane(0).i32Add();
      em.i32Const(4)
        .i32Shl()
        .localGet(pixels[lane])
        .v128Store(16 * lane);
    }
  }

  private furtherOutput(index: number, values: Ast[]): void {
    const channels = values.map((value) => {
      const local = this.em.addLocal('v128');
      this.vEmitByType(value, 'vf32');
      this.em.localSet(local);
      return local;
    });
    this.vStoreOutput(channels, this.locals.get(`shift${index}`)!.index);
    this.em.localGet(channels[0]);
  }

  /** Leaves floats on the stack, or for a boolean the mask itself, where gpu.js would convert it to 0 or 1 and back. */
  private value(ast: Ast): Category {
    const category = this.getType(ast) === 'Boolean' ? 'vbool' : 'vf32';
    if (category === 'vbool') this.vexprMask(ast);
    else this.vEmitByType(ast, category);
    return category;
  }

  private splat(integer: number): void {
    this.em.v128ConstI32x4(integer, integer, integer, integer);
  }

  private powerOfTwo(whole: Ast): void {
    this.vEmitByType(whole, 'vf32');
    this.em.i32x4TruncSatF32x4S();
    this.splat(FLOAT_BIAS);
    this.em.i32x4Add().i32Const(MANTISSA_BITS).i32x4Shl();
  }

  private exponentOf(positive: Ast): void {
    this.vEmitByType(positive, 'vf32');
    this.em.i32Const(MANTISSA_BITS).i32x4ShrU();
    this.splat(FLOAT_BIAS);
    this.em.i32x4Sub().f32x4ConvertI32x4S();
  }

  /** Leaves each lane's slot in the heap on the stack. */
  private heapSlot(memory: Ast, slot: Ast): void {
    this.vEmitByType(slot, 'vf32');
    this.em.i32x4TruncSatF32x4S().localGet(this.locals.get(memory.name)!.index!).i32x4Add();
  }

  private addSteps(count: Ast, stride: number): void {
    this.vEmitByType(count, 'vf32');
    this.em.i32x4TruncSatF32x4S();
    this.splat(stride);
    this.em.i32x4Mul().i32x4Add();
  }

  private get lastSlot(): number {
    return this.locals.get('lastSlot')!.index!;
  }

  private temporaries(): number[] {
    return (this.spare ??= [0, ...LANES].map(() => this.em.addLocal('v128')));
  }

  /**
   * One load for each lane, then a transpose. Lanes that are switched off may hold any address, so all are clamped to
   * the heap.
   */
  private loadSlot([memory, slot, index, stride]: Ast[]): number[] {
    const { em } = this;
    const [base, offset] = splitOffset(slot);
    if (!index && !this.vInfo.exprVarying(base)) return this.loadSharedSlot(memory, base, offset);
    const [addresses, ...pairs] = this.temporaries();
    const parts = LANES.map(() => em.addLocal('v128'));
    this.heapSlot(memory, base);
    if (index) this.addSteps(index, Number(stride.value));
    em.localGet(this.lastSlot).i32x4MinU().i32Const(4).i32x4Shl().localSet(addresses);
    for (const lane of LANES)
      em.localGet(addresses)
        .i32x4ExtractLane(lane)
        .v128Load(16 * offset)
        .localSet(parts[lane]);
    this.interleave(parts, pairs);
    this.interleave(pairs, parts);
    return parts;
  }

  /** Where all lanes are known to read the same slot, its floats only need spreading. */
  private loadSharedSlot(memory: Ast, slot: Ast, offset: number): number[] {
    const { em } = this;
    const address = em.addLocal('i32');
    this.heapSlot(memory, slot);
    em.localGet(this.lastSlot).i32x4MinU().i32x4ExtractLane(0).i32Const(4).i32Shl().localSet(address);
    return LANES.map((part) => {
      const local = em.addLocal('v128');
      em.localGet(address)
        .f32Load(16 * offset + 4 * part)
        .f32x4Splat()
        .localSet(local);
      return local;
    });
  }

  /** The question and the answer pass through the thread's scratch memory. */
  private search([tables, geometry, ...question]: Ast[]): number[] {
    const { em, scratchGlobal } = this;
    question.forEach((value, index) => {
      em.globalGet(scratchGlobal);
      this.vEmitByType(value, 'vf32');
      em.v128Store(ASKED.start + LANES_BYTES * index);
    });
    em.globalGet(scratchGlobal);
    for (const { name } of [tables, geometry])
      em.localGet(this.locals.get(name)!.index!).i32x4ExtractLane(0).i32Const(4).i32Shl();
    em.localGet(this.vCur).call(SEARCH_FUNCTION);
    return Array.from({ length: 4 * ANSWER.layout.slots }, (_, index) => {
      const local = em.addLocal('v128');
      em.globalGet(scratchGlobal)
        .v128Load(ANSWER.start + LANES_BYTES * index)
        .localSet(local);
      return local;
    });
  }

  /** Doing this twice transposes four vectors. */
  private interleave([a, b, c, d]: number[], to: number[]): void {
    for (const [index, [left, right]] of [
      [a, c],
      [a, c],
      [b, d],
      [b, d],
    ].entries()) {
      this.em
        .localGet(left)
        .localGet(right)
        ._push(index % 2 === 0 ? INTERLEAVE_LOW : INTERLEAVE_HIGH)
        .localSet(to[index]);
    }
  }

  private loadFloat(memory: Ast, slot: Ast, index: Ast): void {
    const { em } = this;
    const [base, offset] = splitOffset(slot);
    const [addresses] = this.temporaries();
    this.heapSlot(memory, base);
    em.i32Const(2).i32x4Shl();
    this.vEmitByType(index, 'vf32');
    em.i32x4TruncSatF32x4S()
      .i32x4Add()
      .localGet(this.lastSlot)
      .i32Const(2)
      .i32x4Shl()
      .i32x4MinU()
      .i32Const(2)
      .i32x4Shl()
      .localSet(addresses);
    em.localGet(addresses)
      .i32x4ExtractLane(0)
      .f32Load(16 * offset)
      .f32x4Splat();
    for (const lane of LANES.slice(1))
      em.localGet(addresses)
        .i32x4ExtractLane(lane)
        .f32Load(16 * offset)
        .f32x4ReplaceLane(lane);
  }
}
