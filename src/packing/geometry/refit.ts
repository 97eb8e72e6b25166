// Fits the tree of a mesh at rest to one of its poses. The nodes keep their triangles and only the boxes move, which
// takes one pass.
import type { Mesh } from '../../scene/model.ts';
import { BOX_FLOATS } from '../../math/bvh.ts';
import { aroundOrigin, areaMeasure, type MeshTree } from './mesh-tree.ts';

/** The tree left out triangles that cannot be hit. In the pose, some may have opened up. */
function holdsAllOf({ bvh }: MeshTree, { positions, indices }: Mesh): boolean {
  const held = new Uint8Array(Math.floor(indices.length / 3));
  if (bvh?.order.length === held.length) return true;
  for (const triangle of bvh?.order ?? []) held[triangle] = 1;
  return held.every(
    (isHeld, i) =>
      isHeld || !(areaMeasure(positions, 3 * indices[3 * i], 3 * indices[3 * i + 1], 3 * indices[3 * i + 2]) > 0),
  );
}

/** Undefined if the pose needs a tree of its own. */
export function refitMeshTree(atRest: MeshTree, mesh: Mesh): MeshTree | undefined {
  const { positions, indices } = mesh;
  if (!atRest.bvh || indices !== atRest.mesh.indices || !holdsAllOf(atRest, mesh)) return undefined;
  const { nodeCount, first, count, order } = atRest.bvh;
  const boxes = new Float32Array(nodeCount * BOX_FLOATS);

  // Children come after their parents, so going backwards meets them first.
  for (let node = nodeCount - 1; node >= 0; node--) {
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let place = first[node]; place < first[node] + count[node]; place++) {
        for (let corner = 0; corner < 3; corner++) {
          const value = positions[3 * indices[3 * order[place] + corner] + axis];
          low = Math.min(low, value);
          high = Math.max(high, value);
        }
      }
      const child = first[node] * BOX_FLOATS + axis;
      boxes[node * BOX_FLOATS + axis] = count[node] > 0 ? low : Math.min(boxes[child], boxes[child + BOX_FLOATS]);
      boxes[node * BOX_FLOATS + axis + 3] =
        count[node] > 0 ? high : Math.max(boxes[child + 3], boxes[child + BOX_FLOATS + 3]);
    }
  }
  return boxes.subarray(0, BOX_FLOATS).every(Number.isFinite)
    ? { ...atRest, mesh, ...aroundOrigin({ ...atRest.bvh, boxes }) }
    : undefined;
}
