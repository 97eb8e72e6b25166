// Normals for a meshed solid. The importer's are means of the triangles of each face, so in a mirror they ripple, and
// crease at every seam.
import { clamp } from '../../math/scalar.ts';
import { add, addScaled, cross, dot, length, normalize, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { quadricNormals } from './quadric.ts';

/** One face's triangles. No two faces share a vertex. */
export interface FaceMesh {
  readonly points: readonly Vec3[];
  readonly indices: readonly number[];
}

interface FaceNormals {
  readonly normals: readonly Vec3[];
  readonly isExact: boolean;
}

/** Triangles count by their angle at the vertex. A vertex of only empty triangles gets zero. */
export function meanNormals({ points, indices }: FaceMesh): Vec3[] {
  const sums = points.map(() => ZERO);
  for (let corner = 0; corner < indices.length; corner++) {
    const first = corner - (corner % 3);
    const vertex = indices[corner];
    const a = sub(points[indices[first + ((corner + 1) % 3)]], points[vertex]);
    const b = sub(points[indices[first + ((corner + 2) % 3)]], points[vertex]);
    const area = cross(a, b);
    const sides = length(a) * length(b);
    if (length(area) > 1e-9 * sides)
      sums[vertex] = addScaled(sums[vertex], area, Math.acos(clamp(dot(a, b) / sides, -1, 1)) / length(area));
  }
  return sums.map((sum) => (length(sum) > 0 ? normalize(sum) : ZERO));
}

function faceNormals(face: FaceMesh, angle: number): FaceNormals {
  const means = meanNormals(face);
  const some = means.find((normal) => normal !== ZERO) ?? vec3(0, 0, 1);
  const rough = means.map((normal) => (normal === ZERO ? some : normal));
  if (rough.every((normal) => dot(normal, some) > 1 - 1e-9)) return { normals: rough, isExact: true };
  const exact = quadricNormals(face.points, rough, 2 * angle);
  return { normals: exact ?? rough, isExact: exact !== undefined };
}

/** Equal for vertices at one place. */
const keyOf = ({ x, y, z }: Vec3): number => Math.fround(x) + Math.PI * Math.fround(y) + Math.E * Math.fround(z);

/** The normals of each face's vertices. `angle` is the most that the surface turns across one triangle, in radians. */
export function solidNormals(faces: readonly FaceMesh[], angle: number): (readonly Vec3[])[] {
  const found = faces.map((face) => faceNormals(face, angle));
  if (found.every(({ isExact }) => isExact)) return found.map(({ normals }) => normals);

  const atPlace = new Map<number, { normal: Vec3; isExact: boolean }[]>();
  found.forEach(({ normals, isExact }, face) =>
    normals.forEach((normal, vertex) => {
      const key = keyOf(faces[face].points[vertex]);
      if (!atPlace.has(key)) atPlace.set(key, []);
      atPlace.get(key)!.push({ normal, isExact });
    }),
  );
  // Where a free-form face runs smoothly into another, or into itself, both sides get one normal: an exact one, if
  // there is one.
  return found.map(({ normals, isExact }, face) =>
    isExact
      ? normals
      : normals.map((own, vertex) => {
          const alike = atPlace
            .get(keyOf(faces[face].points[vertex]))!
            .filter(({ normal }) => dot(normal, own) > Math.cos(angle));
          return (
            alike.find((other) => other.isExact)?.normal ??
            normalize(alike.reduce((sum, { normal }) => add(sum, normal), ZERO))
          );
        }),
  );
}
