// Finds the edges at which a mesh's shading turns abruptly.
import { radians } from '../../math/scalar.ts';
import { add, dot, negate, normalize, vec3, type Vec3 } from '../../math/vector.ts';
import type { Mesh } from '../model.ts';
import { areaVector, cornerAt, edgesOf, edgeVector, nextCorner, triangleOf } from './edges.ts';

export interface SharpEdge {
  readonly start: Vec3;
  readonly span: Vec3;
  /** The normals on its two sides. */
  readonly left: Vec3;
  readonly right: Vec3;
}

/** Facets that turn by less stand for a curve. */
const LEAST_TURN = Math.cos(radians(24));

function normalBeside(mesh: Mesh, edge: number): Vec3 {
  const { normals, indices } = mesh;
  const flat = normalize(areaVector(mesh, triangleOf(edge)));
  if (!normals) return flat;
  const at = (corner: number): Vec3 =>
    vec3(normals[3 * indices[corner]], normals[3 * indices[corner] + 1], normals[3 * indices[corner] + 2]);
  const smooth = normalize(add(at(edge), at(nextCorner(edge))));
  const agreement = dot(smooth, flat);
  return agreement > 0.1 ? smooth : agreement < -0.1 ? negate(smooth) : flat;
}

export function sharpEdgesOf(mesh: Mesh): SharpEdge[] {
  const { points, rings } = edgesOf(mesh);
  const found: SharpEdge[] = [];
  for (let edge = 0; edge < rings.length; edge++) {
    const other = rings[edge];
    if (other <= edge) continue;
    // Two triangles that run the same way along their edge are wound oppositely, and each needs the other turned over.
    const isMiswound = points[edge] === points[other];
    const [left, given] = [normalBeside(mesh, edge), normalBeside(mesh, other)];
    const right = isMiswound ? negate(given) : given;
    if (!(dot(left, right) < LEAST_TURN && dot(left, left) * dot(right, right) > 0.5)) continue;
    const line = { start: cornerAt(mesh, edge), span: edgeVector(mesh, edge) };
    found.push({ ...line, left, right });
    if (isMiswound) found.push({ ...line, left: negate(left), right: given });
  }
  return found;
}
