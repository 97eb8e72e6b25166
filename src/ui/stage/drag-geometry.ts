// Where a dragged handle goes: the point on its axis or plane that lies under the pointer.
import { addScaled, dot, sub, type Vec3 } from '../../math/vector.ts';
import type { Line } from './projection.ts';

/** Nearer to edge-on than this, a pixel of drag would throw the object out of sight. */
const GRAZING = 0.02;

/** The point of `axis` nearest to the line of sight. Both directions are unit vectors. */
export function pointOnAxis(sight: Line, axis: Line): Vec3 | undefined {
  const cos = dot(sight.direction, axis.direction);
  const offset = sub(sight.origin, axis.origin);
  if (1 - cos * cos < GRAZING ** 2) return undefined;
  const along = (dot(offset, axis.direction) - cos * dot(offset, sight.direction)) / (1 - cos * cos);
  const depth = along * cos - dot(offset, sight.direction);
  return depth > 0 ? addScaled(axis.origin, axis.direction, along) : undefined;
}

export function pointOnPlane(sight: Line, point: Vec3, normal: Vec3): Vec3 | undefined {
  const cos = dot(sight.direction, normal);
  if (Math.abs(cos) < GRAZING) return undefined;
  const depth = dot(sub(point, sight.origin), normal) / cos;
  return depth > 0 ? addScaled(sight.origin, sight.direction, depth) : undefined;
}
