// Tells the surfaces that enclose a solid from sheets, tubes and open boxes, which a cut leaves hollow.
import { EMPTY_BOUNDS, radiusOf, union } from '../../math/bounds.ts';
import { IDENTITY } from '../../math/matrix.ts';
import { add, cross, dot, length, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { meshBounds } from '../../scene/meshes/model-bounds.ts';
import type { Mesh } from '../../scene/model.ts';

export interface Solids {
  /** For each mesh, 1 at each vertex of a solid. */
  readonly closed: readonly Uint8Array[];
  /** Whether all of them face inwards. */
  readonly insideOut: boolean;
}

/** Scans have small holes, and CAD models cracks. Openings up to this share of a surface's area leave it a solid. */
const MOST_OPENING = 0.01;
/** Vertices are one where they share a cell of this size, in radii of the whole. */
const WELD = 4e-6;

export const vertexOf = ({ positions }: Mesh, index: number): Vec3 =>
  vec3(positions[3 * index], positions[3 * index + 1], positions[3 * index + 2]);

class DisjointSets {
  readonly #parents: Uint32Array;

  constructor(size: number) {
    this.#parents = new Uint32Array(size).map((_, item) => item);
  }

  find(item: number): number {
    const parents = this.#parents;
    let at = item;
    while (parents[at] !== at) at = parents[at] = parents[parents[at]];
    return at;
  }

  join(a: number, b: number): void {
    this.#parents[this.find(a)] = this.find(b);
  }
}

/**
 * Numbers the distinct places, in `places`, and gives each vertex of each mesh its number. Places are measured from a
 * corner of the whole.
 */
function weld(meshes: readonly Mesh[]): { numbers: Uint32Array[]; places: Vec3[] } {
  const bounds = meshes.reduce((all, mesh) => union(all, meshBounds(mesh, IDENTITY)), EMPTY_BOUNDS);
  const cell = WELD * radiusOf(bounds);
  const vertices = meshes.reduce((sum, { positions }) => sum + positions.length / 3, 0);
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * vertices + 1))).fill(-1);
  const places: Vec3[] = [];

  function numberOf({ x, y, z }: Vec3): number {
    const place = vec3(Math.round(x / cell) | 0, Math.round(y / cell) | 0, Math.round(z / cell) | 0);
    const hash = Math.imul(Math.imul(Math.imul(place.x, 0x9e3779b1) ^ place.y, 0x85ebca6b) ^ place.z, 0xc2b2ae35);
    for (let slot = hash ^ (hash >>> 15); ; slot++) {
      slot &= table.length - 1;
      if (table[slot] < 0) return (table[slot] = places.push(place) - 1);
      const known = places[table[slot]];
      if (known.x === place.x && known.y === place.y && known.z === place.z) return table[slot];
    }
  }
  const numbers = meshes.map((mesh) =>
    new Uint32Array(mesh.positions.length / 3).map((_, index) => numberOf(sub(vertexOf(mesh, index), bounds.min))),
  );
  return { numbers, places };
}

/**
 * The edges that an odd number of triangles share. Each key is twice the edge's number, plus 1 if it runs from its
 * higher end.
 */
function* borderEdges(keys: Float64Array, placeCount: number): Generator<[from: number, to: number]> {
  keys.sort();
  for (let start = 0, end = 0; start < keys.length; start = end) {
    const edge = Math.floor(keys[start] / 2);
    while (end < keys.length && Math.floor(keys[end] / 2) === edge) end++;
    if ((end - start) % 2 === 0) continue;
    const [low, high] = [Math.floor(edge / placeCount), edge % placeCount];
    yield keys[(start + end) >> 1] % 2 === 0 ? [low, high] : [high, low];
  }
}

function examine(meshes: readonly Mesh[]): Solids {
  const { numbers, places } = weld(meshes);
  const shells = new DisjointSets(places.length);
  const keys = new Float64Array(meshes.reduce((sum, { indices }) => sum + indices.length, 0));
  const [areas, volumes] = [new Float64Array(places.length), new Float64Array(places.length)];
  let edges = 0;
  meshes.forEach(({ indices }, mesh) => {
    for (let at = 0; at + 2 < indices.length; at += 3) {
      const corners = [numbers[mesh][indices[at]], numbers[mesh][indices[at + 1]], numbers[mesh][indices[at + 2]]];
      const [a, b, c] = corners.map((corner) => places[corner]);
      const normal = cross(sub(b, a), sub(c, a));
      areas[corners[0]] += length(normal);
      volumes[corners[0]] += dot(a, normal);
      corners.forEach((from, side) => {
        const to = corners[(side + 1) % 3];
        shells.join(from, to);
        if (from !== to)
          keys[edges++] = 2 * (Math.min(from, to) * places.length + Math.max(from, to)) + Number(from > to);
      });
    }
  });

  // A rim is a run of border edges. Its vector area is that of the opening, and is nothing for the two lips of a crack.
  const rims = new DisjointSets(places.length);
  const border = [...borderEdges(keys.subarray(0, edges), places.length)];
  for (const [from, to] of border) rims.join(from, to);
  const openings = new Map<number, Vec3>();
  for (const [from, to] of border)
    openings.set(rims.find(from), add(openings.get(rims.find(from)) ?? ZERO, cross(places[from], places[to])));

  const [allowance, enclosed] = [new Float64Array(places.length), new Float64Array(places.length)];
  for (let place = 0; place < places.length; place++) {
    allowance[shells.find(place)] += MOST_OPENING * areas[place];
    enclosed[shells.find(place)] += volumes[place];
  }
  for (const [rim, opening] of openings) allowance[shells.find(rim)] -= length(opening);
  return {
    closed: numbers.map((list) => Uint8Array.from(list, (place) => Number(allowance[shells.find(place)] > 0))),
    insideOut: enclosed.every((volume) => volume <= 0),
  };
}

const known = new WeakMap<Mesh, { readonly meshes: readonly Mesh[]; readonly solids: Solids }>();

/** For meshes in one frame. A solid with two materials is two meshes, neither of them closed alone. */
export function findSolids(posed: readonly Mesh[]): Solids {
  const meshes = posed.map((mesh) => mesh.poseOf ?? mesh);
  const last = known.get(meshes[0]);
  if (last?.meshes.length === meshes.length && last.meshes.every((mesh, index) => mesh === meshes[index]))
    return last.solids;

  const alone = meshes.map((mesh) => examine([mesh]));
  const closed = alone.map((each) => each.closed[0]);
  const open = [...meshes.keys()].filter((index) => closed[index].includes(0));
  if (open.length > 1) {
    const together = examine(open.map((index) => meshes[index])).closed;
    open.forEach(
      (index, place) => (closed[index] = closed[index].map((flag, vertex) => flag | together[place][vertex])),
    );
  }
  const solids = { closed, insideOut: meshes.length === 1 && alone[0].insideOut };
  known.set(meshes[0], { meshes, solids });
  return solids;
}
