// Where a new object goes: on the ground, in view, clear of the others, and at a size that suits the scene.
import type { Camera } from '../../camera/camera.ts';
import { viewBasis } from '../../camera/viewport.ts';
import { centerOf, cornersOf, isEmpty, transformBounds, type Bounds } from '../../math/bounds.ts';
import { IDENTITY, Z_UP_TO_Y_UP } from '../../math/matrix.ts';
import { radians } from '../../math/scalar.ts';
import { add, addScaled, cross, max, min, normalize, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { projectionFor, viewHeight } from '../stage/projection.ts';

const UP = vec3(0, 1, 0);
/** Bearings round the target, from the camera's right towards the camera, in order of preference. */
const BEARINGS = [30, 150, 90, 0, 180, 60, 120, -35, 215].map(radians);
/** In heights of the view. */
const REACHES = [0, 0.3, 0.45, 0.6, 0.15];

export const comfortableSize = (camera: Camera): number => Number((viewHeight(camera) / 5).toPrecision(1));

function sharedVolume(a: Bounds, b: Bounds): number {
  const { x, y, z } = max(sub(min(a.max, b.max), max(a.min, b.min)), ZERO);
  return x * y * z;
}

/** The middle of the base of a cube of side `size`. `taken` holds the boxes of the objects that are there already. */
export function freeSpot(camera: Camera, taken: readonly Bounds[], size: number, aspect: number): Vec3 {
  const boxes = taken.filter((box) => !isEmpty(box));
  const height = viewHeight(camera);
  const lowest = boxes.length > 0 ? Math.min(...boxes.map((box) => box.min.y)) : camera.target.y - size / 2;
  const center = { ...camera.target, y: Math.max(lowest, camera.target.y - height) };
  const right = normalize({ ...viewBasis(camera).bn, y: 0 });
  const spots = REACHES.flatMap((reach) =>
    BEARINGS.map((bearing) =>
      addScaled(
        addScaled(center, right, reach * height * Math.cos(bearing)),
        cross(right, UP),
        reach * height * Math.sin(bearing),
      ),
    ),
  );
  const cubeOn = (spot: Vec3): Bounds => ({
    min: add(spot, vec3(-size / 2, 0, -size / 2)),
    max: add(spot, vec3(size / 2, size, size / 2)),
  });
  const view = projectionFor(camera, { width: aspect, height: 1 });
  const isInView = (spot: Vec3): boolean =>
    cornersOf(cubeOn(spot)).every((corner) => {
      const place = view.point(corner);
      return place && place.x > 0 && place.x < aspect && place.y > 0 && place.y < 1;
    });
  // Where no ground is in view, it hangs in the middle of the picture.
  const [first = { ...camera.target, y: camera.target.y - size / 2 }, ...others] = spots.filter(isInView);
  const clash = (spot: Vec3): number => boxes.reduce((sum, box) => sum + sharedVolume(cubeOn(spot), box), 0);
  // Rounding must not overturn the order of preference.
  return others.reduce((best, spot) => (clash(spot) < clash(best) - 1e-6 * size ** 3 ? spot : best), first);
}

/** The middle of the base of a model, once it is upright. `bounds` is in the file's axes. */
export function standingPivot(bounds: Bounds, upAxis: 'y' | 'z'): Vec3 {
  const upright = transformBounds(upAxis === 'z' ? Z_UP_TO_Y_UP : IDENTITY, bounds);
  return isEmpty(upright) ? ZERO : { ...centerOf(upright), y: upright.min.y };
}
