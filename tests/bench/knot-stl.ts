// A trefoil knot as a binary STL, in any number of triangles.
import { add, addScaled, cross, normalize, sub, vec3, type Vec3 } from '../../src/math/vector.ts';

const TUBE_RADIUS = 0.45;
const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;

const centre = (t: number): Vec3 => vec3(Math.sin(t) + 2 * Math.sin(2 * t), Math.cos(t) - 2 * Math.cos(2 * t), -Math.sin(3 * t));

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
export function knotStl(triangles: number): Buffer {
  const sides = Math.round(Math.sqrt(triangles / 20));
  const rings = Array.from({ length: Math.round(triangles / 2 / sides) }, (_, index) => index).map((index, _, all) => ring(index / all.length, sides));
  const bytes = Buffer.alloc(HEADER_BYTES + 2 * rings.length * sides * TRIANGLE_BYTES);
  let offset = bytes.writeUInt32LE(2 * rings.length * sides, HEADER_BYTES - 4);
  rings.forEach((near, index) => {
    const far = rings[(index + 1) % rings.length];
    for (let a = 0; a < sides; a++) {
      const b = (a + 1) % sides;
      for (const corners of [[near[a], near[b], far[b]], [near[a], far[b], far[a]]]) {
        corners.flatMap(({ x, y, z }) => [x, y, z]).forEach((value, float) => bytes.writeFloatLE(value, offset + 12 + 4 * float));
        offset += TRIANGLE_BYTES;
      }
    }
  });
  return bytes;
}
