// Histograms over the directions that a face of a cube looks towards. Half of an octahedron, seen from above, is a
// square, so directions map to bins and back with no trigonometry.
import { read, type Slots } from '../../math/records.ts';
import { clamp, wrap } from '../../math/scalar.ts';
import { abs, normalize, vec2, vec3, type Vec2, type Vec3 } from '../../math/vector.ts';
import { NONE } from '../layouts.ts';
import { pickCell, QUAD } from '../quadtree.ts';

export const FACES = 6;
export const LEVELS = 4;
export const SIDE = 16;
export const BINS = SIDE * SIDE;

/**
 * A histogram is a quadtree, in which each four siblings fill a cache line. A last node holds, in place of `children`,
 * the sum of its four bins' densities over the square. So one fetch gives a density, and it is of a node that sampling
 * has just read.
 */
export const FIRST_LAST_NODE = 24;
export const HISTOGRAM_SLOTS = FIRST_LAST_NODE + BINS / 4;

/** Sets of siblings lie row by row. */
export const lastNodeOf = (column: number, row: number): number =>
  FIRST_LAST_NODE +
  12 * Math.floor(row * 0.25) +
  2 * (Math.floor(column * 0.25) + Math.floor(row * 0.5)) +
  Math.floor(column * 0.5);

/** +x, -x, +y, -y, +z or -z, whichever is nearest. */
export function faceOf(normal: Vec3): number {
  const size = abs(normal);
  if (size.x > size.y && size.x > size.z) return normal.x > 0 ? 0 : 1;
  return size.y > size.z ? (normal.y > 0 ? 2 : 3) : normal.z > 0 ? 4 : 5;
}

const signOf = (face: number): number => (face === 0 || face === 2 || face === 4 ? 1 : -1);

/** To and from a frame whose z is the face's axis. */
function toFace(face: number, { x, y, z }: Vec3): Vec3 {
  const turned = face < 2 ? vec3(y, z, x) : face < 4 ? vec3(z, x, y) : vec3(x, y, z);
  return vec3(turned.x, turned.y, turned.z * signOf(face));
}

export function fromFace(face: number, v: Vec3): Vec3 {
  const z = v.z * signOf(face);
  return face < 2 ? vec3(z, v.x, v.y) : face < 4 ? vec3(v.y, z, v.x) : vec3(v.x, v.y, z);
}

/** The point of the octahedron |x| + |y| + z = 1 over a point of the unit square. */
export function onOctahedron({ x: u, y: v }: Vec2): Vec3 {
  const x = u + v - 1;
  const y = u - v;
  return vec3(x, y, 1 - Math.abs(x) - Math.abs(y));
}

const taxicab = ({ x, y, z }: Vec3): number => Math.abs(x) + Math.abs(y) + Math.abs(z);

/** The column and row of its bin, and its height over the face. */
function placeOf(face: number, direction: Vec3): Vec3 {
  const { x, y, z } = toFace(face, direction);
  const toBins = (0.5 * SIDE) / Math.max(taxicab(direction), 1e-20);
  const column = clamp(Math.floor((x + y) * toBins + 0.5 * SIDE), 0, SIDE - 1);
  return vec3(column, clamp(Math.floor((x - y) * toBins + 0.5 * SIDE), 0, SIDE - 1), z);
}

/** NONE for a direction behind the face. */
export function binOf(face: number, direction: Vec3): number {
  const { x, y, z } = placeOf(face, direction);
  return z > 0 ? y * SIDE + x : NONE;
}

/** Per steradian. */
export function histogramDensity(buffer: Slots, histogram: number, face: number, direction: Vec3): number {
  const { x, y, z } = placeOf(face, direction);
  const { left, topIfLeft, topIfRight, children: sum } = read(QUAD, buffer, histogram + lastNodeOf(x, y));
  const isLeft = wrap(x, 2) === 0;
  const top = isLeft ? topIfLeft : topIfRight;
  const share = (isLeft ? left : 1 - left) * (wrap(y, 2) === 0 ? top : 1 - top);
  const size = taxicab(direction);
  return z > 0 ? (sum * share) / (2 * size * size * size) : 0;
}

/** Keeps rounding from taking a direction into the next bin, whose density may be far lower. */
const inside = (u: number): number => 0.0001 + 0.9998 * u;

export function sampleHistogram(buffer: Slots, histogram: number, face: number, random: Vec2): Vec3 {
  const { cell: bin, u } = pickCell(buffer, histogram, LEVELS, random);
  return fromFace(face, normalize(onOctahedron(vec2((bin.x + inside(u.x)) / SIDE, (bin.y + inside(u.y)) / SIDE))));
}
