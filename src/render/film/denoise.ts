// Runs the denoiser's kernels over a film.
import { filterKernel, type FilterTuning } from '../../kernels/film/denoise/filter.ts';
import { featuresKernel, fitKernel } from '../../kernels/film/denoise/fit.ts';
import { recombineKernel, separateKernel } from '../../kernels/film/denoise/light.ts';
import { lowered } from '../../lowering/lowered.ts';
import type { DeviceImage } from '../device.ts';
import { DENOISE_TUNING, type DenoiseTuning } from './denoise-tuning.ts';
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

/** With fewer, the filter would only spoil the network's estimate. From here on the mean of the two beats either. */
const LEAST_SAMPLES_TO_AVERAGE = 8;

export interface Method {
  /** Gives the network's estimate of the light, if it can. Guides that were traced for it do not suit the fit. */
  readonly network?: () => Promise<DeviceImage | undefined>;
  readonly tuning?: DenoiseTuning;
}

async function filtered(layers: Layers, samples: number, fits: boolean, tuning: DenoiseTuning): Promise<DeviceImage> {
  const [noisy, guides] = [layers.get('noise'), layers.get('guides')];
  const pass = (light: DeviceImage, step: number, tuning: FilterTuning): Promise<DeviceImage> => {
    const patchRadius = light === noisy && samples >= LEAST_SAMPLES_FOR_PATCHES ? 1 : 0;
    return layers.draw('scratch', FILTER, { light, guides, step, patchRadius, tuning, doubt: 5 / (samples + 1) });
  };

  if (!fits) {
    let light = await pass(noisy, 1, tuning.firstPass);
    for (const step of STEPS.slice(1)) light = await pass(light, step, tuning.laterPasses);
    return samples <= MOST_SAMPLES_FOR_WIDEST ? pass(light, WIDEST_STEP, tuning.laterPasses) : light;
  }
  const features = await layers.draw('features', FEATURES, { guides: layers.get('matchedGuides') });
  const estimate = await pass(noisy, 1, tuning.beforeFit);
  let light = await layers.draw('scratch', FIT, { noisy, estimate, features, guides, tuning: tuning.fit });
  layers.release('features');
  // The fit passes on some of each pixel's own noise, of which even steps alone would make a grid.
  for (const step of STEPS) light = await pass(light, step, tuning.afterFit);
  return light;
}

/** Leaves the result in the `scratch` layer. The mean, its statistics and the guides must be there. */
export async function denoise(
  layers: Layers,
  samples: number,
  { network, tuning = DENOISE_TUNING }: Method = {},
): Promise<DeviceImage> {
  const [mean, guides, matched] = [layers.get('mean'), layers.get('guides'), layers.get('matchedGuides')];
  const noisy = await layers.draw('noise', SEPARATE, { mean, statistics: layers.get('statistics'), guides: matched });
  const inferred = await network?.();
  const first =
    inferred && samples < LEAST_SAMPLES_TO_AVERAGE
      ? inferred
      : await filtered(layers, samples, isFitted(samples) && !network, tuning);
  const result = await layers.draw('scratch', RECOMBINE, { mean, guides, noisy, first, second: inferred ?? first });
  layers.release('inferred');
  return result;
}
