// Steadies a fresh, noisy picture with an earlier one, which may have had another camera and another size.
import type { CameraRays } from '../../camera/viewport.ts';
import { loadPixel, type Pixels } from '../../math/records.ts';
import {
  add,
  addScaled,
  dot,
  length,
  max4,
  min4,
  mix4,
  normalize,
  scale,
  sub,
  vec3,
  type Vec3,
  type Vec4,
} from '../../math/vector.ts';
import { guidesAt, guidesNear, type GuideImages } from '../guides.ts';
import { panoramicDirection, panoramicPixel } from '../panoramic.ts';
import { bilinear, pixelNear } from './pixel-near.ts';

export interface Exposure {
  readonly picture: Pixels;
  readonly guides: GuideImages;
  readonly camera: CameraRays;
}

export interface ReprojectInputs {
  readonly current: Exposure;
  readonly earlier: Exposure;
  /** The earlier picture's share where it shows the same surface. */
  readonly share: number;
}

/** Two distances within this ratio of each other are taken to be one surface. */
const DEPTH_TOLERANCE = 0.06;

/** From the eye to what the pixel's centre shows; for the sky, whose distance is 0, only a direction. */
function offsetOfPixel(camera: CameraRays, x: number, y: number, distance: number): Vec3 {
  const p = addScaled(addScaled(camera.p1m, camera.qx, x), camera.qy, y);
  if (camera.orthographicDistance > 0)
    return addScaled(scale(sub(p, camera.tn), camera.orthographicDistance), camera.tn, distance);
  return scale(camera.panoramic ? panoramicDirection(camera, p) : normalize(p), distance > 0 ? distance : 1);
}

/** The inverse: a pixel's coordinates, and in z the distance along its ray, negative behind the camera. */
function pixelOfOffset(camera: CameraRays, offset: Vec3): Vec3 {
  if (camera.panoramic) {
    const pixel = panoramicPixel(camera, offset);
    return vec3(pixel.x, pixel.y, length(offset));
  }
  const ahead = dot(offset, camera.tn);
  const orthographic = camera.orthographicDistance > 0;
  const p = sub(scale(offset, 1 / (orthographic ? camera.orthographicDistance : Math.max(ahead, 1e-20))), camera.p1m);
  const area = dot(camera.qx, camera.qx);
  return vec3(dot(p, camera.qx) / area, dot(p, camera.qy) / area, orthographic || ahead < 0 ? ahead : length(offset));
}

/** Limits `color` to the range of the 3x3 pixels around (x, y). */
function clampToNeighbors(color: Vec4, picture: Pixels, x: number, y: number): Vec4 {
  let low = loadPixel(picture, x, y);
  let high = low;
  for (let j = -1; j <= 1; j++) {
    for (let i = -1; i <= 1; i++) {
      const neighbor = pixelNear(picture, x + i, y + j);
      low = min4(low, neighbor);
      high = max4(high, neighbor);
    }
  }
  return min4(max4(color, low), high);
}

/**
 * Whether the surface at this distance was all that was seen around (x, y). It looks past the nearest pixels, as
 * outlines bleed into those.
 */
function sawOnly(guides: GuideImages, x: number, y: number, distance: number): boolean {
  let worst = 0;
  for (let j = -1; j <= 2; j += 3) {
    for (let i = -1; i <= 2; i += 3) {
      worst = Math.max(worst, Math.abs(guidesNear(guides, Math.floor(x) + i, Math.floor(y) + j).distance - distance));
    }
  }
  return worst < DEPTH_TOLERANCE * distance;
}

export function reprojectKernel(x: number, y: number, { current, earlier, share }: ReprojectInputs): Vec4 {
  const fresh = loadPixel(current.picture, x, y);
  const { distance } = guidesAt(current.guides, x, y);
  const offset = offsetOfPixel(current.camera, x, y, distance);
  const then = pixelOfOffset(
    earlier.camera,
    distance > 0 ? add(offset, sub(current.camera.eye, earlier.camera.eye)) : offset,
  );
  const { width, height } = earlier.picture;
  if (then.z < 0 || then.x < -0.5 || then.y < -0.5 || then.x > width - 0.5 || then.y > height - 0.5) return fresh;

  // What may hold some of another surface can still smooth an outline, but must not leave a ghost.
  let remembered = bilinear(earlier.picture, then.x, then.y);
  if (distance === 0 || !sawOnly(earlier.guides, then.x, then.y, then.z))
    remembered = clampToNeighbors(remembered, current.picture, x, y);
  return mix4(fresh, remembered, share);
}
