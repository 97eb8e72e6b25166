// The vectors that camera rays are stepped from, computed once per camera change in double precision.
import { clamp, radians } from '../math/scalar.ts';
import {
  addScaled,
  cross,
  distance,
  dot,
  length,
  normalize,
  scale,
  sub,
  vec3,
  ZERO,
  type Vec3,
} from '../math/vector.ts';
import type { Camera } from './camera.ts';

export interface Viewport {
  /** Unit vectors: forward, right and up. */
  readonly tn: Vec3;
  readonly bn: Vec3;
  readonly vn: Vec3;
  /** From the eye to the centre of the bottom left pixel, on the plane one unit ahead. */
  readonly p1m: Vec3;
  /** The steps to the next pixel on the right, and to the next above. */
  readonly qx: Vec3;
  readonly qy: Vec3;
}

/** All that the kernel knows of the camera. */
export interface CameraRays {
  readonly eye: Vec3;
  readonly p1m: Vec3;
  readonly qx: Vec3;
  readonly qy: Vec3;
  /** The thin lens's two radii, zero for a pinhole. */
  readonly lensX: Vec3;
  readonly lensY: Vec3;
  readonly focusDistance: number;
  /**
   * The view direction, and the distance at which an orthographic view matches the perspective one; 0 for a perspective
   * camera.
   */
  readonly tn: Vec3;
  readonly orthographicDistance: number;
  readonly near: number;
  /** Whether the viewport's vectors step through longitude and latitude. */
  readonly panoramic: boolean;
}

/** The width / height at which a panorama's pixels are square. */
export const PANORAMA_ASPECT = 2;

/** The width / height that suits the camera, if any does. */
export const shapeFor = (camera: Camera): number | undefined =>
  camera.projection === 'panorama' ? PANORAMA_ASPECT : camera.aspect;

/**
 * A pixel's side for a horizontal angle `theta` between the centres of the edge pixels. A lone column spans the angle
 * itself.
 */
export const stepForCenterAngle = (theta: number, k: number): number => (2 * Math.tan(theta / 2)) / Math.max(k - 1, 1);

/** A pixel's side for a vertical angle that covers whole pixels, as glTF's does. */
const stepForVerticalAngle = (yfov: number, m: number): number => (2 * Math.tan(yfov / 2)) / m;

/** The vertical angle, in radians, that a picture of the given width / height covers. */
export function verticalAngle({ fov, aspect = 0 }: Camera, pictureAspect: number): number {
  return aspect > pictureAspect ? 2 * Math.atan((Math.tan(radians(fov) / 2) * aspect) / pictureAspect) : radians(fov);
}

/**
 * Forward, right and up. An eye on its target looks along -Z; one that looks along `up` borrows another axis for it.
 */
export function viewBasis({
  eye,
  target,
  up,
}: Pick<Camera, 'eye' | 'target' | 'up'>): Pick<Viewport, 'tn' | 'bn' | 'vn'> {
  const tn = distance(target, eye) > 1e-30 ? normalize(sub(target, eye)) : vec3(0, 0, -1);
  let side = cross(tn, normalize(up));
  if (length(side) < 1e-9) side = cross(tn, Math.abs(tn.y) > 0.9 ? vec3(0, 0, Math.sign(tn.y)) : vec3(0, 1, 0));
  const bn = normalize(side);
  return { tn, bn, vn: cross(bn, tn) };
}

/** The most that a level camera looks up or down by shifting. Any further tilt is real. */
const STEEPEST_SHIFT = radians(70);

export interface Optics extends Pick<Viewport, 'tn' | 'bn' | 'vn'> {
  /** How far above t_n the target is, on the plane one unit ahead; 0 unless the camera is level. */
  readonly rise: number;
  /** From the eye to the target, along t_n. */
  readonly depth: number;
}

/** The axes of the camera's body, which a level camera does not point at its target. */
export function opticsOf(view: Pick<Camera, 'eye' | 'target' | 'up' | 'level'>): Optics {
  const basis = viewBasis(view);
  const range = distance(view.eye, view.target) || 1;
  if (!view.level) return { ...basis, rise: 0, depth: range };
  const pitch = clamp(Math.asin(clamp(dot(basis.tn, normalize(view.up)), -1, 1)), -STEEPEST_SHIFT, STEEPEST_SHIFT);
  const tn = addScaled(scale(basis.tn, Math.cos(pitch)), basis.vn, -Math.sin(pitch));
  return { tn, bn: basis.bn, vn: cross(basis.bn, tn), rise: Math.tan(pitch), depth: range * Math.cos(pitch) };
}

/** For k x m square pixels of side s. A shift moves p_1m and nothing else. */
export function viewportFor(
  view: Pick<Camera, 'eye' | 'target' | 'up' | 'level' | 'shift'>,
  s: number,
  k: number,
  m: number,
): Viewport {
  const { tn, bn, vn, rise } = opticsOf(view);
  const { x = 0, y = 0 } = view.shift ?? {};
  const gx = (s * (k - 1)) / 2 - s * k * x;
  const gy = (s * (m - 1)) / 2 - s * m * y - rise;
  return { tn, bn, vn, p1m: addScaled(addScaled(tn, bn, -gx), vn, -gy), qx: scale(bn, s), qy: scale(vn, s) };
}

/**
 * The whole sphere, whatever the picture's shape. It is level however the camera tilts, since viewers expect a straight
 * horizon.
 */
function panoramaViewport(view: Pick<Camera, 'eye' | 'target' | 'up'>, k: number, m: number): Viewport {
  const { bn, vn: tilted } = viewBasis(view);
  const vn = length(view.up) > 0 ? normalize(view.up) : tilted;
  const tn = cross(vn, bn);
  const [qx, qy] = [scale(bn, (2 * Math.PI) / k), scale(vn, Math.PI / m)];
  return { tn, bn, vn, qx, qy, p1m: addScaled(addScaled(tn, qx, (1 - k) / 2), qy, (1 - m) / 2) };
}

/** The viewport of a camera whose picture has this size. */
export function viewportOf(camera: Camera, width: number, height: number): Viewport {
  if (camera.projection === 'panorama') return panoramaViewport(camera, width, height);
  return viewportFor(camera, stepForVerticalAngle(verticalAngle(camera, width / height), height), width, height);
}

/** `origin` is the world point that the packed scene's coordinates are measured from. */
export function cameraRays(camera: Camera, width: number, height: number, origin: Vec3 = ZERO): CameraRays {
  const { tn, bn, vn, p1m, qx, qy } = viewportOf(camera, width, height);
  const targetDistance = opticsOf(camera).depth;
  return {
    eye: sub(camera.eye, origin),
    p1m,
    qx,
    qy,
    lensX: scale(bn, camera.aperture),
    lensY: scale(vn, camera.aperture),
    focusDistance: camera.focusDistance || targetDistance,
    tn,
    orthographicDistance: camera.projection === 'orthographic' ? targetDistance : 0,
    near: camera.near ?? 0,
    panoramic: camera.projection === 'panorama',
  };
}
