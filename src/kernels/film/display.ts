// Turns radiance into the values that a screen shows.
import { loadPixel, type Pixels } from '../../math/records.ts';
import { clamp, fract, saturate } from '../../math/scalar.ts';
import { srgbOf } from '../../math/srgb.ts';
import { addScaled, maxComponent, min, ONE, scale, vec3, vec4, xyz, type Vec3, type Vec4 } from '../../math/vector.ts';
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

/**
 * Interleaved gradient noise (Jimenez 2014), kept clear of 0 and 1 so that a value that is a whole byte stays that
 * byte.
 */
const ditherAt = (x: number, y: number): number =>
  0.04 + 0.92 * fract(52.982918 * fract(0.06711056 * x + 0.00583715 * y));

const quantize = (value: number, dither: number): number => Math.floor(value * 255 + dither) * (1 / 255);

/** Keeps the tone curves' squares within float32. */
const BRIGHTEST = 1e9;

/** A bright reflection in a clear pane is more than its little alpha can carry, so it makes the pane less clear. */
export const shownAlpha = (pixel: Vec4, exposure: number): number =>
  saturate(Math.max(pixel.w, Math.min(maxComponent(xyz(pixel)), BRIGHTEST) * exposure));

/** No longer premultiplied. */
export function exposed(pixel: Vec4, alpha: number, exposure: number): Vec3 {
  const color = scale(xyz(pixel), exposure / Math.max(alpha, 1e-4));
  return vec3(clamp(color.x, 0, BRIGHTEST), clamp(color.y, 0, BRIGHTEST), clamp(color.z, 0, BRIGHTEST));
}

/**
 * The background joins after the tone map, so that it keeps the very colour that was chosen. The pixel's own alpha is
 * below 0 where a caustic brightens a shadow-catching floor.
 */
export const overBackground = (mapped: Vec3, alpha: number, pixel: Vec4, background: Vec3): Vec3 =>
  min(addScaled(scale(mapped, alpha), background, 1 - Math.min(pixel.w, 1)), ONE);

/** sRGB with straight alpha, each a whole number of 255ths. */
export function encoded(x: number, y: number, inputs: DisplayInputs, color: Vec3, alpha: number): Vec4 {
  const dither = ditherAt(x + inputs.left, y + inputs.bottom);
  return vec4(
    quantize(srgbOf(color.x), dither),
    quantize(srgbOf(color.y), dither),
    quantize(srgbOf(color.z), dither),
    inputs.opaque ? 1 : quantize(alpha, dither),
  );
}

export function displayKernel(x: number, y: number, inputs: DisplayInputs): Vec4 {
  const pixel = loadPixel(inputs.picture, x, y);
  const alpha = shownAlpha(pixel, inputs.exposure);
  const mapped = toneMap(inputs.toneMap, exposed(pixel, alpha, inputs.exposure));
  return encoded(x, y, inputs, inputs.opaque ? overBackground(mapped, alpha, pixel, inputs.background) : mapped, alpha);
}
