// Finds a point of a surface in rest space (see `layout.ts`), and the three sides of a box that look onto it.
import { read, type RecordOf, type Slots } from '../../math/records.ts';
import { square } from '../../math/scalar.ts';
import { abs, combine, dot, maxComponent, scale, sub, vec3, type Vec3 } from '../../math/vector.ts';
import type { SurfaceCoordinates } from '../scene.ts';
import { DRESSING } from './layout.ts';

export interface Axes {
  readonly axisX: Vec3;
  readonly axisY: Vec3;
  readonly axisZ: Vec3;
}

export interface RestPoint extends RecordOf<typeof DRESSING> {
  readonly position: Vec3;
  readonly normal: Vec3;
}

export const intoAxes = ({ axisX, axisY, axisZ }: Axes, v: Vec3): Vec3 =>
  vec3(dot(axisX, v), dot(axisY, v), dot(axisZ, v));
export const outOfAxes = ({ axisX, axisY, axisZ }: Axes, v: Vec3): Vec3 => combine(axisX, axisY, axisZ, v);

export function restPointAt(tables: Slots, { dressing, position, normal }: SurfaceCoordinates): RestPoint {
  const record = read(DRESSING, tables, dressing);
  return {
    ...record,
    position: scale(intoAxes(record, sub(position, record.origin)), record.metersPerUnit),
    normal: intoAxes(record, normal),
  };
}

export const componentOf = (v: Vec3, axis: number): number => (axis === 0 ? v.x : axis === 1 ? v.y : v.z);

/** A side fades out where it faces the surface less than this share as squarely as the best. Most points need one. */
const BLEND_FROM = 0.72;

/** The shares of the X, Y and Z sides, which sum to 1. */
export function boxWeights(normal: Vec3): Vec3 {
  const facing = abs(normal);
  const least = BLEND_FROM * maxComponent(facing);
  const x = square(Math.max(facing.x - least, 0));
  const y = square(Math.max(facing.y - least, 0));
  const z = square(Math.max(facing.z - least, 0));
  return scale(vec3(x, y, z), 1 / Math.max(x + y + z, 1e-12));
}

/** How a picture lies on a surface. */
export interface Side {
  readonly right: Vec3;
  readonly up: Vec3;
}

/** Seen from outside. Upright sides have +Y at the top, and level ones -Z. */
export function boxSide(axis: number, facesBack: boolean): Side {
  const sign = facesBack ? -1 : 1;
  return { right: axis === 0 ? vec3(0, 0, -sign) : vec3(sign, 0, 0), up: axis === 1 ? vec3(0, 0, -1) : vec3(0, 1, 0) };
}
