// Renumbers a mesh's vertices: to drop those that are not used, or to split those whose corners differ.
import type { Mesh } from './mesh.ts';

export interface Renumbering {
  readonly indices: Uint32Array;
  /** For each new vertex, the old one that it copies. */
  readonly sources: Uint32Array;
}

/** `values` has `size` numbers for each old vertex, and the result for each new one. */
export function gathered<Values extends Float32Array | Uint16Array | Uint32Array>(
  values: Values,
  size: number,
  sources: Uint32Array,
): Values {
  const result = new (values.constructor as new (length: number) => Values)(size * sources.length);
  for (let vertex = 0; vertex < sources.length; vertex++) {
    for (let k = 0; k < size; k++) result[size * vertex + k] = values[size * sources[vertex] + k];
  }
  return result;
}

function renumbered(mesh: Mesh, { indices, sources }: Renumbering): Mesh {
  const take = (values: Float32Array | undefined, size: number): Float32Array | undefined =>
    values && gathered(values, size, sources);
  const { positions, normals, tangents, uv0, uv1, colors } = mesh;
  const attributes = {
    normals: take(normals, 3),
    tangents: take(tangents, 4),
    uv0: take(uv0, 2),
    uv1: take(uv1, 2),
    colors: take(colors, 4),
  };
  return { ...mesh, ...attributes, positions: gathered(positions, 3, sources), indices };
}

/**
 * Picks out the vertices that a list of triangles uses. Its work follows the list's length, however many vertices there
 * are.
 */
export class VertexPicker {
  /** By old vertex, its new number plus 1. It is all zeros between calls. */
  #numbers = new Uint32Array();

  /** Undefined if all `count` vertices are used. */
  pick(indices: Uint32Array, count: number): Renumbering | undefined {
    if (this.#numbers.length < count) this.#numbers = new Uint32Array(count);
    const numbers = this.#numbers;
    const sources = new Uint32Array(Math.min(count, indices.length));
    let used = 0;
    for (const index of indices) {
      if (numbers[index] > 0) continue;
      sources[used++] = index;
      numbers[index] = used;
    }
    const picked =
      used < count
        ? { indices: indices.map((index) => numbers[index] - 1), sources: sources.subarray(0, used) }
        : undefined;
    for (let vertex = 0; vertex < used; vertex++) numbers[sources[vertex]] = 0;
    return picked;
  }
}

/** A vertex's newest few copies are tried. The hub of a large fan would otherwise take quadratic time. */
const MOST_TRIES = 16;
const NONE = -1;

/**
 * Gives a mesh an attribute that is known for each corner. Vertices keep their numbers, and copies follow where corners
 * differ.
 */
export function withCornerValues(
  mesh: Mesh,
  name: 'normals' | 'tangents',
  values: Float32Array,
): { mesh: Mesh; sources: Uint32Array } {
  const size = values.length / mesh.indices.length;
  const agree = (a: number, b: number): boolean => {
    for (let k = 0; k < size; k++) if (values[size * a + k] !== values[size * b + k]) return false;
    return true;
  };
  let count = mesh.positions.length / 3;
  const newest = new Int32Array(count).fill(NONE);
  /** By the first corner of a copy, that of the copy before. */
  const older = new Int32Array(mesh.indices.length);
  const indices = mesh.indices.slice();
  mesh.indices.forEach((vertex, corner) => {
    for (let other = newest[vertex], tries = 0; other !== NONE && tries < MOST_TRIES; other = older[other], tries++) {
      if (agree(corner, other)) return void (indices[corner] = indices[other]);
    }
    if (newest[vertex] !== NONE) indices[corner] = count++;
    older[corner] = newest[vertex];
    newest[vertex] = corner;
    return undefined;
  });

  const sources = new Uint32Array(count).map((_, vertex) => vertex);
  const corners = new Uint32Array(count);
  indices.forEach((vertex, corner) => {
    sources[vertex] = mesh.indices[corner];
    corners[vertex] = corner;
  });
  const split = count > newest.length ? renumbered(mesh, { indices, sources }) : mesh;
  return { mesh: { ...split, [name]: gathered(values, size, corners) }, sources };
}
