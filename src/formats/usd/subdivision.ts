// What a Mesh prim says of its subdivision surface.
import { forEachCorner, type Polygons } from '../meshing/polygons.ts';
import type { Reading } from '../reading/reading.ts';
import type { Subdivision } from '../source/polygon-mesh.ts';
import type { Prim } from './prim.ts';

export const SUBDIVISION_ATTRIBUTES = [
  'subdivisionScheme',
  'interpolateBoundary',
  'faceVaryingLinearInterpolation',
  'creaseIndices',
  'creaseLengths',
  'creaseSharpnesses',
  'cornerIndices',
  'cornerSharpnesses',
];

/** Creases are runs of points, with one sharpness for each run or for each of its edges. */
function creasesOf(prim: Prim, polygons: Polygons): Float32Array | undefined {
  const [points, lengths, sharpnesses] = ['Indices', 'Lengths', 'Sharpnesses'].map((name) =>
    prim.numbers(`crease${name}`),
  );
  if (!points?.length || !lengths || !sharpnesses) return undefined;
  const keyOf = (a: number, b: number): number => Math.min(a, b) * polygons.positions.length + Math.max(a, b);
  const edges = new Map<number, number>();
  let [start, edge] = [0, 0];
  lengths.forEach((length, run) => {
    for (let at = start + 1; at < Math.min(start + length, points.length); at++)
      edges.set(keyOf(points[at - 1], points[at]), sharpnesses[sharpnesses.length === lengths.length ? run : edge++]);
    start += Math.max(length, 0);
  });
  const { corners } = polygons;
  const creases = new Float32Array(corners.length);
  forEachCorner(polygons, (corner, next) => (creases[corner] = edges.get(keyOf(corners[corner], corners[next])) ?? 0));
  return creases;
}

export function subdivisionOf(prim: Prim, polygons: Polygons, hasNormals: boolean, reading: Reading): Subdivision {
  const scheme = prim.text('subdivisionScheme');
  if (scheme === 'loop') reading.warn('Loop subdivision surfaces are divided as Catmull-Clark ones.');
  // Catmull-Clark is the default, but converters that write normals or triangles leave it there without meaning it.
  const faces = polygons.starts.length - 1;
  const isCage = !hasNormals && faces > 1 && polygons.corners.length > 3 * faces;
  const [corners, sharpnesses] = [prim.numbers('cornerIndices'), prim.numbers('cornerSharpnesses')];
  const peaks = corners && sharpnesses && new Float32Array(polygons.positions.length / 3);
  if (peaks) corners.forEach((point, i) => (peaks[point] = sharpnesses[i]));
  return {
    isAskedFor: scheme === undefined ? isCage : scheme === 'catmullClark' || scheme === 'loop',
    creases: creasesOf(prim, polygons),
    peaks,
    roundsCorners: prim.text('interpolateBoundary') === 'edgeOnly',
    hasLinearUvs: prim.text('faceVaryingLinearInterpolation') === 'all',
  };
}
