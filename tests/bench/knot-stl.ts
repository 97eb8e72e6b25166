// A trefoil knot as a binary STL, in any number of triangles.
import { add, addScaled, cross, normalize, sub, vec3, type Vec3 } from '../../src/math/vector.ts';
import { binaryStl } from '../support/formats/models.ts';

const TUBE_RADIUS = 0.45;

const centre = (t: number): Vec3 =>
  vec3(Math.sin(t) + 2 * Math.sin(2 * t), Math.cos(t) - 2 * Math.cos(2 * t), -Math.sin(3 * t));

/** Points around the tube, `along` of the way through the knot. */
function ring(along: number, sides: number): Vec3[] {
  const t = 2 * Math.PI * along;
  const [here, next] = [centre(t), centre(t + 1e-4)];
  const forward = normalize(sub(next, here));
  const side = normalize(cross(forward, add(here, next)));
  const up = cross(forward, side);
  return Array.from({ length: sides }, (_, index) => {
    const angle = (2 * Math.PI * index) / sides;
    return addScaled(addScaled(here, side, TUBE_RADIUS * Math.cos(angle)), up, TUBE_RADIUS * Math.sin(angle));
  });
}

/** The count is met to within a thousandth or so. */
export function knotStl(triangles: number): Uint8Array {
  const sides = Math.round(Math.sqrt(triangles / 20));
  const count = Math.round(triangles / 2 / sides);
  const rings = Array.from({ length: count }, (_, index) => ring(index / count, sides));
  const corners = new Float32Array(18 * count * sides);
  rings.forEach((near, index) => {
    const far = rings[(index + 1) % count];
    for (let a = 0; a < sides; a++) {
      const b = (a + 1) % sides;
      corners.set(
        [near[a], near[b], far[b], near[a], far[b], far[a]].flatMap(({ x, y, z }) => [x, y, z]),
        18 * (index * sides + a),
      );
    }
  });
  return binaryStl(corners);
}
