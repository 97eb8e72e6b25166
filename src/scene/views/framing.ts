// Points a camera at a box, or at a shape that can be measured. It needs no model data, so the page can use it.
import type { Camera } from '../../camera/camera.ts';
import { viewBasis } from '../../camera/viewport.ts';
import { centerOf, cornersOf, isEmpty, radiusOf, type Bounds } from '../../math/bounds.ts';
import { IDENTITY, type Affine } from '../../math/matrix.ts';
import { radians } from '../../math/scalar.ts';
import { addScaled, combine, distance, dot, sub, vec3, type Vec3 } from '../../math/vector.ts';

/** The share of the picture's width or height that the box may fill. */
const FILL = 0.9;
/** A shape's own outline gets a little more room than its box, whose corners are empty. */
const SHAPE_FILL = 0.86;

/**
 * What has no size, such as a light, is looked at from as far as before. The new view owes nothing to a file's shape or
 * near plane.
 */
function lookingAt(
  { aspect: _aspect, near: _near, walking: _walking, ...camera }: Camera,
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

/** As `frameCamera`, but until the sides of the view touch the shape itself. */
export function frameShape(camera: Camera, measure: Measure, aspect: number): Camera {
  const { tn, bn, vn } = viewBasis(camera);
  const slopeY = SHAPE_FILL * Math.tan(radians(camera.fov) / 2);
  const slopeX = slopeY * aspect;
  const lean = camera.projection === 'perspective' ? 1 : 0;
  // Each side of the view is a plane, which is pushed along its normal until it meets the shape.
  const upper = measure(withRows(addScaled(bn, tn, -lean * slopeX), addScaled(vn, tn, -lean * slopeY), tn));
  if (isEmpty(upper)) return camera;
  const lower = measure(withRows(addScaled(bn, tn, lean * slopeX), addScaled(vn, tn, lean * slopeY), tn));
  const { x: left, y: bottom, z: front } = lower.min;
  const { x: right, y: top, z: back } = upper.max;

  const middle = (front + back) / 2;
  const needed = Math.max((right - left) / 2 / slopeX, (top - bottom) / 2 / slopeY) + lean * middle;
  // The eye stays clear of a shape that points at it.
  const range = Math.max(needed, (back - front) / 2 / SHAPE_FILL);
  const target = combine(bn, vn, tn, vec3((left + right) / 2, (bottom + top) / 2, middle));
  return lookingAt(camera, target, range);
}
