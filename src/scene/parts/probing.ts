// Casts single rays at a mesh, triangle by triangle. It is for placing labels, which takes too few to earn a tree.
import { invert, transformPoint, transformVector, type Affine } from '../../math/matrix.ts';
import { cross, dot, sub, type Vec3 } from '../../math/vector.ts';
import type { Mesh } from '../model.ts';
import { cornerAt } from '../topology/edges.ts';

/** The t nearest to 0, of either sign and within `reach`, at which point + t direction lies on the placed mesh. */
export function nearestCrossing(
  mesh: Mesh,
  placement: Affine,
  point: Vec3,
  direction: Vec3,
  reach: number,
): number | undefined {
  const inverse = invert(placement);
  const [origin, heading] = [transformPoint(inverse, point), transformVector(inverse, direction)];
  let nearest: number | undefined;
  for (let corner = 0; corner < mesh.indices.length; corner += 3) {
    // Möller and Trumbore 1997.
    const a = cornerAt(mesh, corner);
    const toB = sub(cornerAt(mesh, corner + 1), a);
    const toC = sub(cornerAt(mesh, corner + 2), a);
    const offset = sub(origin, a);
    const p = cross(heading, toC);
    const volume = dot(toB, p);
    const u = dot(offset, p) / volume;
    if (!(u >= -1e-6 && u <= 1 + 1e-6)) continue;
    const q = cross(offset, toB);
    const [v, t] = [dot(heading, q) / volume, dot(toC, q) / volume];
    if (v >= -1e-6 && u + v <= 1 + 1e-6 && Math.abs(t) <= Math.abs(nearest ?? reach)) nearest = t;
  }
  return nearest;
}
