// Ground projection: the panorama is seen as if painted on a level ground and a dome over it, from where it was
// photographed. That changes where its things seem to be, and not the light that it gives.
import { safeSqrt, square } from '../../math/scalar.ts';
import { addScaled, dot, length, min, mul, normalize, sub, vec3, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import type { Ray } from '../geometry/ray.ts';
import type { World } from '../world.ts';

export const hasGround = (world: World): boolean => features.ground && world.header.groundRadius > 0;

/** The direction in the panorama of what the ray sees behind the scene. */
export function backdropDirection(world: World, { origin, direction }: Ray): Vec3 {
  if (!hasGround(world)) return direction;
  const { groundCenter, groundHeight, groundRadius } = world.header;
  const start = sub(origin, groundCenter);
  // The dome grows to hold an eye that backs out of it.
  const radius = Math.max(groundRadius, 1.05 * length(start));
  const along = dot(start, direction);
  let t = safeSqrt(square(along) + square(radius) - dot(start, start)) - along;
  if (start.y > 0 && start.y + t * direction.y < 0) t = -start.y / direction.y;
  return normalize(sub(addScaled(start, direction, t), vec3(0, groundHeight, 0)));
}

/**
 * What the floor's reflectance is multiplied by, for it to look under the open sky as the panorama's ground does, which
 * has this radiance.
 */
export function groundTint(world: World, radiance: Vec3): Vec3 {
  const { groundPerRadiance, groundWhite } = world.header;
  return min(mul(radiance, groundPerRadiance), groundWhite);
}
