// Steadies a fresh, noisy picture with an earlier one, which may have had another camera and another size.
import type { CameraRays } from '../../camera/viewport.ts';
import { loadPixel, type Pixels } from '../../math/records.ts';
import { clamp } from '../../math/scalar.ts';
import { add, add4, addScaled, dot, length, mix4, normalize, scale, scale4, sub, vec3, vec4, type Vec3, type Vec4 } from '../../math/vector.ts';
import { decodeGuides } from '../guides.ts';

export interface Exposure {
  readonly picture: Pixels;
  readonly guides: Pixels;
  readonly camera: CameraRays;
}

export interface ReprojectInputs {
  readonly current: Exposure;
  readonly earlier: Exposure;
  /** The earlier picture's share where it shows the same surface. */
  readonly share: number;
}

/** Two distances within this ratio of each other are taken to be one surface. */
const DEPTH_TOLERANCE = 0.04;

/** From the eye to what the pixel's centre shows; for the sky, whose distance is 0, only a direction. */
function offsetOfPixel(camera: CameraRays, x: number, y: number, distance: number): Vec3 {
  const p = addScaled(addScaled(camera.p1m, camera.qx, x), camera.qy, y);
  if (camera.orthographicDistance > 0) return addScaled(scale(sub(p, camera.tn), camera.orthographicDistance), camera.tn, distance);
  return scale(normalize(p), distance > 0 ? distance : 1);
}

/** The inverse: a pixel's coordinates, and in z the distance along its ray, negative behind the camera. */
function pixelOfOffset(camera: CameraRays, offset: Vec3): Vec3 {
  const ahead = dot(offset, camera.tn);
  const orthographic = camera.orthographicDistance > 0;
  const p = sub(scale(offset, 1 / (orthographic ? camera.orthographicDistance : Math.max(ahead, 1e-20))), camera.p1m);
  const area = dot(camera.qx, camera.qx);
  return vec3(dot(p, camera.qx) / area, dot(p, camera.qy) / area, orthographic || ahead < 0 ? ahead : length(offset));
}

/** Limits `color` to the range of the pixel and its four neighbours. */
function clampToNeighbors(color: Vec4, picture: Pixels, x: number, y: number): Vec4 {
  let low = loadPixel(picture, x, y);
  let high = low;
  for (let i = -1; i <= 1; i += 2) {
    const a = loadPixel(picture, clamp(x + i, 0, picture.width - 1), y);
    const b = loadPixel(picture, x, clamp(y + i, 0, picture.height - 1));
    low = min4(low, min4(a, b));
    high = max4(high, max4(a, b));
  }
  return min4(max4(color, low), high);
}

const min4 = (a: Vec4, b: Vec4): Vec4 => vec4(Math.min(a.x, b.x), Math.min(a.y, b.y), Math.min(a.z, b.z), Math.min(a.w, b.w));
const max4 = (a: Vec4, b: Vec4): Vec4 => vec4(Math.max(a.x, b.x), Math.max(a.y, b.y), Math.max(a.z, b.z), Math.max(a.w, b.w));

export function reprojectKernel(x: number, y: number, { current, earlier, share }: ReprojectInputs): Vec4 {
  const fresh = loadPixel(current.picture, x, y);
  const { distance } = decodeGuides(loadPixel(current.guides, x, y));
  const offset = offsetOfPixel(current.camera, x, y, distance);
  const then = pixelOfOffset(earlier.camera, distance > 0 ? add(offset, sub(current.camera.eye, earlier.camera.eye)) : offset);
  const { width, height } = earlier.picture;
  if (then.z < 0 || then.x < -0.5 || then.y < -0.5 || then.x > width - 0.5 || then.y > height - 0.5) return fresh;

  // A bilinear lookup, which also counts how much of it saw this surface.
  const expected = distance > 0 ? then.z : 0;
  let remembered = vec4(0, 0, 0, 0);
  let matching = 0;
  for (let j = 0; j < 2; j++) {
    for (let i = 0; i < 2; i++) {
      const column = Math.floor(then.x) + i;
      const row = Math.floor(then.y) + j;
      const weight = (1 - Math.abs(then.x - column)) * (1 - Math.abs(then.y - row));
      const tapX = clamp(column, 0, width - 1);
      const tapY = clamp(row, 0, height - 1);
      remembered = add4(remembered, scale4(loadPixel(earlier.picture, tapX, tapY), weight));
      const seen = decodeGuides(loadPixel(earlier.guides, tapX, tapY)).distance;
      if (Math.abs(seen - expected) <= DEPTH_TOLERANCE * expected) matching += weight;
    }
  }

  // What saw another surface may still smooth an outline, but must not leave a ghost.
  if (matching < 0.99) remembered = clampToNeighbors(remembered, current.picture, x, y);
  return mix4(fresh, remembered, share);
}
