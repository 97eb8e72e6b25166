// Runs the denoiser's kernels over a film.
import { filterKernel } from '../../kernels/film/denoise/filter.ts';
import { recombineKernel, separateKernel } from '../../kernels/film/denoise/light.ts';
import { lowered } from '../../lowering/lowered.ts';
import type { DeviceImage } from '../device.ts';
import type { Layers } from './layers.ts';

const SEPARATE = lowered(separateKernel);
const FILTER = lowered(filterKernel);
const RECOMBINE = lowered(recombineKernel);

const STEPS = [1, 2, 4, 8];

/** The first pass sees raw noise. Later ones see what it left, and would only blur if they were as lenient. */
const FIRST_TOLERANCE = 3;
const LATER_TOLERANCE = 2;

/** Comparing patches costs as much as all the rest, and is of no use until the variances are worth something. */
const LEAST_SAMPLES_FOR_PATCHES = 4;

/** How far away a pixel can affect another: the steps, one pixel for pooling variances, and one for patches. */
export const DENOISER_REACH = STEPS.reduce((sum, step) => sum + step, 2);

/** Once the light is fairly clean, guides with more samples than it has also take the noise out of textures and outlines. */
export function guideSamplesFor(samples: number): number {
  if (samples < 16) return samples;
  return samples < 64 ? 32 : 64;
}

/** Leaves the result in the `scratch` layer. The mean, its statistics and the guides must be there. */
export async function denoise(layers: Layers, samples: number): Promise<DeviceImage> {
  const [mean, guides] = [layers.get('mean'), layers.get('guides')];
  const noisy = await layers.draw('noise', SEPARATE, { mean, statistics: layers.get('statistics'), guides });
  let light = noisy;
  for (const step of STEPS) {
    const patchRadius = step === 1 && samples >= LEAST_SAMPLES_FOR_PATCHES ? 1 : 0;
    const tolerance = step === 1 ? FIRST_TOLERANCE : LATER_TOLERANCE;
    light = await layers.draw('scratch', FILTER, { light, guides, step, patchRadius, tolerance, doubt: 4 / (samples + 1) });
  }
  return layers.draw('scratch', RECOMBINE, { mean, guides, noisy, filtered: light });
}
