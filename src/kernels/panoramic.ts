// The 360° camera. Its viewport vectors step through longitude and latitude, in radians, in place of a plane.
import type { CameraRays } from '../camera/viewport.ts';
import { combine, dot, normalize, vec2, vec3, type Vec2, type Vec3 } from '../math/vector.ts';

/** The direction for the viewport's point `p`. */
export function panoramicDirection(camera: CameraRays, p: Vec3): Vec3 {
  const right = normalize(camera.qx);
  const up = normalize(camera.qy);
  const longitude = dot(p, right);
  const latitude = dot(p, up);
  const level = Math.cos(latitude);
  return combine(
    right,
    up,
    camera.tn,
    vec3(level * Math.sin(longitude), Math.sin(latitude), level * Math.cos(longitude)),
  );
}

/** The inverse: the coordinates of the pixel that looks along `offset`. */
export function panoramicPixel(camera: CameraRays, offset: Vec3): Vec2 {
  const right = normalize(camera.qx);
  const up = normalize(camera.qy);
  const across = dot(offset, right);
  const ahead = dot(offset, camera.tn) + 1e-20;
  const longitude = Math.atan2(across, ahead);
  const latitude = Math.atan2(dot(offset, up), Math.sqrt(across * across + ahead * ahead) + 1e-20);
  return vec2(
    (longitude - dot(camera.p1m, right)) / dot(camera.qx, right),
    (latitude - dot(camera.p1m, up)) / dot(camera.qy, up),
  );
}
