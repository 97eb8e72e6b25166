// What the denoiser filters: the picture divided by its albedo, which takes texture out of harm's way, with the
// variance that is left in it.
import { loadPixel, type Pixels } from '../../../math/records.ts';
import { clamp, square } from '../../../math/scalar.ts';
import { add, dot, mix4, mul, splat, vec4, withW, xyz, type Vec3, type Vec4 } from '../../../math/vector.ts';
import { guidesAt, type GuideImages, type Guides } from '../../guides.ts';
import { pixelNear } from '../pixel-near.ts';
import { squaredDifference } from '../statistics.ts';

export interface Light {
  /** With alpha. */
  readonly color: Vec4;
  readonly variance: number;
}

const ALPHA_STEPS = 2048;

const fourthRoot = (x: number): number => Math.sqrt(Math.sqrt(x));

/**
 * Five numbers in a pixel's four: the last float has 1 - alpha in its whole part, and in its fraction the variance,
 * squeezed into [0, 1).
 */
export function encodeLight({ color, variance }: Light): Vec4 {
  const root = fourthRoot(variance);
  return withW(xyz(color), Math.floor((1 - color.w) * ALPHA_STEPS + 0.5) + Math.min(root / (1 + root), 0.999));
}

export function lightAt(image: Pixels, x: number, y: number): Light {
  const pixel = pixelNear(image, x, y);
  const whole = Math.floor(pixel.w);
  const fraction = pixel.w - whole;
  return {
    color: withW(xyz(pixel), 1 - whole * (1 / ALPHA_STEPS)),
    variance: square(square(fraction / (1 - fraction))) + 1e-20,
  };
}

/** Never quite black, so that it can be divided by. */
export const divisorOf = ({ albedo }: Guides): Vec3 => add(albedo, splat(0.04));

const albedoAt = (guides: GuideImages, x: number, y: number): Vec3 => divisorOf(guidesAt(guides, x, y));

export const OPAQUE_BLACK = vec4(0, 0, 0, 1);

/**
 * Of the pixel's mean. A few samples say little of their spread, so until there are more it is taken to be about as
 * large as the value.
 */
function varianceAt(mean: Pixels, statistics: Pixels, x: number, y: number): number {
  const { x: measured, y: count } = loadPixel(statistics, x, y);
  return (measured + squaredDifference(loadPixel(mean, x, y), OPAQUE_BLACK) / (count * square(count))) / count;
}

/**
 * One sample's variance, relative to the light squared, from which the measured variance is distrusted; and a limit to
 * that.
 */
const RARE_LIGHT = 4;
const MOST_RARITY = 2.5;

export interface SeparateInputs {
  readonly mean: Pixels;
  readonly statistics: Pixels;
  /** Of the same samples as the mean, so that dividing takes out the noise that the two share. */
  readonly guides: GuideImages;
}

export function separateKernel(x: number, y: number, { mean, statistics, guides }: SeparateInputs): Vec4 {
  const count = loadPixel(statistics, x, y).y;
  // One pixel's variance is itself noisy, so its neighbours have a say. Averaging fourth roots keeps a lamp's edge from
  // swamping the wall beside it.
  let roots = 0;
  let brightness = 0;
  for (let j = -1; j <= 1; j++) {
    for (let i = -1; i <= 1; i++) {
      const column = clamp(x + i, 0, mean.width - 1);
      const row = clamp(y + j, 0, mean.height - 1);
      roots += fourthRoot(varianceAt(mean, statistics, column, row));
      brightness += fourthRoot(squaredDifference(loadPixel(mean, column, row), OPAQUE_BLACK));
    }
  }
  // In the very first samples, a pixel that has found nothing yet is as unsure as its neighbours are bright.
  const unseen = square(square(brightness / 9)) / (count * count * count);
  // Where light is found only now and then, as in a room lit by a patch of sun, the rare bright paths that are missing
  // say more than those that came.
  const pooled = square(square(roots / 9));
  const rarity = Math.min((pooled * count) / (RARE_LIGHT * square(square(brightness / 9)) + 1e-20), MOST_RARITY);
  const variance = 0.44 * varianceAt(mean, statistics, x, y) + (0.3 + square(rarity)) * pooled + 0.44 * unseen;
  const albedo = albedoAt(guides, x, y);
  const color = loadPixel(mean, x, y);
  return encodeLight({
    color: vec4(color.x / albedo.x, color.y / albedo.y, color.z / albedo.z, color.w),
    variance: (3 * variance) / dot(albedo, albedo),
  });
}

export interface RecombineInputs {
  readonly mean: Pixels;
  readonly guides: GuideImages;
  /** The light before filtering, and two estimates of it, which may be the same one. */
  readonly noisy: Pixels;
  readonly first: Pixels;
  readonly second: Pixels;
}

/** At this relative standard error, about one step of a byte, half of the filter's effect has faded. */
const INVISIBLE_NOISE = 0.003;

/** Puts the albedo back, and lets the unfiltered picture through as it converges. */
export function recombineKernel(x: number, y: number, { mean, guides, noisy, first, second }: RecombineInputs): Vec4 {
  const before = lightAt(noisy, x, y);
  const after = mix4(lightAt(first, x, y).color, lightAt(second, x, y).color, 0.5);
  const strength =
    before.variance / (before.variance + square(INVISIBLE_NOISE) * squaredDifference(before.color, OPAQUE_BLACK));
  return mix4(loadPixel(mean, x, y), withW(mul(xyz(after), albedoAt(guides, x, y)), after.w), strength);
}
