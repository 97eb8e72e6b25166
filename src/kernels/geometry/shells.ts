// A shell faces inwards, like the walls of a doll's house. Where the camera looks in through one, light gets in too.
import type { CameraRays } from '../../camera/viewport.ts';
import { addScaled, dot, length, scale, sub, type Vec3 } from '../../math/vector.ts';
import { SEEN_BY } from '../layouts.ts';
import { instanceAt, type World } from '../world.ts';
import type { Facet } from './facet.ts';
import { intersect } from './intersect.ts';
import { RAY_START } from './ray.ts';

/** Where the camera ray to `point` starts. */
function eyeFor({ eye, tn, orthographicDistance }: CameraRays, point: Vec3): Vec3 {
  return orthographicDistance > 0 ? addScaled(point, tn, -dot(sub(point, eye), tn)) : eye;
}

/**
 * Whether the eye has a clear view of the facet's back. It has none of a room that it is in, nor of the far side of a
 * solid.
 */
export function isSeenThrough(world: World, camera: CameraRays, { position, normal }: Facet): boolean {
  const origin = eyeFor(camera, position);
  const toPoint = sub(position, origin);
  if (dot(normal, toPoint) <= 0) return false;
  const distance = length(toPoint);
  const sight = { origin, direction: scale(toPoint, 1 / distance), tMin: 0, tMax: 1.0001 * distance };
  const blocker = intersect(world, sight, { anyOpaque: true, fromCamera: true, after: RAY_START });
  if (!blocker.found) return true;
  const { opaque, seenBy } = instanceAt(world, blocker.instance);
  return opaque === 0 && seenBy !== SEEN_BY.shell;
}
