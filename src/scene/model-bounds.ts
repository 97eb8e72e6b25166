// The tight box around a model's triangles.
import { contains, EMPTY_BOUNDS, isEmpty, transformBounds, union, type Bounds } from '../math/bounds.ts';
import { IDENTITY, multiply, type Affine } from '../math/matrix.ts';
import { vec3, type Vec3 } from '../math/vector.ts';
import type { Mesh, Model } from './model.ts';

/** Once this many triangle corners have been read, each further instance counts with its mesh's box, which is quick but not tight. */
const MOST_SCANNED = 100e6;
/** A first pass over a scattering of the instances finds most of the box, so that the second has few to read. */
const FIRST_STRIDE = 97;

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

/** In the mesh's own coordinates. */
export function ownBox(mesh: Mesh): Bounds {
  if (!ownBounds.has(mesh)) ownBounds.set(mesh, scanVertices(mesh, IDENTITY));
  return ownBounds.get(mesh)!;
}

const isAlongAnAxis = ({ x, y, z }: Vec3): boolean => Number(x !== 0) + Number(y !== 0) + Number(z !== 0) <= 1;
const keepsBoxesTight = ({ x, y, z }: Affine): boolean => isAlongAnAxis(x) && isAlongAnAxis(y) && isAlongAnAxis(z);

export function meshBounds(mesh: Mesh, placement: Affine): Bounds {
  return keepsBoxesTight(placement) ? transformBounds(placement, ownBox(mesh)) : scanVertices(mesh, placement);
}

/** `placement` need not be rigid: each of its rows measures how far the model reaches along some direction. */
export function modelBounds({ parts }: Pick<Model, 'parts'>, placement: Affine = IDENTITY): Bounds {
  let bounds = EMPTY_BOUNDS;
  let scanned = 0;
  for (const stride of [FIRST_STRIDE, 1]) {
    for (const { mesh, placements } of parts) {
      const box = ownBox(mesh);
      if (isEmpty(box) || (stride > 1 && placements.length < stride)) continue;
      for (let copy = 0; copy < placements.length; copy += stride) {
        const placed = multiply(placement, placements[copy]);
        const loose = transformBounds(placed, box);
        if (contains(bounds, loose)) continue;
        const scans = scanned < MOST_SCANNED && !keepsBoxesTight(placed);
        if (scans) scanned += mesh.indices.length;
        bounds = union(bounds, scans ? scanVertices(mesh, placed) : loose);
      }
    }
  }
  return bounds;
}
