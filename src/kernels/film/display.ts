// Turns radiance into the values that a screen shows.
import { loadPixel, type Pixels } from '../../math/records.ts';
import { clamp, fract, saturate } from '../../math/scalar.ts';
import { mix, scale, vec3, vec4, xyz, type Vec3, type Vec4 } from '../../math/vector.ts';
import { toneMap } from './tone-maps.ts';

export interface DisplayInputs {
  /** Radiance, premultiplied, and alpha. */
  readonly picture: Pixels;
  /** A factor, not stops. */
  readonly exposure: number;
  readonly toneMap: number;
  /** Whether to fill in what is not opaque with `background`. */
  readonly opaque: boolean;
  readonly background: Vec3;
  /** The place of the picture's bottom left pixel in the whole, so that tiles share one dither pattern. */
  readonly left: number;
  readonly bottom: number;
}

const refineCubeRoot = (guess: number, of: number): number => (2 * guess + of / (guess * guess)) * (1 / 3);

/** The power 1/2.4 is a fourth root times a sixth root. Newton's method finds that far sooner than `pow` does in WebAssembly. */
export function encodeSrgb(linear: number): number {
  const root2 = Math.sqrt(Math.max(linear, 0.003));
  const root4 = Math.sqrt(root2);
  const root8 = Math.sqrt(root4);
  const root6 = refineCubeRoot(refineCubeRoot(root8 * Math.sqrt(Math.sqrt(root8)), root2), root2);
  return linear < 0.0031308 ? 12.92 * linear : 1.055 * root4 * root6 - 0.055;
}

/** Interleaved gradient noise (Jimenez 2014), kept clear of 0 and 1 so that a value that is a whole byte stays that byte. */
const ditherAt = (x: number, y: number): number => 0.04 + 0.92 * fract(52.982918 * fract(0.06711056 * x + 0.00583715 * y));

const quantize = (value: number, dither: number): number => Math.floor(value * 255 + dither) * (1 / 255);

/** Keeps the tone curves' squares within float32. */
const BRIGHTEST = 1e9;

/** sRGB with straight alpha, each a whole number of 255ths. */
export function displayKernel(x: number, y: number, inputs: DisplayInputs): Vec4 {
  const pixel = loadPixel(inputs.picture, x, y);
  const alpha = saturate(pixel.w);
  const exposed = scale(xyz(pixel), inputs.exposure / Math.max(alpha, 1e-4));
  const mapped = toneMap(inputs.toneMap, vec3(clamp(exposed.x, 0, BRIGHTEST), clamp(exposed.y, 0, BRIGHTEST), clamp(exposed.z, 0, BRIGHTEST)));

  // The background joins after the tone map, so that it keeps the very colour that was chosen.
  const color = inputs.opaque ? mix(inputs.background, mapped, alpha) : mapped;
  const dither = ditherAt(x + inputs.left, y + inputs.bottom);
  return vec4(
    quantize(encodeSrgb(color.x), dither),
    quantize(encodeSrgb(color.y), dither),
    quantize(encodeSrgb(color.z), dither),
    inputs.opaque ? 1 : quantize(alpha, dither),
  );
}
