// The display kernel's steps, with a photographer's among them. It runs only while one of those is on.
import { loadPixel, type Pixels } from '../../math/records.ts';
import { clamp, saturate, square } from '../../math/scalar.ts';
import { linearOf, srgbOf } from '../../math/srgb.ts';
import {
  luminance,
  max,
  mix,
  mul,
  scale,
  splat,
  sub,
  vec3,
  withW,
  xyz,
  ZERO,
  type Vec2,
  type Vec3,
  type Vec4,
} from '../../math/vector.ts';
import { encoded, exposed, overBackground, shownAlpha, type DisplayInputs } from './display.ts';
import { bilinear } from './pixel-near.ts';
import { toneMap } from './tone-maps.ts';

export interface LutInputs {
  /**
   * Each blue has a square of reds and greens, and `SLICES_ACROSS` squares make a row. A size of 0 means that there is
   * none.
   */
  readonly table: Pixels;
  readonly size: number;
  readonly low: Vec3;
  /** The reciprocal of the domain's width. */
  readonly stretch: Vec3;
}

export interface FinishInputs {
  readonly display: DisplayInputs;
  /** Half of the whole picture's width and height. */
  readonly half: Vec2;
  /** A blurred copy of the whole picture, `block` times smaller, and its share of the light. */
  readonly glare: Pixels;
  readonly block: number;
  readonly bloom: number;
  readonly gains: Vec3;
  /** An exponent and a factor; 1 changes nothing. */
  readonly contrast: number;
  readonly saturation: number;
  readonly lut: LutInputs;
  /** Of the size of the display's picture. */
  readonly backplate: Pixels;
  readonly hasBackplate: boolean;
  readonly vignette: number;
}

/** One column of them all would pass the 2,048 rows that WebGL 2 guarantees. */
export const SLICES_ACROSS = 8;
const MIDDLE_GREY = 0.18;

/** Contrast turns about middle grey, and changes no hue. */
function graded(color: Vec3, { contrast, saturation }: FinishInputs): Vec3 {
  const grey = luminance(color);
  const gain = Math.pow(clamp(grey / MIDDLE_GREY, 1e-6, 1e4), contrast - 1);
  return scale(max(mix(splat(grey), color, saturation), ZERO), gain);
}

function inSlice({ table, size }: LutInputs, slice: number, red: number, green: number): Vec3 {
  const row = Math.floor(slice / SLICES_ACROSS);
  return xyz(bilinear(table, (slice - row * SLICES_ACROSS) * size + red, row * size + green));
}

function lookedUp(color: Vec3, lut: LutInputs): Vec3 {
  const { size, low, stretch } = lut;
  const place = mul(sub(vec3(srgbOf(color.x), srgbOf(color.y), srgbOf(color.z)), low), stretch);
  const red = (size - 1) * saturate(place.x);
  const green = (size - 1) * saturate(place.y);
  const blue = (size - 1) * saturate(place.z);
  const slice = Math.min(Math.floor(blue), size - 2);
  const found = mix(inSlice(lut, slice, red, green), inSlice(lut, slice + 1, red, green), blue - slice);
  return vec3(linearOf(saturate(found.x)), linearOf(saturate(found.y)), linearOf(saturate(found.z)));
}

export function finishKernel(x: number, y: number, inputs: FinishInputs): Vec4 {
  const { display, half, block, bloom } = inputs;
  const column = x + display.left + 0.5;
  const row = y + display.bottom + 0.5;
  const traced = loadPixel(display.picture, x, y);
  let radiance = xyz(traced);
  if (bloom > 0) radiance = mix(radiance, xyz(bilinear(inputs.glare, column / block - 0.5, row / block - 0.5)), bloom);
  const pixel = withW(mul(radiance, inputs.gains), traced.w);

  const alpha = shownAlpha(pixel, display.exposure);
  let color = toneMap(display.toneMap, graded(exposed(pixel, alpha, display.exposure), inputs));
  if (inputs.lut.size > 0) color = lookedUp(color, inputs.lut);
  let background = display.background;
  if (inputs.hasBackplate) background = xyz(loadPixel(inputs.backplate, x, y));
  if (display.opaque) color = overBackground(color, alpha, pixel, background);

  // 0 in the middle, and 1 in the corners.
  const outwards = (square(column / half.x - 1) + square(row / half.y - 1)) / 2;
  return encoded(x, y, display, scale(color, 1 - inputs.vignette * outwards * Math.sqrt(outwards)), alpha);
}
