// Orthonormal bases. Kernels use these too, so this file keeps to the kernel subset.
import { combine, dot, vec3, type Vec3 } from './vector.ts';

export interface Frame {
  readonly tangent: Vec3;
  readonly bitangent: Vec3;
  readonly normal: Vec3;
}

/** Some basis whose z axis is the unit vector `normal` (Duff et al. 2017). */
export function frameAround(normal: Vec3): Frame {
  const sign = normal.z >= 0 ? 1 : -1;
  const a = -1 / (sign + normal.z);
  const b = normal.x * normal.y * a;
  return {
    tangent: vec3(1 + sign * normal.x * normal.x * a, sign * b, -sign * normal.x),
    bitangent: vec3(b, sign + normal.y * normal.y * a, -normal.y),
    normal,
  };
}

export const toLocal = (frame: Frame, v: Vec3): Vec3 =>
  vec3(dot(v, frame.tangent), dot(v, frame.bitangent), dot(v, frame.normal));
export const toWorld = (frame: Frame, v: Vec3): Vec3 => combine(frame.tangent, frame.bitangent, frame.normal, v);
