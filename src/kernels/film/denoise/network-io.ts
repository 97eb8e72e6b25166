// A film as Open Image Denoise's network expects it, and the way back. The network works top row first.
import { loadPixel, type Pixels } from '../../../math/records.ts';
import { clamp } from '../../../math/scalar.ts';
import {
  add,
  addScaled,
  luminance,
  scale,
  splat,
  vec3,
  vec4,
  withW,
  xyz,
  ZERO,
  type Vec2,
  type Vec4,
} from '../../../math/vector.ts';
import { guidesAt, guidesNear, type GuideImages } from '../../guides.ts';
import { pixelNear } from '../pixel-near.ts';
import { divisorOf, encodeLight } from './light.ts';
import type { EightChannels } from './network.ts';

/** The network's perceptually uniform scale: linear, then a power, then a logarithm, with 65,504 at 1. */
const LINEAR = { slope: 1412.83765, upTo: 1.5794576e-6 };
const POWER = { factor: 1.64593172, exponent: 0.431384981, offset: -0.00294139609, upTo: 0.0322087631 };
const LOGARITHM = { factor: 0.192653254, shift: 0.00626026094, offset: 0.998620152 };
const BRIGHTEST = 65504;
const TOP = LOGARITHM.factor * Math.log(BRIGHTEST) + LOGARITHM.offset;

function uniform(light: number): number {
  const y = clamp(light, 0, BRIGHTEST);
  if (y <= LINEAR.upTo) return (LINEAR.slope * y) / TOP;
  if (y <= POWER.upTo) return (POWER.factor * Math.pow(y, POWER.exponent) + POWER.offset) / TOP;
  return (LOGARITHM.factor * Math.log(y + LOGARITHM.shift) + LOGARITHM.offset) / TOP;
}

function linear(value: number): number {
  const x = clamp(value, 0, 1.1) * TOP;
  if (x <= LINEAR.slope * LINEAR.upTo) return x / LINEAR.slope;
  if (x <= uniform(POWER.upTo) * TOP) return Math.pow((x - POWER.offset) / POWER.factor, 1 / POWER.exponent);
  return Math.exp((x - LOGARITHM.offset) / LOGARITHM.factor) - LOGARITHM.shift;
}

export const BLOCK = 16;

/** The mean of a block of pixels, or of as much of it as there is. */
export function blockMeanKernel(x: number, y: number, { image }: { readonly image: Pixels }): Vec4 {
  const right = Math.min(BLOCK * (x + 1), image.width);
  const top = Math.min(BLOCK * (y + 1), image.height);
  let sum = ZERO;
  for (let row = BLOCK * y; row < top; row++) {
    for (let column = BLOCK * x; column < right; column++) sum = add(sum, xyz(loadPixel(image, column, row)));
  }
  const mean = scale(sum, 1 / ((right - BLOCK * x) * (top - BLOCK * y)));
  return withW(mean, luminance(mean));
}

/** The part of the film that the network sees. It may reach past the film. */
export interface Window {
  readonly left: number;
  readonly top: number;
  readonly height: number;
  /** Brings the picture's light to the level that the network was trained at. */
  readonly exposure: number;
}

export interface FeedInputs {
  readonly mean: Pixels;
  readonly guides: GuideImages;
  readonly window: Window;
}

/** The colour and the albedo in the first plane, and the normal in the second. */
export function feedKernel(x: number, y: number, { mean, guides, window }: FeedInputs): EightChannels {
  const second = y >= window.height;
  const column = window.left + x;
  const row = window.top - (second ? y - window.height : y);
  const color = scale(xyz(pixelNear(mean, column, row)), window.exposure);
  const { albedo, normal } = guidesNear(guides, column, row);
  const first = vec3(uniform(color.x), uniform(color.y), uniform(color.z));
  return { even: withW(second ? addScaled(splat(0.5), normal, 0.5) : first, 0), odd: withW(albedo, 0) };
}

export interface CollectInputs extends FeedInputs {
  readonly output: Pixels;
  /** The corners of the pixels that are taken from the output. The others are as in `before`. */
  readonly low: Vec2;
  readonly high: Vec2;
  readonly before: Pixels;
}

/** Gives the light, as the filter would. */
export function collectKernel(x: number, y: number, inputs: CollectInputs): Vec4 {
  const { window, low, high } = inputs;
  if (x < low.x || y < low.y || x > high.x || y > high.y) return loadPixel(inputs.before, x, y);
  const value = loadPixel(inputs.output, x - window.left, window.top - y);
  const divisor = scale(divisorOf(guidesAt(inputs.guides, x, y)), window.exposure);
  const color = vec4(
    linear(value.x) / divisor.x,
    linear(value.y) / divisor.y,
    linear(value.z) / divisor.z,
    loadPixel(inputs.mean, x, y).w,
  );
  return encodeLight({ color, variance: 0 });
}
