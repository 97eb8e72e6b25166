// Moving a camera around its target, as a turntable does.
import { rotate } from '../math/rotation.ts';
import { clamp, radians } from '../math/scalar.ts';
import { add, addScaled, distance, dot, length, normalize, scale, sub, vec3 } from '../math/vector.ts';
import type { Camera } from './camera.ts';
import { viewBasis } from './viewport.ts';

/** How near the view may come to straight up or down, in radians. Past the pole the picture would flip. */
const POLE_MARGIN = 1e-3;

const rangeOf = (camera: Camera): number => distance(camera.eye, camera.target) || 1;

/**
 * Turns the scene with a drag, in radians: a positive `right` swings the eye to the left, and a positive `down` raises
 * it.
 */
export function orbit(camera: Camera, right: number, down: number): Camera {
  const { tn, bn } = viewBasis(camera);
  const up = length(camera.up) > 0 ? normalize(camera.up) : vec3(0, 1, 0);
  const polar = Math.acos(clamp(-dot(tn, up), -1, 1));
  const tilt = clamp(polar - down, POLE_MARGIN, Math.PI - POLE_MARGIN) - polar;
  const back = rotate(rotate(scale(tn, -rangeOf(camera)), bn, tilt), up, -right);
  return { ...camera, eye: add(camera.target, back) };
}

/** Slides the camera so that the target follows a drag, given in heights of the picture. */
export function pan(camera: Camera, right: number, down: number): Camera {
  const { bn, vn } = viewBasis(camera);
  const viewHeight = 2 * Math.tan(radians(camera.fov) / 2) * rangeOf(camera);
  const shift = addScaled(scale(bn, -right * viewHeight), vn, down * viewHeight);
  return { ...camera, eye: add(camera.eye, shift), target: add(camera.target, shift) };
}

/**
 * Multiplies the distance to the target by `factor`, so below 1 moves closer. What was in focus stays in focus, and
 * what was seen stays seen.
 */
export function zoom(camera: Camera, factor: number): Camera {
  const range = rangeOf(camera);
  const nearest = Math.max(length(camera.target) * 1e-10, 1e-9);
  const next = clamp(range * factor, nearest, 1e12);
  const focusDistance = camera.focusDistance > 0 ? Math.max(camera.focusDistance + next - range, 0) : 0;
  const zoomed = { ...camera, eye: sub(camera.target, scale(viewBasis(camera).tn, next)), focusDistance };
  return camera.near ? { ...zoomed, near: clamp(camera.near + next - range, 0, camera.near) } : zoomed;
}
