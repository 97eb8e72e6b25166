// Points a camera at a box. It needs no model data, so the page can use it.
import type { Camera } from '../camera/camera.ts';
import { viewBasis } from '../camera/viewport.ts';
import { centerOf, cornersOf, isEmpty, radiusOf, type Bounds } from '../math/bounds.ts';
import { radians } from '../math/scalar.ts';
import { addScaled, distance, dot, sub } from '../math/vector.ts';

/** The share of the picture's width or height that the box may fill. */
const FILL = 0.9;

/** Moves the camera, without turning it, until the whole box is in a picture of the given width / height. */
export function frameCamera({ aspect: _composedFor, near: _near, ...camera }: Camera, bounds: Bounds, aspect: number): Camera {
  if (isEmpty(bounds)) return camera;
  const { tn, bn, vn } = viewBasis(camera);
  const target = centerOf(bounds);
  const slope = FILL * Math.tan(radians(camera.fov) / 2);
  const rangesNeeded = cornersOf(bounds).map((corner) => {
    const offset = sub(corner, target);
    const range = Math.max(Math.abs(dot(offset, bn)) / aspect, Math.abs(dot(offset, vn))) / slope;
    return camera.projection === 'perspective' ? range - dot(offset, tn) : range;
  });
  const before = distance(camera.eye, camera.target) || 1;
  // The eye stays outside the box. A box with no size, such as a light's, is looked at from as far as before.
  const range = Math.max(...rangesNeeded, radiusOf(bounds) / FILL) || before;
  return { ...camera, target, eye: addScaled(target, tn, -range), aperture: (camera.aperture * range) / before, focusDistance: 0 };
}
