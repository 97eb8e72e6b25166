// The exact bottom of a turned mesh, which its box only bounds.
import type { Affine } from '../../math/matrix.ts';
import { BOX_FLOATS } from '../../math/bvh.ts';
import type { MeshTree } from './mesh-tree.ts';

/**
 * The height of the placed mesh's lowest vertex, or `ceiling` if none is lower. Only nodes that reach below the best so
 * far are opened.
 */
export function lowestPoint(
  { mesh: { positions, indices }, origin, bvh }: MeshTree,
  placement: Affine,
  ceiling: number,
): number {
  const { boxes, first, count, order } = bvh!;
  const heightOf = (x: number, y: number, z: number): number =>
    x * placement.x.y + y * placement.y.y + z * placement.z.y + placement.translation.y;
  const [lowX, lowY, lowZ] = [placement.x, placement.y, placement.z].map((column, axis) =>
    column.y < 0 ? axis + 3 : axis,
  );
  const bottomOf = (node: number): number =>
    heightOf(boxes[node * BOX_FLOATS + lowX], boxes[node * BOX_FLOATS + lowY], boxes[node * BOX_FLOATS + lowZ]);

  let lowest = ceiling;
  const pending = [0];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (bottomOf(node) >= lowest) continue;
    const start = first[node];
    if (count[node] === 0)
      pending.push(...(bottomOf(start) < bottomOf(start + 1) ? [start + 1, start] : [start, start + 1]));
    for (let corner = 0; corner < 3 * count[node]; corner++) {
      const at = 3 * indices[3 * order[start + Math.floor(corner / 3)] + (corner % 3)];
      lowest = Math.min(
        lowest,
        heightOf(positions[at] - origin.x, positions[at + 1] - origin.y, positions[at + 2] - origin.z),
      );
    }
  }
  return lowest;
}
