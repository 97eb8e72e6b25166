// Displaces a mesh that is ready to render by a user's height map.
import { clamp } from '../../math/scalar.ts';
import { sum } from '../../math/statistics.ts';
import { length, mul, vec3, type Vec3 } from '../../math/vector.ts';
import type { Mesh } from '../../scene/model.ts';
import type { Displacement } from '../../scene/persistence/assets.ts';
import { areaVector } from '../../scene/topology/edges.ts';
import { Mesher } from '../meshing/mesher.ts';
import { checkLimit } from '../reading/limits.ts';
import { displaced, heightsOf, texelsUnder, type Relief } from './displace.ts';
import { levelsFor, selectionOf, trianglesAt, welded } from './refine.ts';
import { subdivided } from './subdivide.ts';

function scaled(values: Float32Array, { x, y, z }: Vec3): Float32Array {
  const factors = [x, y, z];
  return values.map((value, i) => value * factors[i % 3]);
}

const inverse = ({ x, y, z }: Vec3): Vec3 => vec3(1 / x, 1 / y, 1 / z);

const stretched = (mesh: Mesh, by: Vec3): Mesh => ({
  ...mesh,
  positions: scaled(mesh.positions, by),
  normals: mesh.normals && scaled(mesh.normals, inverse(by)),
});

function areaOf(mesh: Mesh): number {
  let twice = 0;
  for (let triangle = 0; 3 * triangle < mesh.indices.length; triangle++)
    twice += length(areaVector(mesh, triangle)) || 0;
  return twice / 2;
}

export function displacedMesh(given: Mesh, { texture, depth, stretch, triangles, placesOf }: Displacement): Mesh {
  // In metres, so that a shape which is scaled unevenly gets the same depth all over.
  const [mesh, shrink] = [stretched(given, stretch), inverse(stretch)];
  const { polygons, faces } = selectionOf(mesh);
  const map = { ...texture, uvName: '', scale: [depth] };
  const heightAt = heightsOf(map);
  const projected: Relief['projected'] =
    placesOf &&
    ((point, normal) =>
      sum(
        placesOf(mul(point, shrink), mul(normal, stretch)),
        ({ uv, weight }) => weight && weight * heightAt(uv.x, uv.y),
      ));
  const relief = { map, faces, uvSet: 0, projected };
  const [a, b, , d, e] = map.transform;
  const texels = placesOf
    ? areaOf(mesh) * Math.abs(a * e - b * d) * map.image.width * map.image.height
    : texelsUnder(polygons, polygons.uvs[0], relief);
  let level = clamp(levelsFor(texels, polygons) || 1, 1, 10);
  while (level > 1 && trianglesAt(polygons, level) > triangles) level--;
  checkLimit('triangles', trianglesAt(polygons, level));

  const fine = subdivided(welded(polygons), level, true);
  const moved = displaced(fine, [relief]);
  const {
    normals,
    uvs: [uv0, uv1],
    colors,
  } = moved;
  const mesher = new Mesher(moved, { normals, uv0, uv1, colors }, { spend() {} });
  const result = stretched(mesher.traced(fine.facesOf(faces)).mesh, shrink);
  const unit = result.normals!;
  for (let at = 0; at < unit.length; at += 3) {
    const size = Math.hypot(unit[at], unit[at + 1], unit[at + 2]) || 1;
    for (let axis = 0; axis < 3; axis++) unit[at + axis] /= size;
  }
  return result;
}
