// Gives flat-shaded meshes normals that are smooth across gentle edges, and leave sharper ones as creases.
import { clamp, radians } from '../../math/scalar.ts';
import { dot, length, normalize, vec3, type Vec3 } from '../../math/vector.ts';
import type { Mesh } from '../meshes/mesh.ts';
import { withCornerValues } from '../meshes/vertices.ts';
import { areaVector, edgesOf, edgeVector, nextCorner, triangleOf, type Triangles } from './edges.ts';

/** An edge is compared with this many of those along it. Only a broken file has more. */
const MOST_NEIGHBOURS = 8;

/**
 * So that the edges of a regular prism, which rounding scatters around the very angle that was asked for, all fare
 * alike.
 */
const MARGIN_DEGREES = 0.01;

function joined(meshes: readonly Mesh[]): Triangles {
  if (meshes.length === 1) return meshes[0];
  const positions = new Float32Array(meshes.reduce((sum, mesh) => sum + mesh.positions.length, 0));
  const indices = new Uint32Array(meshes.reduce((sum, mesh) => sum + mesh.indices.length, 0));
  let [vertices, corners] = [0, 0];
  for (const mesh of meshes) {
    positions.set(mesh.positions, 3 * vertices);
    for (const index of mesh.indices) indices[corners++] = vertices + index;
    vertices += mesh.positions.length / 3;
  }
  return { positions, indices };
}

const vectorAt = (values: Float32Array, index: number): Vec3 =>
  vec3(values[3 * index], values[3 * index + 1], values[3 * index + 2]);

function setVector(values: Float32Array, index: number, { x, y, z }: Vec3): void {
  values[3 * index] = x;
  values[3 * index + 1] = y;
  values[3 * index + 2] = z;
}

/** By corner, the first of those that it reaches around its point without crossing a crease. */
function fansOf(mesh: Triangles, faceNormals: Float32Array, degrees: number): Int32Array {
  const { points, rings } = edgesOf(mesh);
  const leastCosine = Math.cos(radians(Math.max(degrees - MARGIN_DEGREES, 0)));
  const fans = points.map((_, corner) => corner);
  const firstOf = (corner: number): number => {
    let at = corner;
    while (fans[at] !== at) at = fans[at] = fans[fans[at]];
    return at;
  };
  const join = (a: number, b: number): void => {
    const one = firstOf(a);
    const other = firstOf(b);
    fans[Math.max(one, other)] = Math.min(one, other);
  };
  for (let edge = 0; edge < rings.length; edge++) {
    for (let other = rings[edge], tried = 0; other !== edge && tried < MOST_NEIGHBOURS; other = rings[other], tried++) {
      const isGentle =
        dot(vectorAt(faceNormals, triangleOf(edge)), vectorAt(faceNormals, triangleOf(other))) > leastCosine;
      // The edge's other end is joined when its neighbour's turn comes.
      if (isGentle && points[edge] !== points[other]) join(edge, nextCorner(other));
    }
  }
  for (let corner = 0; corner < fans.length; corner++) fans[corner] = fans[fans[corner]];
  return fans;
}

/**
 * A face counts by its angle at the corner, and by its width: a wide flat face then stays flat beside a narrow fillet.
 */
function weightAt(mesh: Triangles, corner: number, doubleArea: number): number {
  const leaving = edgeVector(mesh, corner);
  const arriving = edgeVector(mesh, nextCorner(nextCorner(corner)));
  const longest = Math.max(length(leaving), length(arriving), length(edgeVector(mesh, nextCorner(corner))));
  return (Math.acos(clamp(-dot(normalize(leaving), normalize(arriving)), -1, 1)) * doubleArea) / longest;
}

function cornerNormals(mesh: Triangles, degrees: number): Float32Array {
  const count = mesh.indices.length / 3;
  const [faceNormals, areas] = [new Float32Array(3 * count), new Float64Array(count)];
  for (let triangle = 0; triangle < count; triangle++) {
    const vector = areaVector(mesh, triangle);
    areas[triangle] = length(vector);
    // A triangle that cannot be drawn gets any normal, so that it raises no warning of its own.
    setVector(
      faceNormals,
      triangle,
      areas[triangle] > 0 && areas[triangle] < Infinity ? normalize(vector) : vec3(0, 0, 1),
    );
  }

  const fans = fansOf(mesh, faceNormals, degrees);
  const normals = new Float32Array(9 * count);
  for (let corner = 0; corner < fans.length; corner++) {
    const triangle = triangleOf(corner);
    const weight = weightAt(mesh, corner, areas[triangle]) || 1e-30;
    for (let axis = 0; axis < 3; axis++) normals[3 * fans[corner] + axis] += weight * faceNormals[3 * triangle + axis];
  }
  for (let corner = 0; corner < fans.length; corner++) {
    const sum = vectorAt(normals, fans[corner]);
    setVector(normals, corner, fans[corner] === corner ? normalize(sum) : sum);
  }
  return normals;
}

/** The meshes share their coordinates, and are smoothed as one, so that no seam shows where a material changes. */
export function smoothed(meshes: readonly Mesh[], degrees: number): Mesh[] {
  const normals = cornerNormals(joined(meshes), degrees);
  let end = 0;
  return meshes.map(
    (mesh) => withCornerValues(mesh, 'normals', normals.subarray(end, (end += 3 * mesh.indices.length))).mesh,
  );
}
