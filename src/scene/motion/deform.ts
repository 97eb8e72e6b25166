// Morph targets and skinning.
import type { Affine } from '../../math/matrix.ts';
import type { Mesh } from '../meshes/mesh.ts';
import type { Deformer, MorphTarget, Skin } from './motion.ts';
import { mountPlacement } from './nodes.ts';

/** What a clip's tracks have set. */
export interface Deformation {
  readonly weights?: ArrayLike<number>;
  readonly positions?: Float32Array;
  readonly normals?: Float32Array;
}

type Attribute = 'positions' | 'normals' | 'tangents';

function morphed(
  values: Float32Array,
  name: Attribute,
  targets: readonly MorphTarget[],
  weights: ArrayLike<number> | undefined,
): Float32Array {
  const size = name === 'tangents' ? 4 : 3;
  let result = values;
  targets.forEach(({ [name]: offsets, vertices, weight: atRest }, target) => {
    const weight = weights?.[target] ?? atRest;
    if (!offsets || !weight) return;
    if (result === values) result = values.slice();
    for (let i = 0; i < offsets.length / 3; i++) {
      const at = size * (vertices ? vertices[i] : i);
      for (let axis = 0; axis < 3; axis++) result[at + axis] += weight * offsets[3 * i + axis];
    }
  });
  return result;
}

/** Writes a direction at unit length. The zero vector stays zero. */
function setDirection(values: Float32Array, at: number, x: number, y: number, z: number): void {
  const factor = 1 / Math.max(Math.sqrt(x * x + y * y + z * z), 1e-30);
  values[at] = x * factor;
  values[at + 1] = y * factor;
  values[at + 2] = z * factor;
}

/** The mean direction of the triangles around each vertex, by area. */
function facings(p: Float32Array, indices: Uint32Array): Float32Array {
  const sums = new Float32Array(p.length);
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [3 * indices[i], 3 * indices[i + 1], 3 * indices[i + 2]];
    for (let axis = 0; axis < 3; axis++) {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      const area = (p[b + u] - p[a + u]) * (p[c + v] - p[a + v]) - (p[b + v] - p[a + v]) * (p[c + u] - p[a + u]);
      sums[a + axis] += area;
      sums[b + axis] += area;
      sums[c + axis] += area;
    }
  }
  for (let at = 0; at < sums.length; at += 3) setDirection(sums, at, sums[at], sums[at + 1], sums[at + 2]);
  return sums;
}

/** Each normal keeps its difference from the triangles around it, so creases and smooth seams stay as they were. */
function bent(normals: Float32Array, { positions, indices }: Mesh, moved: Float32Array): Float32Array {
  const [before, after] = [facings(positions, indices), facings(moved, indices)];
  return normals.map((value, i) => value + after[i] - before[i]);
}

/** Fills `blend` with the weighted mean of a vertex's joints, which are 12 numbers each. False if it follows none. */
function blendJoints(
  { perVertex, indices, weights }: Skin,
  joints: Float64Array,
  vertex: number,
  blend: Float64Array,
): boolean {
  let total = 0;
  blend.fill(0);
  for (let i = perVertex * vertex; i < perVertex * (vertex + 1); i++) {
    if (!(weights[i] > 0)) continue;
    total += weights[i];
    for (let k = 0; k < 12; k++) blend[k] += weights[i] * joints[12 * indices[i] + k];
  }
  for (let k = 0; k < 12; k++) blend[k] /= total;
  return total > 0;
}

/** Kept, so that all mirrored poses of a mesh share their triangles. */
const reversals = new WeakMap<Uint32Array, Uint32Array>();

function reversed(indices: Uint32Array): Uint32Array {
  if (!reversals.has(indices)) reversals.set(indices, indices.toReversed());
  return reversals.get(indices)!;
}

/** This runs for every vertex at every step of a scrub, so it makes no vectors. */
function skinned(mesh: Mesh, skin: Skin, placements: readonly Affine[]): Mesh {
  const columns = skin.joints
    .map((joint) => mountPlacement(joint, placements))
    .flatMap(({ x, y, z, translation }) => [x, y, z, translation]);
  const joints = Float64Array.from(columns.flatMap(({ x, y, z }) => [x, y, z]));
  const [positions, normals, tangents] = [mesh.positions.slice(), mesh.normals?.slice(), mesh.tangents?.slice()];
  const m = new Float64Array(12);
  const cofactors = new Float64Array(9);
  const along = (matrix: Float64Array, axis: number, values: Float32Array, at: number): number =>
    matrix[axis] * values[at] + matrix[3 + axis] * values[at + 1] + matrix[6 + axis] * values[at + 2];
  let mirrored = 0;
  for (let vertex = 0, at = 0; at < positions.length; vertex++, at += 3) {
    if (!blendJoints(skin, joints, vertex, m)) continue;
    for (let axis = 0; axis < 3; axis++) positions[at + axis] = along(m, axis, mesh.positions, at) + m[9 + axis];
    // Normals go by the inverse transpose, which up to its length is the cofactors times the determinant's sign.
    for (let k = 0; k < 9; k++) {
      const [u, v] = [(k + 1) % 3, (k + 2) % 3];
      const [a, b] = [(k - (k % 3) + 3) % 9, (k - (k % 3) + 6) % 9];
      cofactors[k] = m[a + u] * m[b + v] - m[a + v] * m[b + u];
    }
    const sign = m[0] * cofactors[0] + m[1] * cofactors[1] + m[2] * cofactors[2] < 0 ? -1 : 1;
    if (sign < 0) mirrored++;
    if (normals)
      setDirection(
        normals,
        at,
        sign * along(cofactors, 0, normals, at),
        sign * along(cofactors, 1, normals, at),
        sign * along(cofactors, 2, normals, at),
      );
    if (!tangents) continue;
    setDirection(
      tangents,
      4 * vertex,
      along(m, 0, tangents, 4 * vertex),
      along(m, 1, tangents, 4 * vertex),
      along(m, 2, tangents, 4 * vertex),
    );
    tangents[4 * vertex + 3] *= sign;
  }
  // A mirrored skeleton turns the triangles inside out, and reversing their corners turns them back.
  return {
    ...mesh,
    positions,
    normals,
    tangents,
    indices: 2 * mirrored > positions.length / 3 ? reversed(mesh.indices) : mesh.indices,
  };
}

/**
 * `placements` are those of all nodes, from `nodePlacements`. With the rest pose's, and no deformation, this gives a
 * part's own mesh.
 */
export function deformedMesh(
  { mesh, targets = [], skin, bendsNormals }: Deformer,
  placements: readonly Affine[],
  set: Deformation = {},
): Mesh {
  const positions = morphed(set.positions ?? mesh.positions, 'positions', targets, set.weights);
  const ownNormals = set.normals ?? mesh.normals;
  let normals = ownNormals && morphed(ownNormals, 'normals', targets, set.weights);
  if (bendsNormals && normals && normals === mesh.normals && positions !== mesh.positions)
    normals = bent(normals, mesh, positions);
  const shaped = {
    ...mesh,
    positions,
    normals,
    tangents: mesh.tangents && morphed(mesh.tangents, 'tangents', targets, set.weights),
  };
  return skin ? skinned(shaped, skin, placements) : shaped;
}
