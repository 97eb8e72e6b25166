// Lays meshes out in the `geometry` and `vertices` buffers.
import { NONE, TRIANGLE, VERTEX_COLOR, VERTEX_NORMAL, VERTEX_TANGENT, VERTEX_UVS } from '../../kernels/layouts.ts';
import type { Slots } from '../../math/records.ts';
import type { Mesh } from '../../scene/model.ts';
import { SlotPlan } from '../slot-plan.ts';
import type { MeshTree } from './mesh-tree.ts';
import { reserveBvh, writeBvh } from './write-bvh.ts';

/** Where one mesh's data is. */
export interface MeshAddresses {
  readonly tree: number;
  readonly triangles: number;
  readonly normals: number;
  readonly uvs: number;
  readonly tangents: number;
  readonly colors: number;
}

export interface PackedMeshes {
  readonly geometry: Slots;
  readonly vertices: Slots;
  readonly addresses: ReadonlyMap<MeshTree, MeshAddresses>;
}

const CORNERS = [
  [TRIANGLE.offsets.a, TRIANGLE.offsets.indexA],
  [TRIANGLE.offsets.b, TRIANGLE.offsets.indexB],
  [TRIANGLE.offsets.c, TRIANGLE.offsets.indexC],
] as const;

function writeTriangles(
  { mesh: { positions, indices }, origin }: MeshTree,
  order: Uint32Array,
  geometry: Slots,
  slot: number,
): void {
  CORNERS.forEach(([position, index], corner) => {
    for (let place = 0; place < order.length; place++) {
      const at = 4 * (slot + place * TRIANGLE.slots);
      const vertex = indices[3 * order[place] + corner];
      geometry[at + position] = positions[3 * vertex] - origin.x;
      geometry[at + position + 1] = positions[3 * vertex + 1] - origin.y;
      geometry[at + position + 2] = positions[3 * vertex + 2] - origin.z;
      geometry[at + index] = vertex;
    }
  });
}

/** Each vertex has one slot of each attribute. What is not finite becomes 0. */
function writeAttribute(
  values: Float32Array | undefined,
  size: number,
  vertices: Slots,
  slot: number,
  offset: number,
): void {
  if (!values) return;
  for (let from = 0, at = 4 * slot + offset; from < values.length; from += size, at += 4) {
    for (let i = 0; i < size; i++) vertices[at + i] = Number.isFinite(values[from + i]) ? values[from + i] : 0;
  }
}

function writeAttributes(mesh: Mesh, vertices: Slots, at: MeshAddresses): void {
  writeAttribute(mesh.normals, 3, vertices, at.normals, VERTEX_NORMAL.offsets.normal);
  writeAttribute(mesh.uv0, 2, vertices, at.uvs, VERTEX_UVS.offsets.uv0);
  writeAttribute(mesh.uv1 ?? mesh.uv0, 2, vertices, at.uvs, VERTEX_UVS.offsets.uv1);
  writeAttribute(mesh.tangents, 4, vertices, at.tangents, VERTEX_TANGENT.offsets.tangent);
  writeAttribute(mesh.colors, 4, vertices, at.colors, VERTEX_COLOR.offsets.color);
}

export function packMeshes(trees: readonly MeshTree[]): PackedMeshes {
  const geometryPlan = new SlotPlan('triangles');
  const vertexPlan = new SlotPlan('vertices');
  const addresses = new Map<MeshTree, MeshAddresses>();
  const roots = trees.map(({ bvh }) => (bvh ? reserveBvh(bvh, geometryPlan) : NONE));
  for (const [index, tree] of trees.entries()) {
    if (!tree.bvh) continue;
    const { positions, normals, uv0, uv1, tangents, colors } = tree.mesh;
    const reserve = (attribute: Float32Array | undefined): number =>
      attribute ? vertexPlan.reserve(positions.length / 3) : NONE;
    addresses.set(tree, {
      tree: roots[index],
      triangles: geometryPlan.reserveList(tree.bvh.order.length * TRIANGLE.slots),
      normals: reserve(normals),
      uvs: reserve(uv0 ?? uv1),
      tangents: reserve(tangents),
      colors: reserve(colors),
    });
  }

  const geometry = geometryPlan.allocate();
  const vertices = vertexPlan.allocate();
  for (const [tree, at] of addresses) {
    writeBvh(tree.bvh!, geometry, at.tree);
    writeTriangles(tree, tree.bvh!.order, geometry, at.triangles);
    writeAttributes(tree.mesh, vertices, at);
  }
  return { geometry, vertices, addresses };
}
