// Points a camera at a box, or at a shape that can be measured. It needs no model data, so the page can use it.
import type { Camera } from '../../camera/camera.ts';
import { opticsOf, viewBasis } from '../../camera/viewport.ts';
import { centerOf, cornersOf, isEmpty, radiusOf, type Bounds } from '../../math/bounds.ts';
import { IDENTITY, type Affine } from '../../math/matrix.ts';
import { clamp, degrees, radians } from '../../math/scalar.ts';
import { addScaled, combine, distance, dot, sub, vec3, type Vec3 } from '../../math/vector.ts';

/** The share of the picture's width or height that the box may fill. */
const FILL = 0.9;
/** Of a side of the picture. A shape's own outline gets a little more room than its box, whose corners are empty. */
export const USUAL_MARGIN = 0.07;

/**
 * What has no size, such as a light, is looked at from as far as before. The new view owes nothing to a file's shape or
 * near plane.
 */
function lookingAt(
  { aspect: _aspect, near: _near, walking: _walking, shift: _shift, ...camera }: Camera,
  target: Vec3,
  wanted: number,
): Camera {
  const before = distance(camera.eye, camera.target) || 1;
  const range = wanted || before;
  return {
    ...camera,
    target,
    eye: addScaled(target, viewBasis(camera).tn, -range),
    aperture: (camera.aperture * range) / before,
    focusDistance: 0,
  };
}

/** Moves the camera, without turning it, until the whole box is in a picture of the given width / height. */
export function frameCamera(camera: Camera, bounds: Bounds, aspect: number): Camera {
  if (isEmpty(bounds)) return camera;
  const { tn, bn, vn } = viewBasis(camera);
  const target = centerOf(bounds);
  const slope = FILL * Math.tan(radians(camera.fov) / 2);
  const rangesNeeded = cornersOf(bounds).map((corner) => {
    const offset = sub(corner, target);
    const range = Math.max(Math.abs(dot(offset, bn)) / aspect, Math.abs(dot(offset, vn))) / slope;
    return camera.projection === 'perspective' ? range - dot(offset, tn) : range;
  });
  // The eye stays outside the box.
  return lookingAt(camera, target, Math.max(...rangesNeeded, radiusOf(bounds) / FILL));
}

/** The box around a shape, after the given map has been applied to its points. */
export type Measure = (map: Affine) => Bounds;

/** The map that takes a point to its dot products with three vectors. */
const withRows = (a: Vec3, b: Vec3, c: Vec3): Affine => ({
  ...IDENTITY,
  x: vec3(a.x, b.x, c.x),
  y: vec3(a.y, b.y, c.y),
  z: vec3(a.z, b.z, c.z),
});

/** As `frameCamera`, but until the shape itself is `margin` from the picture's nearest edge. */
export function frameShape(camera: Camera, measure: Measure, aspect: number, margin = USUAL_MARGIN): Camera {
  const { tn, bn, vn, rise } = opticsOf(camera);
  const fill = 1 - 2 * margin;
  const slopeY = fill * Math.tan(radians(camera.fov) / 2);
  const slopeX = slopeY * aspect;
  const lean = camera.projection === 'perspective' ? 1 : 0;
  // Heights count from the line through the picture's middle, which slopes if the camera is level.
  const height = addScaled(vn, tn, -lean * rise);
  // Each side of the view is a plane, which is pushed along its normal until it meets the shape.
  const upper = measure(withRows(addScaled(bn, tn, -lean * slopeX), addScaled(height, tn, -lean * slopeY), tn));
  if (isEmpty(upper)) return camera;
  const lower = measure(withRows(addScaled(bn, tn, lean * slopeX), addScaled(height, tn, lean * slopeY), tn));
  const { x: left, y: bottom, z: front } = lower.min;
  const { x: right, y: top, z: back } = upper.max;

  const middle = (front + back) / 2;
  const needed = Math.max((right - left) / 2 / slopeX, (top - bottom) / 2 / slopeY) + lean * middle;
  // The eye stays clear of a shape that points at it.
  const depth = Math.max(needed, (back - front) / 2 / (1 - 2 * USUAL_MARGIN));
  const target = combine(bn, vn, tn, vec3((left + right) / 2, (bottom + top) / 2 + lean * rise * middle, middle));
  return lookingAt(camera, target, depth * Math.hypot(1, rise));
}

/** In degrees, from the scene's front (+Z) towards its right (+X), and above the level. */
export interface Angle {
  readonly azimuth: number;
  readonly elevation: number;
}

/** Swings the camera round its target. */
export function seenFrom(camera: Camera, { azimuth, elevation }: Angle): Camera {
  // Straight above, the azimuth still decides which way is up in the picture.
  const [turn, tilt] = [radians(azimuth), radians(clamp(elevation, -89.99, 89.99))];
  const back = vec3(Math.sin(turn) * Math.cos(tilt), Math.sin(tilt), Math.cos(turn) * Math.cos(tilt));
  return {
    ...camera,
    up: vec3(0, 1, 0),
    eye: addScaled(camera.target, back, distance(camera.eye, camera.target) || 1),
  };
}

export function angleOf(camera: Camera): Angle {
  const { x, y, z } = viewBasis(camera).tn;
  return { azimuth: degrees(Math.atan2(-x, -z)), elevation: degrees(Math.asin(clamp(-y, -1, 1))) };
}
