// These are large, so they are loaded only when a pass is asked for.
import { splitKernel } from '../../kernels/passes/split.ts';
import { surfacesKernel } from '../../kernels/passes/surfaces.ts';
import { lowered } from '../../lowering/lowered.ts';

export const SPLIT = lowered(splitKernel);
export const SURFACES = lowered(surfacesKernel);
