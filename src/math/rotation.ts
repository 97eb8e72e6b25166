// Rotations about any axis, and back to the three angles that a transform stores.
import type { Affine } from './matrix.ts';
import { degrees } from './scalar.ts';
import { addScaled, cross, dot, scale, vec3, type Vec3 } from './vector.ts';

/** Rodrigues' formula, for a unit `axis` and an angle in radians. */
export function rotate(v: Vec3, axis: Vec3, angle: number): Vec3 {
  const cos = Math.cos(angle);
  return addScaled(addScaled(scale(v, cos), cross(axis, v), Math.sin(angle)), axis, dot(axis, v) * (1 - cos));
}

/**
 * The degrees about X, then Y, then Z that give these unit axes. Of the two answers, the one that turns less about X
 * and Z.
 */
export function anglesOf({ x, y, z }: Omit<Affine, 'translation'>): Vec3 {
  const level = Math.hypot(x.x, x.y);
  const tidy = (angle: number): number => Number(degrees(angle).toFixed(9)) + 0;
  // With X turned onto Z, the first and last turns are about one axis.
  if (level < 1e-9) return vec3(tidy(Math.atan2(-z.y, y.y)), tidy(Math.atan2(-x.z, level)), 0);
  const [one, other] = [1, -1].map((s) =>
    vec3(tidy(Math.atan2(s * y.z, s * z.z)), tidy(Math.atan2(-x.z, s * level)), tidy(Math.atan2(s * x.y, s * x.x))),
  );
  return Math.abs(one.x) + Math.abs(one.z) <= Math.abs(other.x) + Math.abs(other.z) ? one : other;
}
