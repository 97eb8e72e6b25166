// The tight box around a model's triangles.
import { EMPTY_BOUNDS, transformBounds, union, type Bounds } from '../math/bounds.ts';
import { IDENTITY, multiply, type Affine } from '../math/matrix.ts';
import { vec3, type Vec3 } from '../math/vector.ts';
import type { Mesh, Model } from './model.ts';

/** Past this many triangle corners in a model, each instance counts with its mesh's box, which is quick but not tight. */
const MAX_EXACT_CORNERS = 100e6;

const ownBounds = new WeakMap<Mesh, Bounds>();

/** Leaves out vertices that no triangle uses, and those that are not finite. */
function scanVertices({ positions, indices }: Mesh, m: Affine): Bounds {
  let [lowX, lowY, lowZ, highX, highY, highZ] = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (let corner = 0; corner < indices.length; corner++) {
    const at = 3 * indices[corner];
    const x = m.x.x * positions[at] + m.y.x * positions[at + 1] + m.z.x * positions[at + 2] + m.translation.x;
    const y = m.x.y * positions[at] + m.y.y * positions[at + 1] + m.z.y * positions[at + 2] + m.translation.y;
    const z = m.x.z * positions[at] + m.y.z * positions[at + 1] + m.z.z * positions[at + 2] + m.translation.z;
    if (!Number.isFinite(x + y + z)) continue;
    lowX = Math.min(lowX, x);
    lowY = Math.min(lowY, y);
    lowZ = Math.min(lowZ, z);
    highX = Math.max(highX, x);
    highY = Math.max(highY, y);
    highZ = Math.max(highZ, z);
  }
  return { min: vec3(lowX, lowY, lowZ), max: vec3(highX, highY, highZ) };
}

function placedBox(mesh: Mesh, placement: Affine): Bounds {
  const box = ownBounds.get(mesh) ?? scanVertices(mesh, IDENTITY);
  ownBounds.set(mesh, box);
  return transformBounds(placement, box);
}

const isAlongAnAxis = (v: Vec3): boolean => [v.x, v.y, v.z].filter((component) => component !== 0).length <= 1;
const keepsBoxesTight = (m: Affine): boolean => [m.x, m.y, m.z].every(isAlongAnAxis);

export function meshBounds(mesh: Mesh, placement: Affine): Bounds {
  return keepsBoxesTight(placement) ? placedBox(mesh, placement) : scanVertices(mesh, placement);
}

export function modelBounds({ parts }: Pick<Model, 'parts'>, placement: Affine = IDENTITY): Bounds {
  const corners = parts.reduce((sum, part) => sum + part.mesh.indices.length * part.placements.length, 0);
  const measure = corners <= MAX_EXACT_CORNERS ? meshBounds : placedBox;
  let bounds = EMPTY_BOUNDS;
  for (const { mesh, placements } of parts) {
    for (const inner of placements) bounds = union(bounds, measure(mesh, multiply(placement, inner)));
  }
  return bounds;
}
