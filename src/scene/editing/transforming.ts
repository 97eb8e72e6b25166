// New transforms from old: turned about a point, or aimed.
import { compose } from '../../math/matrix.ts';
import { anglesOf, rotate } from '../../math/rotation.ts';
import { clamp, degrees } from '../../math/scalar.ts';
import { add, addScaled, distance, dot, normalize, ONE, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Transform } from '../document.ts';

/** The rotation, in degrees, that points an object's -Z from one point at another. */
export function aimedAt(from: Vec3, to: Vec3): Vec3 {
  const direction = normalize(sub(to, from));
  // Straight up or down, any bearing would do.
  const bearing = direction.x === 0 && direction.z === 0 ? 0 : Math.atan2(-direction.x, -direction.z);
  return vec3(degrees(Math.asin(clamp(direction.y, -1, 1))), degrees(bearing), 0);
}

/** `axis` is a unit vector in the world, and `angle` is in radians. */
export function turnedAbout(transform: Transform, center: Vec3, axis: Vec3, angle: number): Transform {
  const turn = (v: Vec3): Vec3 => rotate(v, axis, angle);
  const { x, y, z } = compose(ZERO, transform.rotation, ONE);
  return {
    ...transform,
    position: add(center, turn(sub(transform.position, center))),
    rotation: anglesOf({ x: turn(x), y: turn(y), z: turn(z) }),
  };
}

/**
 * Puts a light where one who looks along `sight` sees it mirrored at `point`. It stays as far from `subject` as it was.
 */
export function mirroredAt(light: Transform, subject: Vec3, point: Vec3, normal: Vec3, sight: Vec3): Transform {
  const outward = addScaled(sight, normal, -2 * dot(sight, normal));
  const offset = sub(point, subject);
  const along = dot(offset, outward);
  // A point beyond the light's reach, far out on the floor, keeps the light that far from itself instead.
  const reach = distance(light.position, subject) || 1;
  const room = reach ** 2 - dot(offset, offset);
  const position = addScaled(point, outward, room > reach ** 2 / 4 ? Math.sqrt(along ** 2 + room) - along : reach);
  return { ...light, position, rotation: aimedAt(position, point) };
}
