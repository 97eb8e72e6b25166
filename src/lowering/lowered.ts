// The seam between kernels as TypeScript and kernels as gpu.js source.
import type { Vec4 } from '../math/vector.ts';
import type { ScalarKernel } from './ir.ts';

/** Computes pixel (x, y) of an image. Both are whole numbers; y = 0 is the bottom row. */
export type Kernel<Inputs> = (x: number, y: number, inputs: Inputs) => Vec4;

export interface LoweredKernel<Inputs> extends ScalarKernel {
  /** Never set: it carries the type of the inputs. */
  readonly inputType?: Inputs;
}

/** The build replaces `lowered(someImportedKernel)` with that kernel's scalar form. */
export function lowered<Inputs>(kernel: Kernel<Inputs>): LoweredKernel<Inputs> {
  throw new Error(`The kernel ${kernel.name} was not lowered: this code must be built with the lowering plugin.`);
}

/** The path of an input begins with the number of its parameter. The result has an operand for each of `outputs`. */
export interface LoweredFunction<Args, Result> extends ScalarKernel {
  readonly outputs: readonly (readonly string[])[];
  /** Never set: it carries the types. */
  readonly signature?: [Args, Result];
}

/** The same for one of the functions that kernels are made of, for a back end to call from loops of its own. */
export function loweredFunction<Args extends unknown[], Result>(
  part: (...args: Args) => Result,
): LoweredFunction<Args, Result> {
  throw new Error(`The function ${part.name} was not lowered: this code must be built with the lowering plugin.`);
}
