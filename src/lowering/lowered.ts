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
