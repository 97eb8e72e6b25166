// Moving a camera as a person does: it turns about its eye, and keeps its height whichever way it looks.
import type { Bounds } from '../math/bounds.ts';
import { add, combine, cross, max, min, normalize, sub, vec3, ZERO, type Vec3 } from '../math/vector.ts';
import type { Camera } from './camera.ts';
import { orbit } from './orbit.ts';
import { viewBasis } from './viewport.ts';

const UP = vec3(0, 1, 0);

export const moveBy = (camera: Camera, shift: Vec3): Camera => ({
  ...camera,
  eye: add(camera.eye, shift),
  target: add(camera.target, shift),
});

/** Turns the gaze to the right and downwards, in radians. */
export function lookAround(camera: Camera, right: number, down: number): Camera {
  const turned = orbit(camera, right, down);
  return moveBy(turned, sub(camera.eye, turned.eye));
}

/**
 * `by` is a distance to the right (x), upwards (y) and ahead (z). The eye slides along a `fence`, and never gets
 * further outside it.
 */
export function step(camera: Camera, by: Vec3, fence?: Bounds): Camera {
  const { eye } = camera;
  const right = normalize({ ...viewBasis(camera).bn, y: 0 });
  const wanted = combine(right, UP, cross(UP, right), by);
  return moveBy(
    camera,
    fence ? max(min(wanted, max(sub(fence.max, eye), ZERO)), min(sub(fence.min, eye), ZERO)) : wanted,
  );
}

/**
 * Where the eye ends after walking to a point that it sees: over it if that is a floor, and else a pace short of it.
 */
export function destination(eye: Vec3, point: Vec3, eyeHeight: number): Vec3 {
  if (eye.y - point.y > 0.8 * eyeHeight) return { ...point, y: point.y + eyeHeight };
  const way = { ...sub(point, eye), y: 0 };
  const share = Math.max(1 - (0.6 * eyeHeight) / Math.hypot(way.x, way.z), 0);
  return vec3(eye.x + share * way.x, eye.y, eye.z + share * way.z);
}
