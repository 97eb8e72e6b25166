// Light adds up, so a group can be made brighter, dimmer or another colour after it was traced.
import { loadPixel, type Pixels } from '../../math/records.ts';
import { add, luminance, max, mul, withW, xyz, ZERO, type Vec4 } from '../../math/vector.ts';
import { bankAt, type Bank, type BankImages } from './bank.ts';

export interface RelightInputs {
  readonly picture: Pixels;
  readonly bank: BankImages;
  /** For each group, its factor less 1. */
  readonly change: Bank;
}

export function relightKernel(x: number, y: number, { picture, bank, change }: RelightInputs): Vec4 {
  const pixel = loadPixel(picture, x, y);
  const light = bankAt(bank, x, y);
  const added = add(
    add(mul(light.x, change.x), mul(light.y, change.y)),
    add(mul(light.z, change.z), mul(light.w, change.w)),
  );
  return withW(max(add(xyz(pixel), added), ZERO), pixel.w);
}

/**
 * About what relighting does to a pixel's variance, from its luminances. Noise grows with the light, but falls more
 * slowly: what is left once a bright light is dimmed had few of the samples.
 */
export function varianceGain(traced: number, relit: number): number {
  const ratio = (relit + 1e-6) / (traced + 1e-6);
  return ratio * Math.max(ratio, 1);
}

export interface RelitStatisticsInputs {
  readonly statistics: Pixels;
  readonly traced: Pixels;
  readonly relit: Pixels;
}

export function relitStatisticsKernel(
  x: number,
  y: number,
  { statistics, traced, relit }: RelitStatisticsInputs,
): Vec4 {
  const own = loadPixel(statistics, x, y);
  const gain = varianceGain(luminance(xyz(loadPixel(traced, x, y))), luminance(xyz(loadPixel(relit, x, y))));
  return { ...own, x: own.x * gain };
}
