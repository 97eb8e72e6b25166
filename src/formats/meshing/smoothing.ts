// Normals for OBJ faces that have none but belong to a smoothing group.
import { clamp } from '../../math/scalar.ts';
import { dot, normalize, sub } from '../../math/vector.ts';
import { reversedTriangles } from '../../scene/topology/winding.ts';
import { IntegerList } from './lists.ts';
import { NONE, type Channel } from './mesher.ts';
import { faceNormal, pointAt, type Polygons } from './polygons.ts';

function angleAt(polygons: Polygons, face: number, corner: number): number {
  const [start, end] = [polygons.starts[face], polygons.starts[face + 1]];
  const point = pointAt(polygons, corner);
  const before = sub(pointAt(polygons, corner === start ? end - 1 : corner - 1), point);
  const after = sub(pointAt(polygons, corner === end - 1 ? start : corner + 1), point);
  return Math.acos(clamp(dot(normalize(before), normalize(after)), -1, 1));
}

/**
 * Gives each corner that needs one the index of a new normal: one for each position and group. Returns the new total.
 */
function assignNormals(
  { positions, corners, starts }: Polygons,
  groups: Int32Array,
  normalCorners: Int32Array,
  given: number,
): number {
  const newest = new Int32Array(positions.length / 3).fill(NONE);
  const [groupOf, older] = [new IntegerList(), new IntegerList()];
  groups.forEach((group, face) => {
    for (let corner = starts[face]; group !== 0 && corner < starts[face + 1]; corner++) {
      if (normalCorners[corner] !== NONE) continue;
      let normal = newest[corners[corner]];
      while (normal !== NONE && groupOf.at(normal) !== group) normal = older.at(normal);
      if (normal === NONE) {
        older.push(newest[corners[corner]]);
        groupOf.push(group);
        normal = newest[corners[corner]] = groupOf.length - 1;
      }
      normalCorners[corner] = given + normal;
    }
  });
  return given + groupOf.length;
}

const needsNormals = (groups: Int32Array, file: Channel | undefined): boolean =>
  groups.some(Boolean) && file?.corners.includes(NONE) !== false;

/**
 * Turns over, in place, the faces without normals that are wound against their neighbours: averaged, their normals
 * would cancel.
 */
export function mendWinding(
  { positions, corners, starts }: Polygons,
  groups: Int32Array,
  file: Channel | undefined,
  uvs: Channel | undefined,
): void {
  if (!needsNormals(groups, file)) return;
  const fans = new IntegerList();
  const fanStarts = groups.map((_, face) => {
    const [start, end, first] = [starts[face], starts[face + 1], fans.length / 3];
    if (end - start < 3 || (file && file.corners[start] !== NONE)) return NONE;
    for (let corner = start + 2; corner < end; corner++)
      for (const each of [start, corner - 1, corner]) fans.push(corners[each]);
    return first;
  });
  const reversed = reversedTriangles({ positions, indices: new Uint32Array(fans.values.buffer, 0, fans.length) });
  fanStarts.forEach((triangle, face) => {
    if (triangle === NONE || !reversed?.[triangle]) return;
    // The first corner stays first, so the face is cut along the same diagonals.
    for (const list of [corners, uvs?.corners, file?.corners])
      list?.subarray(starts[face] + 1, starts[face + 1]).reverse();
  });
}

/**
 * The file's normals with the missing ones added. Faces count by their angle at the vertex (Thürmer and Wüthrich 1998).
 */
export function withSmoothNormals(
  polygons: Polygons,
  groups: Int32Array,
  file: Channel | undefined,
): Channel | undefined {
  if (!needsNormals(groups, file)) return file;
  const given = (file?.values.length ?? 0) / 3;
  const corners = file?.corners ?? new Int32Array(polygons.corners.length).fill(NONE);
  const values = new Float32Array(3 * assignNormals(polygons, groups, corners, given));
  if (file) values.set(file.values);

  for (let face = 0; face < groups.length; face++) {
    const { x, y, z } = normalize(faceNormal(polygons, face));
    if (!Number.isFinite(x + y + z)) continue;
    for (let corner = polygons.starts[face]; corner < polygons.starts[face + 1]; corner++) {
      if (corners[corner] < given) continue;
      const angle = angleAt(polygons, face, corner);
      values[3 * corners[corner]] += angle * x;
      values[3 * corners[corner] + 1] += angle * y;
      values[3 * corners[corner] + 2] += angle * z;
    }
  }
  return { values, corners };
}
