// Affine transforms in double precision.
import { radians } from './scalar.ts';
import { add, combine, cross, dot, negate, scale, vec3, ZERO, type Vec3 } from './vector.ts';

/** The images of the three axes, and of the origin. */
export interface Affine {
  readonly x: Vec3;
  readonly y: Vec3;
  readonly z: Vec3;
  readonly translation: Vec3;
}

export const IDENTITY: Affine = { x: vec3(1, 0, 0), y: vec3(0, 1, 0), z: vec3(0, 0, 1), translation: ZERO };

/** Stands a Z-up model upright in the Y-up world. */
export const Z_UP_TO_Y_UP: Affine = { x: vec3(1, 0, 0), y: vec3(0, 0, -1), z: vec3(0, 1, 0), translation: ZERO };

export const transformVector = (m: Affine, v: Vec3): Vec3 => combine(m.x, m.y, m.z, v);
export const transformPoint = (m: Affine, p: Vec3): Vec3 => add(transformVector(m, p), m.translation);
export const translation = (offset: Vec3): Affine => ({ ...IDENTITY, translation: offset });
export const scaling = (factor: number): Affine => ({
  x: vec3(factor, 0, 0),
  y: vec3(0, factor, 0),
  z: vec3(0, 0, factor),
  translation: ZERO,
});
export const determinant = (m: Affine): number => dot(m.x, cross(m.y, m.z));

/** The even scale that changes volumes as much. */
export const meanScale = (m: Affine): number => Math.cbrt(Math.abs(determinant(m)));

/** Applies `inner` first, then `outer`. */
export function multiply(outer: Affine, inner: Affine): Affine {
  return {
    x: transformVector(outer, inner.x),
    y: transformVector(outer, inner.y),
    z: transformVector(outer, inner.z),
    translation: transformPoint(outer, inner.translation),
  };
}

export function invert(m: Affine): Affine {
  const factor = 1 / determinant(m);
  const rowX = scale(cross(m.y, m.z), factor);
  const rowY = scale(cross(m.z, m.x), factor);
  const rowZ = scale(cross(m.x, m.y), factor);
  const linear = {
    x: vec3(rowX.x, rowY.x, rowZ.x),
    y: vec3(rowX.y, rowY.y, rowZ.y),
    z: vec3(rowX.z, rowY.z, rowZ.z),
    translation: ZERO,
  };
  return { ...linear, translation: negate(transformVector(linear, m.translation)) };
}

/** Scales, turns about X, then Y, then Z (in degrees), and moves. */
export function compose(position: Vec3, rotation: Vec3, size: Vec3): Affine {
  const angles = [rotation.x, rotation.y, rotation.z].map(radians);
  const [cx, cy, cz] = angles.map(Math.cos);
  const [sx, sy, sz] = angles.map(Math.sin);
  return {
    x: scale(vec3(cy * cz, cy * sz, -sy), size.x),
    y: scale(vec3(sx * sy * cz - cx * sz, sx * sy * sz + cx * cz, sx * cy), size.y),
    z: scale(vec3(cx * sy * cz + sx * sz, cx * sy * sz - sx * cz, cx * cy), size.z),
    translation: position,
  };
}

/** Reads glTF's layout: 16 numbers, column by column. */
export function fromColumnMajor(values: ArrayLike<number>, start = 0): Affine {
  const column = (i: number): Vec3 => vec3(values[start + 4 * i], values[start + 4 * i + 1], values[start + 4 * i + 2]);
  return { x: column(0), y: column(1), z: column(2), translation: column(3) };
}
