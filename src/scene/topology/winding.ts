// Mends a surface whose triangles disagree on which side is its front.
import { dot, length, sub } from '../../math/vector.ts';
import type { Mesh } from '../meshes/mesh.ts';
import { areaVector, cornerAt, edgesOf, nextCorner, triangleOf, type Edges, type Triangles } from './edges.ts';

/** A closed surface is made to face outwards, unless this much of its area faces in, as a room's or a bubble's does. */
const MEANT_TO_FACE_IN = 0.8;

/** Connected triangles, with `sides` set so that turning over those of one sign would make them agree. */
interface Patch {
  readonly triangles: Int32Array;
  readonly isClosed: boolean;
}

/** Where three or more faces meet, or one lies on its own copy, nothing tells which belong together. */
function twinOf({ points, rings }: Edges, edge: number): number | undefined {
  const twin = rings[edge];
  const isPair = twin !== edge && rings[twin] === edge;
  return isPair && points[nextCorner(nextCorner(edge))] !== points[nextCorner(nextCorner(twin))] ? twin : undefined;
}

function flood(edges: Edges, seed: number, sides: Int8Array, queue: Int32Array): Patch {
  let [size, isClosed] = [1, true];
  queue[0] = seed;
  sides[seed] = 1;
  for (let done = 0; done < size; done++) {
    const triangle = queue[done];
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const twin = twinOf(edges, edge);
      isClosed &&= edges.rings[edge] !== edge;
      if (twin === undefined || sides[triangleOf(twin)] !== 0) continue;
      // Neighbours that agree run along their shared edge in opposite ways.
      sides[triangleOf(twin)] = edges.points[edge] === edges.points[twin] ? -sides[triangle] : sides[triangle];
      queue[size++] = triangleOf(twin);
    }
  }
  return { triangles: queue.subarray(0, size), isClosed };
}

/** The sign of the triangles that are wound rightly. */
function rightSide(mesh: Triangles, { triangles, isClosed }: Patch, sides: Int8Array): number {
  const origin = cornerAt(mesh, 3 * triangles[0]);
  let [area, lead, volume] = [0, 0, 0];
  for (const triangle of triangles) {
    const vector = areaVector(mesh, triangle);
    if (!Number.isFinite(length(vector))) continue;
    area += length(vector);
    lead += sides[triangle] * length(vector);
    volume += sides[triangle] * dot(vector, sub(cornerAt(mesh, 3 * triangle), origin));
  }
  const leadingShare = (area + Math.abs(lead)) / (2 * area);
  return (isClosed && leadingShare < MEANT_TO_FACE_IN ? volume : lead) < 0 ? -1 : 1;
}

/**
 * By triangle, 1 if it should be turned over. Undefined if none should. A patch that agrees with itself is left as it
 * is.
 */
export function reversedTriangles(mesh: Triangles): Uint8Array | undefined {
  const edges = edgesOf(mesh);
  const count = mesh.indices.length / 3;
  const [sides, queue] = [new Int8Array(count), new Int32Array(count)];
  let reversed: Uint8Array | undefined;
  for (let seed = 0; seed < count; seed++) {
    if (sides[seed] !== 0) continue;
    const patch = flood(edges, seed, sides, queue);
    if (patch.triangles.every((triangle) => sides[triangle] > 0)) continue;
    const right = rightSide(mesh, patch, sides);
    reversed ??= new Uint8Array(count);
    for (const triangle of patch.triangles) reversed[triangle] = Number(sides[triangle] !== right);
  }
  return reversed;
}

/** The very same mesh if there is nothing to mend. */
export function rewound(mesh: Mesh): Mesh {
  const reversed = reversedTriangles(mesh);
  if (!reversed) return mesh;
  const indices = mesh.indices.slice();
  for (let triangle = 0; triangle < reversed.length; triangle++)
    if (reversed[triangle]) indices.subarray(3 * triangle, 3 * triangle + 3).reverse();
  return { ...mesh, indices };
}
