// What a pixel shows, apart from its light, squeezed into the four floats that a kernel can return.
import { packBytes, unpackBytes } from '../math/bytes.ts';
import { saturate } from '../math/scalar.ts';
import { addScaled, mul, scale, splat, vec3, vec4, type Vec3, type Vec4 } from '../math/vector.ts';

export interface Guides {
  /** Of the first surface that is not a clear mirror or glass, tinted by any passed on the way. White for the sky. */
  readonly albedo: Vec3;
  /** That surface's shading normal in the world; shorter where a pixel's samples disagree, zero for the sky. */
  readonly normal: Vec3;
  /** Along the camera ray to the very first surface; 0 for the sky. */
  readonly distance: number;
  /** BVH nodes and triangles that the camera ray tested. */
  readonly cost: number;
}

const quantize = (value: number): number => Math.floor(saturate(value) * 254 + 0.5);
const packUnit = (v: Vec3): number => packBytes(vec3(quantize(v.x), quantize(v.y), quantize(v.z)));
const unpackUnit = (packed: number): Vec3 => scale(unpackBytes(packed), 1 / 254);

export function encodeGuides({ albedo, normal, distance, cost }: Guides): Vec4 {
  // Square roots spend the bytes where the eye, and division by albedo, need them: in the darks.
  const roots = vec3(Math.sqrt(albedo.x), Math.sqrt(albedo.y), Math.sqrt(albedo.z));
  return vec4(packUnit(roots), packUnit(addScaled(splat(0.5), normal, 0.5)), distance, cost);
}

export function decodeGuides(pixel: Vec4): Guides {
  const roots = unpackUnit(pixel.x);
  return {
    albedo: mul(roots, roots),
    normal: addScaled(splat(-1), unpackUnit(pixel.y), 2),
    distance: pixel.z,
    cost: pixel.w,
  };
}
