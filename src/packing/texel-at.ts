// Looks into a texture while packing, where an estimate of a surface's colour is needed.
import { fract } from '../math/scalar.ts';
import { vec3, type Vec3 } from '../math/vector.ts';
import type { Texture, WrapMode } from '../scene/material.ts';

function texelIndex(t: number, size: number, wrap: WrapMode): number {
  const unit = wrap === 'repeat' ? fract(t) : wrap === 'mirror' ? 1 - Math.abs(2 * fract(t / 2) - 1) : Math.max(t, 0);
  return Math.min(Math.floor(unit * size), size - 1) || 0;
}

/** The nearest texel's first three channels, from 0 to 1 and not decoded. */
export function texelAt({ image, transform: [a, b, c, d, e, f], wrapU, wrapV }: Texture, u: number, v: number): Vec3 {
  const at =
    4 *
    (texelIndex(d * u + e * v + f, image.height, wrapV) * image.width +
      texelIndex(a * u + b * v + c, image.width, wrapU));
  return vec3(image.data[at] / 255, image.data[at + 1] / 255, image.data[at + 2] / 255);
}
