// What a pixel shows, squeezed into the four floats that a kernel can return.
import { packBytes, unpackBytes } from '../math/bytes.ts';
import { clamp, saturate } from '../math/scalar.ts';
import { addScaled, mul, scale, splat, vec3, vec4, type Vec3, type Vec4 } from '../math/vector.ts';

export interface Guides {
  /** Of the first surface that is not a clear mirror or glass, tinted by any passed on the way. White for the sky. */
  readonly albedo: Vec3;
  /** That surface's shading normal in the world; shorter where a pixel's samples disagree, zero for the sky. */
  readonly normal: Vec3;
  /** Along the camera ray to the very first surface; 0 for the sky. */
  readonly distance: number;
  /**
   * The luminance that the surface gives off, and that is found by aiming at a light from it; 0 unless it was asked
   * for.
   */
  readonly direct: number;
  /** BVH nodes and triangles that the camera ray tested. */
  readonly cost: number;
}

/** In place of the guides of a pixel that took no samples. */
export const UNTRACED = vec4(0, 0, -1, 0);
export const isUntraced = (pixel: Vec4): boolean => pixel.z < 0;

const quantize = (value: number): number => Math.floor(saturate(value) * 254 + 0.5);
const packUnit = (v: Vec3): number => packBytes(vec3(quantize(v.x), quantize(v.y), quantize(v.z)));
const unpackUnit = (packed: number): Vec3 => scale(unpackBytes(packed), 1 / 254);

/** Two bytes for the logarithm of the light, which span 64 stops from the faintest, and one for that of the cost. */
const FAINTEST = 1e-9;
const LIGHT_STEPS = 1024 / Math.log(2);
const COST_STEPS = 24;

const packLog = (x: number, steps: number, most: number): number =>
  clamp(Math.floor(Math.log(1 + x) * steps + 0.5), 0, most);
const unpackLog = (packed: number, steps: number): number => Math.max(Math.exp(packed * (1 / steps)) - 1, 0);

export function encodeGuides({ albedo, normal, distance, direct, cost }: Guides): Vec4 {
  // Square roots spend the bytes where the eye, and division by albedo, need them: in the darks.
  const roots = vec3(Math.sqrt(albedo.x), Math.sqrt(albedo.y), Math.sqrt(albedo.z));
  const logs = 256 * packLog(direct / FAINTEST, LIGHT_STEPS, 65535) + packLog(cost, COST_STEPS, 255);
  return vec4(packUnit(roots), packUnit(addScaled(splat(0.5), normal, 0.5)), distance, logs);
}

export function decodeGuides(pixel: Vec4): Guides {
  const roots = unpackUnit(pixel.x);
  const light = Math.floor(pixel.w * (1 / 256));
  return {
    albedo: mul(roots, roots),
    normal: addScaled(splat(-1), unpackUnit(pixel.y), 2),
    distance: pixel.z,
    direct: FAINTEST * unpackLog(light, LIGHT_STEPS),
    cost: unpackLog(pixel.w - 256 * light, COST_STEPS),
  };
}
