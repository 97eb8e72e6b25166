// Runs the denoiser's kernels over a film.
import { filterKernel, type FilterTuning } from '../../kernels/film/denoise/filter.ts';
import { featuresKernel, fitKernel } from '../../kernels/film/denoise/fit.ts';
import { recombineKernel, separateKernel } from '../../kernels/film/denoise/light.ts';
import { lowered } from '../../lowering/lowered.ts';
import type { DeviceImage } from '../device.ts';
import type { Layers } from './layers.ts';

const SEPARATE = lowered(separateKernel);
const FILTER = lowered(filterKernel);
const FEATURES = lowered(featuresKernel);
const FIT = lowered(fitKernel);
const RECOMBINE = lowered(recombineKernel);

const STEPS = [1, 2, 4, 8];

/** The widest pass evens out the blotches of the first samples, and later has nothing left to do. */
const WIDEST_STEP = 16;
const MOST_SAMPLES_FOR_WIDEST = 15;

// Both were fitted to the reference scenes and to as many real models, from 1 to 64 samples.
/** The first pass sees raw noise, and mostly trusts the patches of light. */
const FIRST_PASS: FilterTuning = {
  tap: { weight: 0.54, light: 0.14, normal: 1.3, albedo: 7, depth: 0.35 },
  pair: { weight: 0.96, light: 0.005, normal: 10, albedo: 9, depth: 2.2 },
  spread: 0.042,
  tolerance: 4.3,
};
/** Later passes reach further, and would blur if they were as tolerant. */
const LATER_PASSES: FilterTuning = {
  tap: { weight: 0.52, light: 0.17, normal: 6.5, albedo: 21, depth: 7.7 },
  pair: { weight: 1.6, light: 0.14, normal: 75, albedo: 105, depth: 230 },
  spread: 0.04,
  tolerance: 64,
};

// These and the fit's own constants were tuned together at 16 samples, on the reference scenes, the gallery and real
// models.
const BEFORE_FIT: FilterTuning = {
  tap: { weight: 1.4, light: 0.12, normal: 0.048, albedo: 110, depth: 20 },
  pair: { weight: 1, light: 0.0053, normal: 0.13, albedo: 36, depth: 1.2 },
  spread: 0.012,
  tolerance: 0.2,
};
const AFTER_FIT: FilterTuning = {
  tap: { weight: 0.13, light: 0.17, normal: 0.51, albedo: 5.9, depth: 5.5 },
  pair: { weight: 1.6, light: 0.08, normal: 710, albedo: 69, depth: 580 },
  spread: 0.0072,
  tolerance: 30,
};

/** Comparing patches costs as much as all the rest, which a moving frame cannot afford. */
const LEAST_SAMPLES_FOR_PATCHES = 2;

/** With fewer, the rays that the fit needs would take longer than the samples. */
const LEAST_SAMPLES_TO_FIT = 16;
export const MOST_GUIDE_SAMPLES = 64;

/** The fit pays only while the guides at edges have more samples than the light. */
export const isFitted = (samples: number): boolean => samples >= LEAST_SAMPLES_TO_FIT && samples < MOST_GUIDE_SAMPLES;

/**
 * How far away a pixel can affect another: the steps, one pixel for pooling variances, and one for patches. With the
 * fit it is less.
 */
export const DENOISER_REACH = [...STEPS, WIDEST_STEP].reduce((sum, step) => sum + step, 2);

/** In every pixel. Edges take more: see `guide-layers.ts`. */
export const guideSamplesFor = (samples: number): number => Math.min(samples, MOST_GUIDE_SAMPLES);

/** Leaves the result in the `scratch` layer. The mean, its statistics and the guides must be there. */
export async function denoise(layers: Layers, samples: number): Promise<DeviceImage> {
  const [mean, guides, matched] = [layers.get('mean'), layers.get('guides'), layers.get('matchedGuides')];
  const noisy = await layers.draw('noise', SEPARATE, { mean, statistics: layers.get('statistics'), guides: matched });
  const filter = (light: DeviceImage, step: number, tuning: FilterTuning): Promise<DeviceImage> => {
    const patchRadius = light === noisy && samples >= LEAST_SAMPLES_FOR_PATCHES ? 1 : 0;
    return layers.draw('scratch', FILTER, { light, guides, step, patchRadius, tuning, doubt: 5 / (samples + 1) });
  };

  let light: DeviceImage;
  if (isFitted(samples)) {
    const features = await layers.draw('features', FEATURES, { guides: matched });
    const estimate = await filter(noisy, 1, BEFORE_FIT);
    light = await layers.draw('scratch', FIT, { noisy, estimate, features, guides });
    layers.release('features');
    // The fit passes on some of each pixel's own noise, of which even steps alone would make a grid.
    for (const step of STEPS) light = await filter(light, step, AFTER_FIT);
  } else {
    light = await filter(noisy, 1, FIRST_PASS);
    for (const step of STEPS.slice(1)) light = await filter(light, step, LATER_PASSES);
    if (samples <= MOST_SAMPLES_FOR_WIDEST) light = await filter(light, WIDEST_STEP, LATER_PASSES);
  }
  return layers.draw('scratch', RECOMBINE, { mean, guides, noisy, filtered: light });
}
