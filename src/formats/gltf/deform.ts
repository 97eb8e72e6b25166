// Bakes morph targets and skinning into a mesh. A still picture needs only the one pose.
import { determinant, IDENTITY, transformPoint, transformVector, type Affine } from '../../math/matrix.ts';
import { addScaled, combine, cross, normalize, scale, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Mesh } from '../../scene/model.ts';
import { InputError } from '../errors.ts';
import type { Attribute } from './accessors.ts';

/** Four joints and their weights for each vertex. */
export interface Influences {
  readonly joints: Float32Array;
  readonly weights: Float32Array;
}

export function morphed(values: Float32Array, size: number, offsets: readonly [Attribute, weight: number][]): Float32Array {
  if (offsets.length === 0) return values;
  const result = values.slice();
  for (const [offset, weight] of offsets) {
    for (let i = 0; i < values.length / size; i++) {
      for (let k = 0; k < Math.min(size, offset.size); k++) result[i * size + k] += weight * offset.values[i * offset.size + k];
    }
  }
  return result;
}

/** Weights are made to sum to 1, which quantised ones rarely do. A vertex with none stays where it is. */
function blendAt(vertex: number, influences: readonly Influences[], matrices: readonly Affine[]): Affine {
  const used: [Affine, number][] = [];
  for (const { joints, weights } of influences) {
    for (let i = 4 * vertex; i < 4 * vertex + 4; i++) {
      if (!(weights[i] > 0)) continue;
      if (!(joints[i] in matrices)) throw new InputError(`a vertex follows joint ${joints[i]}, but its skin has only ${matrices.length}`);
      used.push([matrices[joints[i]], weights[i]]);
    }
  }
  if (used.length === 0) return IDENTITY;
  const total = used.reduce((sum, [, weight]) => sum + weight, 0);
  const column = (name: keyof Affine): Vec3 => used.reduce((sum, [matrix, weight]) => addScaled(sum, matrix[name], weight / total), ZERO);
  return { x: column('x'), y: column('y'), z: column('z'), translation: column('translation') };
}

/** By the inverse transpose, up to its length. */
function transformNormal(m: Affine, normal: Vec3): Vec3 {
  return normalize(scale(combine(cross(m.y, m.z), cross(m.z, m.x), cross(m.x, m.y), normal), Math.sign(determinant(m))));
}

function update(values: Float32Array | undefined, at: number, change: (vector: Vec3) => Vec3): void {
  if (!values) return;
  const { x, y, z } = change(vec3(values[at], values[at + 1], values[at + 2]));
  values.set([x, y, z], at);
}

export function skinned(mesh: Mesh, influences: readonly Influences[], matrices: readonly Affine[]): Mesh {
  const [positions, normals, tangents] = [mesh.positions.slice(), mesh.normals?.slice(), mesh.tangents?.slice()];
  let handedness = 0;
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    const matrix = blendAt(vertex, influences, matrices);
    update(positions, 3 * vertex, (position) => transformPoint(matrix, position));
    update(normals, 3 * vertex, (normal) => transformNormal(matrix, normal));
    update(tangents, 4 * vertex, (tangent) => normalize(transformVector(matrix, tangent)));
    const sign = determinant(matrix) < 0 ? -1 : 1;
    if (tangents) tangents[4 * vertex + 3] *= sign;
    handedness += sign;
  }
  // A mirrored skeleton turns the triangles inside out, and reversing their corners turns them back.
  return { ...mesh, positions, normals, tangents, indices: handedness < 0 ? mesh.indices.toReversed() : mesh.indices };
}
