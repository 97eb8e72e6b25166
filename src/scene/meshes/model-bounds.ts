// The tight box around a model's triangles.
import { centerOf, EMPTY_BOUNDS, isEmpty, transformBounds, union, type Bounds } from '../../math/bounds.ts';
import { IDENTITY, multiply, type Affine } from '../../math/matrix.ts';
import { dot, sub, vec3, vec4, type Vec3, type Vec4 } from '../../math/vector.ts';
import type { Mesh, Model } from '../model.ts';

/**
 * Once this many corners of further copies have been read, each counts with its mesh's box, which is quick but not
 * tight.
 */
const MOST_SCANNED = 30e6;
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

/**
 * Whether a copy of a box stays between `low` and `high` along one row of a map. It makes no object, as there may be a
 * million copies.
 */
function staysBetween(low: number, high: number, row: Vec4, copy: Affine, center: Vec3, half: Vec3): boolean {
  const x = dot(row, copy.x);
  const y = dot(row, copy.y);
  const z = dot(row, copy.z);
  const middle = x * center.x + y * center.y + z * center.z + dot(row, copy.translation) + row.w;
  const reach = Math.abs(x) * half.x + Math.abs(y) * half.y + Math.abs(z) * half.z;
  return middle - reach >= low && middle + reach <= high;
}

const liesWithin = ({ min, max }: Bounds, rows: readonly Vec4[], copy: Affine, center: Vec3, half: Vec3): boolean =>
  staysBetween(min.x, max.x, rows[0], copy, center, half) &&
  staysBetween(min.y, max.y, rows[1], copy, center, half) &&
  staysBetween(min.z, max.z, rows[2], copy, center, half);

/** `placement` need not be rigid: each of its rows measures how far the model reaches along some direction. */
export function modelBounds({ parts }: Pick<Model, 'parts'>, placement: Affine = IDENTITY): Bounds {
  let bounds = EMPTY_BOUNDS;
  let scanned = 0;
  const { x, y, z, translation } = placement;
  const rows = [
    vec4(x.x, y.x, z.x, translation.x),
    vec4(x.y, y.y, z.y, translation.y),
    vec4(x.z, y.z, z.z, translation.z),
  ];
  for (const stride of [FIRST_STRIDE, 1]) {
    for (const { mesh, placements } of parts) {
      const box = ownBox(mesh);
      if (isEmpty(box) || (stride > 1 && placements.length < stride)) continue;
      const center = centerOf(box);
      const half = sub(box.max, center);
      for (let copy = 0; copy < placements.length; copy += stride) {
        if (liesWithin(bounds, rows, placements[copy], center, half)) continue;
        const placed = multiply(placement, placements[copy]);
        if (copy > 0 && !keepsBoxesTight(placed)) scanned += mesh.indices.length;
        bounds = union(
          bounds,
          copy === 0 || scanned < MOST_SCANNED ? meshBounds(mesh, placed) : transformBounds(placed, box),
        );
      }
    }
  }
  return bounds;
}
