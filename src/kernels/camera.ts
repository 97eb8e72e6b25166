// The ray through a pixel, from the stepping vectors that `src/camera/viewport.ts` prepares.
import type { CameraRays } from '../camera/viewport.ts';
import { add, addScaled, dot, normalize, scale, sub, type Vec2, type Vec3 } from '../math/vector.ts';
import { squareToDisc } from '../math/warp.ts';
import { rayFrom, type Ray } from './geometry/ray.ts';
import { panoramicDirection } from './panoramic.ts';

/** p_ij for pixel (i, j) = (x + 1, y + 1), with each part of the jitter in [-1/2, 1/2). */
export const viewportPoint = (camera: CameraRays, x: number, y: number, jitter: Vec2): Vec3 =>
  addScaled(addScaled(camera.p1m, camera.qx, x + jitter.x), camera.qy, y + jitter.y);

/** `lens` is a point of the unit square that picks where on the lens the ray starts. */
export function cameraRay(camera: CameraRays, x: number, y: number, jitter: Vec2, lens: Vec2): Ray {
  let origin = camera.eye;
  let p = viewportPoint(camera, x, y, jitter);
  if (camera.panoramic) return { ...rayFrom(origin, panoramicDirection(camera, p)), tMin: camera.near };

  // An orthographic camera steps the origin instead of the direction.
  if (camera.orthographicDistance > 0) {
    origin = addScaled(origin, sub(p, camera.tn), camera.orthographicDistance);
    p = camera.tn;
  }

  // A thin lens moves the origin, and aims at the point that the unmoved ray has in focus.
  const disc = squareToDisc(lens);
  const offset = addScaled(scale(camera.lensX, disc.x), camera.lensY, disc.y);
  const direction = normalize(addScaled(p, offset, -1 / camera.focusDistance));
  return { ...rayFrom(add(origin, offset), direction), tMin: camera.near / Math.max(dot(direction, camera.tn), 1e-6) };
}
