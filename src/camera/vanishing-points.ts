// Finds the camera that took a photograph, from two pairs of lines along level edges that are square to each other.
import { degrees, radians } from '../math/scalar.ts';
import {
  addScaled,
  cross,
  distance,
  dot,
  length,
  negate,
  normalize,
  scale,
  vec3,
  type Vec2,
  type Vec3,
} from '../math/vector.ts';
import type { Camera } from './camera.ts';
import { verticalAngle, viewBasis } from './viewport.ts';

/** In heights of the picture, from its middle, to the right and up. */
export type Segment = readonly [Vec2, Vec2];
export type Pair = readonly [Segment, Segment];

/** The fields of view that are believed. */
const ANGLES = [radians(4), radians(130)];

const lineThrough = ([a, b]: Segment): Vec3 => cross(vec3(a.x, a.y, 1), vec3(b.x, b.y, 1));
/** Homogeneous, so that lines which stay parallel meet too. */
const meeting = ([first, second]: Pair): Vec3 => normalize(cross(lineThrough(first), lineThrough(second)));

/**
 * The first pair runs along X and the second along Z. The target stays in the middle, and as large as it was. Where the
 * lines do not tell the lens, as when one pair is parallel, it stays. Undefined if they tell no camera at all.
 */
export function matchedCamera(camera: Camera, aspect: number, alongX: Pair, alongZ: Pair): Camera | undefined {
  const [first, second] = [meeting(alongX), meeting(alongZ)];
  const before = verticalAngle(camera, aspect);
  const told = 2 * Math.atan(0.5 / Math.sqrt(-(first.x * second.x + first.y * second.y) / (first.z * second.z)));
  const isTold = Math.min(Math.abs(first.z), Math.abs(second.z)) > 1e-6 && told > ANGLES[0] && told < ANGLES[1];
  const angle = isTold ? told : before;

  // The world's axes as the camera sees them: it has X to the right and Y up, and looks along -Z.
  const towards = ({ x, y, z }: Vec3): Vec3 => normalize(vec3(x, y, (-0.5 * z) / Math.tan(angle / 2)));
  const normal = cross(towards(first), towards(second));
  if (!(length(normal) > 1e-3)) return undefined;
  const y = scale(normalize(normal), normal.y < 0 ? -1 : 1);
  const { bn, vn, tn } = viewBasis(camera);
  const x = dot(towards(first), vec3(bn.x, vn.x, -tn.x)) < 0 ? negate(towards(first)) : towards(first);
  const z = cross(x, y);

  const [right, back] = [vec3(x.x, y.x, z.x), vec3(x.z, y.z, z.z)];
  const range = ((distance(camera.eye, camera.target) || 1) * Math.tan(before / 2)) / Math.tan(angle / 2);
  return {
    target: camera.target,
    eye: addScaled(camera.target, back, range),
    // As near to the vertical as the photograph's tilt to one side allows, so that an orbit stays level.
    up: normalize(addScaled(vec3(0, 1, 0), right, -right.y)),
    projection: 'perspective',
    fov: degrees(angle),
    aperture: camera.aperture,
    focusDistance: 0,
  };
}
