// Where a new object goes: on the ground, in view, clear of the others, and at a size that suits the scene.
import type { Camera } from '../../camera/camera.ts';
import { viewBasis } from '../../camera/viewport.ts';
import { centerOf, isEmpty, transformBounds, type Bounds } from '../../math/bounds.ts';
import { IDENTITY, Z_UP_TO_Y_UP } from '../../math/matrix.ts';
import { radians } from '../../math/scalar.ts';
import { add, addScaled, cross, max, min, normalize, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { viewHeight } from '../stage/projection.ts';

const UP = vec3(0, 1, 0);
/** Bearings round the target, from the camera's right towards the camera, in order of preference. */
const BEARINGS = [30, 150, 90, 0, 180, 60, 120, -35, 215].map(radians);
/** In heights of the view. */
const REACHES = [0, 0.3, 0.45, 0.6];

export const comfortableSize = (camera: Camera): number => Number((viewHeight(camera) / 5).toPrecision(1));

function sharedVolume(a: Bounds, b: Bounds): number {
  const { x, y, z } = max(sub(min(a.max, b.max), max(a.min, b.min)), ZERO);
  return x * y * z;
}

/** The middle of the base of a cube of side `size`. `taken` holds the boxes of the objects that are there already. */
export function freeSpot(camera: Camera, taken: readonly Bounds[], size: number): Vec3 {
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
  const clash = (spot: Vec3): number => {
    const cube = { min: add(spot, vec3(-size / 2, 0, -size / 2)), max: add(spot, vec3(size / 2, size, size / 2)) };
    return boxes.reduce((sum, box) => sum + sharedVolume(cube, box), 0);
  };
  // Rounding must not overturn the order of preference.
  return spots.reduce((best, spot) => (clash(spot) < clash(best) - 1e-6 * size ** 3 ? spot : best));
}

/** The middle of the base of a model, once it is upright. `bounds` is in the file's axes. */
export function standingPivot(bounds: Bounds, upAxis: 'y' | 'z'): Vec3 {
  const upright = transformBounds(upAxis === 'z' ? Z_UP_TO_Y_UP : IDENTITY, bounds);
  return isEmpty(upright) ? ZERO : { ...centerOf(upright), y: upright.min.y };
}
