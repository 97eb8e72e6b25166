// Faces with any number of corners, and how each is cut into triangles.
import earcut from 'earcut';
import { abs, cross, dot, sub, vec3, type Vec3 } from '../../math/vector.ts';

export interface Polygons {
  readonly positions: Float32Array;
  /** The position of each corner, face after face. */
  readonly corners: Int32Array;
  /** Where each face's corners start, and last of all where they end. */
  readonly starts: Int32Array;
}

const AXES = ['x', 'y', 'z'] as const;

export function pointAt({ positions, corners }: Polygons, corner: number): Vec3 {
  const at = 3 * corners[corner];
  return vec3(positions[at], positions[at + 1], positions[at + 2]);
}

/** Twice the area long. This is Newell's normal, which holds for faces that are concave or not quite flat. */
export function faceNormal(polygons: Polygons, face: number): Vec3 {
  const first = pointAt(polygons, polygons.starts[face]);
  let [x, y, z] = [0, 0, 0];
  for (let corner = polygons.starts[face] + 2; corner < polygons.starts[face + 1]; corner++) {
    const part = cross(sub(pointAt(polygons, corner - 1), first), sub(pointAt(polygons, corner), first));
    x += part.x;
    y += part.y;
    z += part.z;
  }
  return vec3(x, y, z);
}

/** Whether every triangle of a fan from the first corner has an area and faces the right way. */
function canFan(polygons: Polygons, face: number, normal: Vec3): boolean {
  const first = pointAt(polygons, polygons.starts[face]);
  for (let corner = polygons.starts[face] + 2; corner < polygons.starts[face + 1]; corner++) {
    if (!(dot(cross(sub(pointAt(polygons, corner - 1), first), sub(pointAt(polygons, corner), first)), normal) > 0))
      return false;
  }
  return true;
}

/** The face as seen along the axis nearest its normal, counter-clockwise. */
function flattened(polygons: Polygons, face: number, normal: Vec3): number[] {
  const size = abs(normal);
  const nearest = size.x > size.y && size.x > size.z ? 0 : size.y > size.z ? 1 : 2;
  const [w, u, v] = [0, 1, 2].map((step) => AXES[(nearest + step) % 3]);
  const flat: number[] = [];
  for (let corner = polygons.starts[face]; corner < polygons.starts[face + 1]; corner++) {
    const point = pointAt(polygons, corner);
    flat.push(point[u] * Math.sign(normal[w]), point[v]);
  }
  return flat;
}

/** Gives `emit` the corners of the face's triangles: always n - 2 of them for n corners, wound as the face is. */
export function triangulate(polygons: Polygons, face: number, emit: (corner: number) => void): void {
  const start = polygons.starts[face];
  const count = polygons.starts[face + 1] - start;
  const normal = count > 3 ? faceNormal(polygons, face) : undefined;
  if (!normal || !(dot(normal, normal) > 0) || canFan(polygons, face, normal)) {
    for (let i = 2; i < count; i++) {
      emit(start);
      emit(start + i - 1);
      emit(start + i);
    }
    return;
  }
  // Ear clipping drops corners that lie on a straight edge or on one another. Empty triangles stand in for those.
  const ears = earcut(flattened(polygons, face, normal));
  for (let i = 0; i < 3 * (count - 2); i++) emit(start + (ears[i] ?? 0));
}

/** Calls `visit` with each corner, the next one of its face, and that face. */
export function forEachCorner(
  { starts }: Pick<Polygons, 'starts'>,
  visit: (corner: number, next: number, face: number) => void,
): void {
  for (let face = 0; face < starts.length - 1; face++) {
    const [start, end] = [starts[face], starts[face + 1]];
    for (let corner = start; corner < end; corner++) visit(corner, corner + 1 < end ? corner + 1 : start, face);
  }
}
