// Runs the denoiser's kernels over a film.
import { demodulateKernel, filterKernel, remodulateKernel } from '../../kernels/film/denoise.ts';
import { lowered } from '../../lowering/lowered.ts';
import type { DeviceImage } from '../device.ts';
import type { Layers } from './layers.ts';

const DEMODULATE = lowered(demodulateKernel);
const FILTER = lowered(filterKernel);
const REMODULATE = lowered(remodulateKernel);

export const DENOISER_REACH = 16;

export const guideSamplesFor = (samples: number): number => Math.min(samples, 16);

export async function denoise(layers: Layers, _samples: number): Promise<DeviceImage> {
  const guides = layers.get('guides');
  let light = await layers.draw('scratch', DEMODULATE, { mean: layers.get('mean'), guides });
  for (const step of [1, 2, 4]) light = await layers.draw('scratch', FILTER, { light, guides, step });
  return layers.draw('scratch', REMODULATE, { mean: light, guides });
}
