// The seam between kernels as TypeScript and kernels as gpu.js source.
import type { Vec4 } from '../math/vector.ts';
import type { ScalarKernel } from './ir.ts';

/** As many images as WebGL 2 can always draw into at once. */
export const MOST_OUTPUTS = 4;

/**
 * Computes pixel (x, y) of an image; or of several, if it returns a record with a pixel for each. Both are whole
 * numbers; y = 0 is the bottom row.
 */
export type Kernel<Inputs, Output = Vec4> = (x: number, y: number, inputs: Inputs) => Output;

export interface LoweredKernel<Inputs, Output = Vec4> extends ScalarKernel {
  /** The fields of the record that it returns, in the order of its result. None if it returns one pixel. */
  readonly targets: readonly string[];
  /** Never set: they carry the types. */
  readonly inputType?: Inputs;
  readonly outputType?: Output;
}

/** The build replaces `lowered(someImportedKernel)` with that kernel's scalar form. */
export function lowered<Inputs, Output>(
  kernel: Kernel<Inputs, Output>,
): LoweredKernel<Inputs, Output extends Vec4 ? Vec4 : Output> {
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
