// gpu.js's SIMD translator, with the native functions that its WebAssembly back end has no way to be given.
import type { Ast } from 'gpu.js/src/backend/function-node.js';
import type { Category } from 'gpu.js/src/backend/web-assembly/function-node.js';
import { outputIndexOf } from '../../translation.ts';
import { MemoryTranslator } from './memory.ts';

const FLOAT_BIAS = 127;
const MANTISSA_BITS = 23;

export class SimdTranslator extends MemoryTranslator {
  override getType(ast: Ast): string {
    return ast.type === 'CallExpression'
      ? ast.callee.name === 'loadSlot' || ast.callee.name === 'search'
        ? 'Array(4)'
        : 'Number'
      : super.getType(ast);
  }

  override vDeclareVarying(declarator: Ast, declaration: Ast): void {
    const { id, init } = declarator;
    const type = this.getType(init);
    this.getDeclaration(id)!.valueType = type === 'Integer' ? 'Number' : type;
    if (type !== 'Array(4)') return super.vDeclareVarying(declarator, declaration);
    const indices = init.callee.name === 'search' ? this.search(init.arguments) : this.loadSlot(init.arguments);
    this.locals.set(id.name, { kind: 'vvec', n: indices.length, indices });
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
    else if (name === 'claimPixel') this.claimPixel();
    else if (name === 'storePixel') this.storePixel(args);
    else if (name === 'loadFloat') this.loadFloat(args[0], args[1], args[2]);
    else if (name === 'answer') this.em.localGet(this.locals.get(args[0].name)!.indices![Number(args[1].value)]);
    else if (name === 'powerOfTwo') this.powerOfTwo(args[0]);
    else this.exponentOf(args[0]);
    return 'vf32';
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
}
