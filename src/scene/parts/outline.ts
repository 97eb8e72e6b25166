// The outline of some parts as a camera sees them, whatever stands in front: their triangles are filled into a mask,
// and its border is followed.
import type { Camera } from '../../camera/camera.ts';
import { viewportOf } from '../../camera/viewport.ts';
import { invert, multiply, transformPoint, transformVector, type Affine } from '../../math/matrix.ts';
import type { Size } from '../../math/size.ts';
import { vec2, type Vec2 } from '../../math/vector.ts';
import type { Mesh, Part } from '../model.ts';

/** More than this would keep the worker from the next edit. */
const MOST_TRIANGLES = 3e6;

interface Lens {
  /** Where the camera's axis is in the picture. */
  readonly axis: Vec2;
  /** For a parallel projection, the depth that sets its scale. */
  readonly range: number | undefined;
}

/** Across, down and depth for each vertex. The map takes them to the viewport's own axes: q_x, q_y and t_n. */
function projected({ positions: p }: Mesh, { x, y, z, translation: t }: Affine, { axis, range }: Lens): Float32Array {
  const places = new Float32Array(p.length);
  for (let i = 0; i < p.length; i += 3) {
    const depth = x.z * p[i] + y.z * p[i + 1] + z.z * p[i + 2] + t.z;
    places[i] = axis.x + (x.x * p[i] + y.x * p[i + 1] + z.x * p[i + 2] + t.x) / (range ?? depth);
    places[i + 1] = axis.y - (x.y * p[i] + y.y * p[i + 1] + z.y * p[i + 2] + t.y) / (range ?? depth);
    places[i + 2] = depth;
  }
  return places;
}

/** Row by row. A triangle that reaches behind the eye is left out. */
function fill(mask: Uint8Array, { width, height }: Size, p: Float32Array, indices: Uint32Array): void {
  for (let first = 0; first < indices.length; first += 3) {
    const [a, b, c] = [3 * indices[first], 3 * indices[first + 1], 3 * indices[first + 2]];
    if (!(Math.min(p[a + 2], p[b + 2], p[c + 2]) > 0)) continue;
    const last = Math.min(Math.max(p[a + 1], p[b + 1], p[c + 1]), height - 1);
    for (let y = Math.max(Math.ceil(Math.min(p[a + 1], p[b + 1], p[c + 1])), 0); y <= last; y++) {
      let [left, right] = [Infinity, -Infinity];
      for (let side = 0, from = c, to = a; side < 3; side++, from = to, to = side === 1 ? b : c) {
        const along = (y - p[from + 1]) / (p[to + 1] - p[from + 1]);
        if (!(along >= 0 && along <= 1)) continue;
        const x = p[from] + along * (p[to] - p[from]);
        [left, right] = [Math.min(left, x), Math.max(right, x)];
      }
      const [start, end] = [Math.max(Math.ceil(left), 0), Math.min(Math.floor(right) + 1, width)];
      if (start < end) mask.fill(1, y * width + start, y * width + end);
    }
  }
}

/** Marching squares. */
function borderOf(mask: Uint8Array, { width, height }: Size): string {
  const lines: string[] = [];
  for (let y = 0; y < height - 1; y++) {
    for (let x = 0, at = y * width; x < width - 1; x++, at++) {
      const [a, b, c, d] = [mask[at], mask[at + 1], mask[at + width + 1], mask[at + width]];
      if (a === b && b === c && c === d) continue;
      const ends = [
        a !== b && `${x + 0.5} ${y}`,
        b !== c && `${x + 1} ${y + 0.5}`,
        c !== d && `${x + 0.5} ${y + 1}`,
        d !== a && `${x} ${y + 0.5}`,
      ].filter(Boolean);
      for (let end = 0; end < ends.length; end += 2) lines.push(`M${ends[end]}L${ends[end + 1]}`);
    }
  }
  return lines.join('');
}

/** An SVG path, in pixels from the top left. Undefined for a panorama, or for too many triangles. */
export function outlineOf(
  parts: readonly Pick<Part, 'mesh' | 'placements'>[],
  placement: Affine,
  camera: Camera,
  size: Size,
): string | undefined {
  const triangles = parts.reduce((sum, { mesh, placements }) => sum + (mesh.indices.length / 3) * placements.length, 0);
  if (camera.projection === 'panorama' || triangles > MOST_TRIANGLES) return undefined;
  const { qx, qy, tn, p1m } = viewportOf(camera, size.width, size.height);
  const fromWorld = invert({ x: qx, y: qy, z: tn, translation: camera.eye });
  const corner = transformVector(fromWorld, p1m);
  const range = camera.projection === 'orthographic' ? transformPoint(fromWorld, camera.target).z : undefined;
  const lens = { axis: vec2(0.5 - corner.x, size.height - 0.5 + corner.y), range };
  const toView = multiply(fromWorld, placement);
  const mask = new Uint8Array(size.width * size.height);
  for (const { mesh, placements } of parts)
    for (const copy of placements) fill(mask, size, projected(mesh, multiply(toView, copy), lens), mesh.indices);
  return borderOf(mask, size);
}
