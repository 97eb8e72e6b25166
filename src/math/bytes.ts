// Three whole numbers below 256 fit one float exactly. Kernels use these too, so this file keeps to the kernel subset.
import { vec3, type Vec3 } from './vector.ts';

export const packBytes = (bytes: Vec3): number => bytes.x * 65536 + bytes.y * 256 + bytes.z;

export function unpackBytes(packed: number): Vec3 {
  const high = Math.floor(packed * (1 / 65536));
  const rest = packed - high * 65536;
  const middle = Math.floor(rest * (1 / 256));
  return vec3(high, middle, rest - middle * 256);
}
