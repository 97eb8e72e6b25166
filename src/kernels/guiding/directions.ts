// Histograms over the directions that a face of a cube looks towards. Half of an octahedron, seen from above, is a
// square, so directions map to bins and back with no trigonometry.
import { loadFloat, type Slots } from '../../math/records.ts';
import { clamp } from '../../math/scalar.ts';
import { abs, normalize, vec2, vec3, type Vec2, type Vec3 } from '../../math/vector.ts';
import { NONE } from '../layouts.ts';
import { pickCell } from '../quadtree.ts';

export const FACES = 6;
export const LEVELS = 4;
export const SIDE = 16;
export const BINS = SIDE * SIDE;

/** Each bin's density over the square, and then a quadtree for picking one. */
export const QUADTREE = BINS / 4;
export const HISTOGRAM_SLOTS = QUADTREE + (BINS - 1) / 3;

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

/** NONE for a direction behind the face. */
export function binOf(face: number, direction: Vec3): number {
  const { x, y, z } = toFace(face, direction);
  const toBins = (0.5 * SIDE) / Math.max(taxicab(direction), 1e-20);
  const column = clamp(Math.floor((x + y) * toBins + 0.5 * SIDE), 0, SIDE - 1);
  const row = clamp(Math.floor((x - y) * toBins + 0.5 * SIDE), 0, SIDE - 1);
  return z > 0 ? row * SIDE + column : NONE;
}

/** Per steradian. */
export function histogramDensity(buffer: Slots, histogram: number, face: number, direction: Vec3): number {
  const bin = binOf(face, direction);
  const size = taxicab(direction);
  return bin === NONE ? 0 : loadFloat(buffer, histogram, Math.max(bin, 0)) / (2 * size * size * size);
}

/** Keeps rounding from taking a direction into the next bin, whose density may be far lower. */
const inside = (u: number): number => 0.0001 + 0.9998 * u;

export function sampleHistogram(buffer: Slots, histogram: number, face: number, random: Vec2): Vec3 {
  const { cell: bin, u } = pickCell(buffer, histogram + QUADTREE, LEVELS, random);
  return fromFace(face, normalize(onOctahedron(vec2((bin.x + inside(u.x)) / SIDE, (bin.y + inside(u.y)) / SIDE))));
}
