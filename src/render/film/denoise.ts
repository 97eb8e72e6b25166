// Runs the denoiser's kernels over a film.
import { filterKernel, type FilterTuning } from '../../kernels/film/denoise/filter.ts';
import { recombineKernel, separateKernel } from '../../kernels/film/denoise/light.ts';
import { lowered } from '../../lowering/lowered.ts';
import type { DeviceImage } from '../device.ts';
import type { Layers } from './layers.ts';

const SEPARATE = lowered(separateKernel);
const FILTER = lowered(filterKernel);
const RECOMBINE = lowered(recombineKernel);

const STEPS = [1, 2, 4, 8, 16];

/** The widest pass evens out the blotches of the first samples, and later has nothing left to do. */
const MOST_SAMPLES_FOR_WIDEST = 15;

// Both were fitted to the reference scenes and to as many real models, from 1 to 64 samples.
/** The first pass sees raw noise, and mostly trusts the patches of light. */
const FIRST_PASS: FilterTuning = {
  tap: { weight: 0.54, light: 0.14, normal: 1.3, albedo: 7, depth: 0.35 },
  pair: { weight: 0.96, light: 0.005, normal: 10, albedo: 9, depth: 2.2 },
  spread: 0.042,
  leniency: 4.3,
};
/** Later passes reach further, and would blur if they were as lenient. */
const LATER_PASSES: FilterTuning = {
  tap: { weight: 0.52, light: 0.17, normal: 6.5, albedo: 21, depth: 7.7 },
  pair: { weight: 1.6, light: 0.14, normal: 75, albedo: 105, depth: 230 },
  spread: 0.04,
  leniency: 64,
};

/** Comparing patches costs as much as all the rest, which a moving frame cannot afford. */
const LEAST_SAMPLES_FOR_PATCHES = 2;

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
  for (const step of samples > MOST_SAMPLES_FOR_WIDEST ? STEPS.slice(0, -1) : STEPS) {
    const patchRadius = step === 1 && samples >= LEAST_SAMPLES_FOR_PATCHES ? 1 : 0;
    const tuning = step === 1 ? FIRST_PASS : LATER_PASSES;
    light = await layers.draw('scratch', FILTER, {
      light,
      guides,
      step,
      patchRadius,
      tuning,
      doubt: 5 / (samples + 1),
    });
  }
  return layers.draw('scratch', RECOMBINE, { mean, guides, noisy, filtered: light });
}
