// Moves the points of a finely diced mesh along their normals, by height maps. Each point moves once, by the mean of
// what its faces ask, so no crack opens at a seam, at a hard edge or between materials.
import { fract, lerp } from '../../math/scalar.ts';
import { linearOf } from '../../math/srgb.ts';
import { vec3, type Vec3 } from '../../math/vector.ts';
import type { Channel } from '../meshing/mesher.ts';
import type { Polygons } from '../meshing/polygons.ts';
import type { SourceMap } from '../source/material.ts';
import type { PolygonMesh } from '../source/polygon-mesh.ts';
import { creasedNormals, type Subdivided } from './subdivide.ts';

/** The faces of the cage that one map displaces, and their UV set. */
export interface Relief {
  readonly map: SourceMap;
  readonly faces: Int32Array;
  readonly uvSet: number;
  /** The height at a point, for a map that covers all of the mesh and does not go by UVs. */
  readonly projected?: (point: Vec3, normal: Vec3) => number;
}

function wrapped(texel: number, length: number, mode: SourceMap['wrapU']): number {
  if (mode === 'repeat') return ((texel % length) + length) % length;
  if (mode !== 'mirror') return Math.min(Math.max(texel, 0), length - 1);
  const folded = wrapped(texel, 2 * length, 'repeat');
  return Math.min(folded, 2 * length - 1 - folded);
}

/** Bilinear, in the mesh's units. */
export function heightsOf(map: SourceMap): (u: number, v: number) => number {
  const { image, transform, channels: [channel] = [0], scale: [gain] = [1], bias: [base] = [0] } = map;
  const [a, b, c, d, e, f] = transform;
  const levels = channel === 0 ? image.levels : undefined;
  const { width, height } = levels ?? image;
  const texel = (x: number, y: number): number => {
    const at = wrapped(y, height, map.wrapV) * width + wrapped(x, width, map.wrapU);
    const stored = levels ? levels.data[at] : image.data[4 * at + channel] / 255;
    return map.isSrgb ? linearOf(stored) : stored;
  };
  return (u, v) => {
    const x = (a * u + b * v + c) * width - 0.5;
    const y = (d * u + e * v + f) * height - 0.5;
    const row = (at: number): number => lerp(texel(Math.floor(x), at), texel(Math.floor(x) + 1, at), fract(x));
    return base + gain * lerp(row(Math.floor(y)), row(Math.floor(y) + 1), fract(y)) || 0;
  };
}

/** How many of the map's texels some faces cover. */
export function texelsUnder({ starts }: Polygons, { values, corners }: Channel, { map, faces }: Relief): number {
  const at = (corner: number, k: number): number => values[2 * corners[corner] + k] ?? 0;
  let area = 0;
  for (const face of faces) {
    let twice = 0;
    for (let corner = starts[face], before = starts[face + 1] - 1; corner < starts[face + 1]; before = corner++)
      twice += at(before, 0) * at(corner, 1) - at(corner, 0) * at(before, 1);
    area += Math.abs(twice) / 2 || 0;
  }
  const [a, b, , d, e] = map.transform;
  return area * Math.abs(a * e - b * d) * map.image.width * map.image.height;
}

export function displaced({ polygons, edges, facesOf }: Subdivided, reliefs: readonly Relief[]): PolygonMesh {
  const { corners, normals, uvs } = polygons;
  const count = polygons.positions.length / 3;
  const [heights, uses, directions] = [new Float32Array(count), new Uint32Array(count), new Float32Array(3 * count)];
  corners.forEach((point, corner) => {
    uses[point]++;
    const at = 3 * normals!.corners[corner];
    const length = Math.hypot(normals!.values[at], normals!.values[at + 1], normals!.values[at + 2]) || 1;
    for (let axis = 0; axis < 3; axis++) directions[3 * point + axis] += normals!.values[at + axis] / length;
  });
  const vectorAt = (values: Float32Array, point: number): Vec3 =>
    vec3(values[3 * point], values[3 * point + 1], values[3 * point + 2]);
  for (const { map, faces, uvSet, projected } of reliefs) {
    if (projected) {
      uses.forEach((times, point) => {
        if (times > 0)
          heights[point] = times * projected(vectorAt(polygons.positions, point), vectorAt(directions, point)) || 0;
      });
      continue;
    }
    const [heightAt, uv] = [heightsOf(map), uvs[uvSet]];
    for (const face of facesOf(faces)) {
      for (let corner = 4 * face; corner < 4 * face + 4; corner++)
        heights[corners[corner]] += heightAt(uv.values[2 * uv.corners[corner]], uv.values[2 * uv.corners[corner] + 1]);
    }
  }
  const positions = polygons.positions.slice();
  heights.forEach((sum, point) => {
    const length = Math.hypot(directions[3 * point], directions[3 * point + 1], directions[3 * point + 2]);
    if (!(length > 0)) return;
    for (let at = 3 * point; at < 3 * point + 3; at++) positions[at] += (directions[at] / length) * (sum / uses[point]);
  });
  return { ...polygons, positions, normals: creasedNormals({ ...polygons, positions }, edges) };
}
