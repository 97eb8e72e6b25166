// The line segments in which a plane meets a mesh.
import { frameAround } from '../../math/frame.ts';
import { determinant, transformPoint, type Affine } from '../../math/matrix.ts';
import { dot, mix, vec2, type Vec2 } from '../../math/vector.ts';
import type { Mesh } from '../../scene/model.ts';
import { heightAbove, type Plane } from '../../scene/editing/sections.ts';
import { vertexOf } from './solids.ts';

/** In the coordinates of `frameAround(plane.normal)`. Seen from the side that is cut away, the solid is on its left. */
export interface Segment {
  readonly from: Vec2;
  readonly to: Vec2;
  /** The piece that it lies on, and a vertex of its triangle. */
  readonly piece: number;
  readonly vertex: number;
}

export interface Sliced {
  readonly piece: number;
  readonly mesh: Mesh;
  readonly placement: Affine;
  /** Triangles whose vertices have a 0 here are passed over. */
  readonly closed: Uint8Array;
  readonly insideOut: boolean;
}

export function slice({ piece, mesh, placement, closed, insideOut }: Sliced, plane: Plane): Segment[] {
  const { positions, indices } = mesh;
  const [x, y, z] = [placement.x, placement.y, placement.z].map((axis) => dot(axis, plane.normal));
  const base = heightAbove(plane, placement.translation);
  const heights = new Float64Array(positions.length / 3);
  for (let i = 0; i < heights.length; i++)
    heights[i] = x * positions[3 * i] + y * positions[3 * i + 1] + z * positions[3 * i + 2] + base;

  const { tangent, bitangent } = frameAround(plane.normal);
  /** Always from the lower end, so that both triangles on an edge get the very same point. */
  function crossing(below: number, above: number): Vec2 {
    const point = transformPoint(
      placement,
      mix(vertexOf(mesh, below), vertexOf(mesh, above), heights[below] / (heights[below] - heights[above])),
    );
    return vec2(dot(point, tangent), dot(point, bitangent));
  }

  const reversed = determinant(placement) < 0 !== insideOut;
  const segments: Segment[] = [];
  for (let at = 0; at + 2 < indices.length; at += 3) {
    const above =
      Number(heights[indices[at]] > 0) + Number(heights[indices[at + 1]] > 0) + Number(heights[indices[at + 2]] > 0);
    if (above === 0 || above === 3 || !closed[indices[at]]) continue;
    // One corner is alone on its side of the plane.
    const lone = [0, 1, 2].find((corner) => heights[indices[at + corner]] > 0 === (above === 1))!;
    const [vertex, next, last] = [0, 1, 2].map((step) => indices[at + ((lone + step) % 3)]);
    const [down, up] =
      above === 1 ? [crossing(next, vertex), crossing(last, vertex)] : [crossing(vertex, last), crossing(vertex, next)];
    if (Number.isFinite(down.x + down.y + up.x + up.y))
      segments.push({ from: reversed ? up : down, to: reversed ? down : up, piece, vertex });
  }
  return segments;
}
