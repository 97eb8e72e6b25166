// Finds which triangles share an edge, by where their corners lie: files often repeat a vertex for every face.
// Corner k of triangle t has the number 3t + k, which also names the edge from it to the next corner.
import { cross, vec3, type Vec3 } from '../../math/vector.ts';
import type { Mesh } from '../meshes/mesh.ts';

export type Triangles = Pick<Mesh, 'positions' | 'indices'>;

export interface Edges {
  /** By corner, a number that it shares with the corners at the same place. */
  readonly points: Int32Array;
  /** By edge, the next of those that lie along it, in a ring. An edge that no other triangle shares is its own next. */
  readonly rings: Int32Array;
}

/** Places count as one within this share of the mesh's size, since a seam's two sides are often rounded differently. */
const TOLERANCE = 2 ** -20;
const NONE = -1;

export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
export const triangleOf = (corner: number): number => Math.floor(corner / 3);

export function cornerAt({ positions, indices }: Triangles, corner: number): Vec3 {
  const at = 3 * indices[corner];
  return vec3(positions[at], positions[at + 1], positions[at + 2]);
}

export function edgeVector({ positions: p, indices }: Triangles, edge: number): Vec3 {
  const from = 3 * indices[edge];
  const to = 3 * indices[nextCorner(edge)];
  return vec3(p[to] - p[from], p[to + 1] - p[from + 1], p[to + 2] - p[from + 2]);
}

/** Square to the triangle, and twice its area long. */
export const areaVector = (mesh: Triangles, triangle: number): Vec3 =>
  cross(edgeVector(mesh, 3 * triangle), edgeVector(mesh, 3 * triangle + 1));

function cellSize(positions: Float32Array): number {
  let size = 0;
  for (let axis = 0; axis < 3; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (let at = axis; at < positions.length; at += 3) {
      if (!Number.isFinite(positions[at])) continue;
      low = Math.min(low, positions[at]);
      high = Math.max(high, positions[at]);
    }
    size = Math.max(size, high - low);
  }
  return 2 ** Math.floor(Math.log2(size * TOLERANCE)) || 1;
}

/** By vertex, the first one in its cell of a fine grid. A Map would not hold this many. */
function firstInCell(positions: Float32Array): Int32Array {
  const count = positions.length / 3;
  const perUnit = 1 / cellSize(positions);
  const cell = (vertex: number, axis: number): number => Math.round(positions[3 * vertex + axis] * perUnit) | 0;
  const table = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * count + 1))).fill(NONE);
  const firsts = new Int32Array(count);
  for (let vertex = 0; vertex < count; vertex++) {
    const x = cell(vertex, 0);
    const y = cell(vertex, 1);
    const z = cell(vertex, 2);
    let slot = mixed(mixed(mixed(x) + y) + z) & (table.length - 1);
    for (
      let other = table[slot];
      other !== NONE && (cell(other, 0) !== x || cell(other, 1) !== y || cell(other, 2) !== z);
      other = table[slot]
    ) {
      slot = (slot + 1) & (table.length - 1);
    }
    if (table[slot] === NONE) table[slot] = vertex;
    firsts[vertex] = table[slot];
  }
  return firsts;
}

function mixed(word: number): number {
  const product = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  return product ^ (product >>> 15);
}

export function edgesOf({ positions, indices }: Triangles): Edges {
  const firsts = firstInCell(positions);
  const points = new Int32Array(indices.length);
  for (let corner = 0; corner < points.length; corner++) points[corner] = firsts[indices[corner]];
  const lowEnd = (edge: number): number => Math.min(points[edge], points[nextCorner(edge)]);
  const highEnd = (edge: number): number => Math.max(points[edge], points[nextCorner(edge)]);

  // First each edge is listed under its lower end, unless two corners of its triangle are one point.
  const rings = new Int32Array(points.length);
  const lists = new Int32Array(firsts.length).fill(NONE);
  for (let edge = 0; edge < points.length; edge++) {
    const opposite = points[nextCorner(nextCorner(edge))];
    const low = lowEnd(edge);
    const high = highEnd(edge);
    const isCollapsed = low === high || opposite === low || opposite === high;
    rings[edge] = isCollapsed ? edge : lists[low];
    if (!isCollapsed) lists[low] = edge;
  }

  // Then each list is taken apart into rings, one for each higher end.
  const lastSeen = firsts.fill(NONE);
  for (let low = 0; low < lists.length; low++) {
    for (let edge = lists[low], next = NONE; edge !== NONE; edge = next) {
      next = rings[edge];
      const other = lastSeen[highEnd(edge)];
      const isKnown = other !== NONE && lowEnd(other) === low;
      rings[edge] = isKnown ? rings[other] : edge;
      if (isKnown) rings[other] = edge;
      lastSeen[highEnd(edge)] = edge;
    }
  }
  return { points, rings };
}
