// Sorts a mesh's sharp edges into a grid, so that a kernel finds those near a point at once.
import { EDGE_GRID, SHARP_EDGE } from '../../kernels/dressing/layout.ts';
import { kept } from '../../math/kept.ts';
import { write, type Slots } from '../../math/records.ts';
import { clamp, saturate } from '../../math/scalar.ts';
import {
  add,
  addScaled,
  dot,
  length,
  maxComponent,
  mul,
  normalize,
  scale,
  sub,
  vec3,
  type Vec3,
} from '../../math/vector.ts';
import type { Mesh } from '../../scene/model.ts';
import { sharpEdgesOf, type SharpEdge } from '../../scene/topology/sharp-edges.ts';
import type { MeshTree } from '../geometry/mesh-tree.ts';

const CELLS_AN_EDGE = 24;
const MOST_CELLS = 2 ** 19;

const edgesOfMesh = new WeakMap<Mesh, SharpEdge[]>();
const grids = new WeakMap<MeshTree, Map<string, Slots | undefined>>();
/** A slider passes through many radii, and a mesh may stand at several scales. */
const GRIDS_KEPT = 8;

function cellSizeFor(extent: Vec3, edges: number, reach: number): number {
  const wanted = Math.min(CELLS_AN_EDGE * edges, MOST_CELLS);
  let size = maxComponent(extent);
  const cells = (side: number): number =>
    [extent.x, extent.y, extent.z].reduce((all, x) => all * Math.ceil(x / side || 1), 1);
  while (cells(0.8 * size) <= wanted && 0.8 * size >= reach) size *= 0.8;
  return size;
}

/** Edges are in the grid's coordinates. Each is walked in steps of a cell, and listed in the cells within its reach. */
function listsOf(edges: readonly SharpEdge[], counts: Vec3, size: number, reach: number): Map<number, number[]> {
  const lists = new Map<number, number[]>();
  const [margin, farthest] = [reach + size / 2, reach + (size * Math.sqrt(3)) / 2];
  const cellOf = (coordinate: number, count: number): number => clamp(Math.floor(coordinate / size), 0, count - 1);
  edges.forEach(({ start, span }, edge) => {
    const steps = Math.ceil(length(span) / size);
    for (let step = 0; step < steps; step++) {
      const at = addScaled(start, span, (step + 0.5) / steps);
      for (let z = cellOf(at.z - margin, counts.z); z <= cellOf(at.z + margin, counts.z); z++)
        for (let y = cellOf(at.y - margin, counts.y); y <= cellOf(at.y + margin, counts.y); y++)
          for (let x = cellOf(at.x - margin, counts.x); x <= cellOf(at.x + margin, counts.x); x++) {
            const offset = sub(scale(vec3(x + 0.5, y + 0.5, z + 0.5), size), start);
            if (length(addScaled(offset, span, -saturate(dot(offset, span) / dot(span, span)))) > farthest) continue;
            const list = kept(lists, x + counts.x * (y + counts.y * z), () => []);
            if (list.at(-1) !== edge) list.push(edge);
          }
    }
  });
  return lists;
}

function buildGrid({ mesh, bounds, origin }: MeshTree, stretch: Vec3, reach: number): Slots | undefined {
  const shrink = vec3(1 / stretch.x, 1 / stretch.y, 1 / stretch.z);
  const corner = add(bounds.min, origin);
  const edges = kept(edgesOfMesh, mesh, () => sharpEdgesOf(mesh)).map(({ start, span, left, right }) => ({
    start: mul(sub(start, corner), stretch),
    span: mul(span, stretch),
    left: normalize(mul(left, shrink)),
    right: normalize(mul(right, shrink)),
  }));
  if (edges.length === 0) return undefined;
  const extent = mul(sub(bounds.max, bounds.min), stretch);
  const size = cellSizeFor(extent, edges.length, reach);
  const [x, y, z] = [extent.x, extent.y, extent.z].map((side) => Math.ceil(side / size || 1));
  const [counts, cells] = [vec3(x, y, z), x * y * z];
  const lists = listsOf(edges, counts, size, reach);

  const firstList = EDGE_GRID.slots + edges.length * SHARP_EDGE.slots;
  const entries = [...lists.values()].reduce((sum, list) => sum + list.length, cells + 1);
  const grid = new Float32Array(4 * (firstList + Math.ceil(entries / 4)));
  const shift = scale(mul(bounds.min, stretch), -1);
  write(EDGE_GRID, grid, 0, {
    stretch,
    cellsPerUnit: 1 / size,
    shift,
    counts,
    edges: EDGE_GRID.slots,
    lists: firstList,
  });
  edges.forEach((edge, index) => write(SHARP_EDGE, grid, EDGE_GRID.slots + index * SHARP_EDGE.slots, edge));
  const floats = grid.subarray(4 * firstList);
  for (let cell = 0, next = cells + 1; cell <= cells; cell++) {
    floats[cell] = next;
    for (const edge of lists.get(cell) ?? []) floats[next++] = edge;
  }
  return grid;
}

/** `stretch` undoes an uneven scale, and `radius` is in the units that it gives. Undefined if no edge is sharp. */
export function edgeGridOf(tree: MeshTree, stretch: Vec3, radius: number): Slots | undefined {
  const reach = 2 ** (Math.ceil(2 * Math.log2(radius)) / 2);
  const known = kept(grids, tree, () => new Map<string, Slots | undefined>());
  if (known.size > GRIDS_KEPT) known.clear();
  const key = [stretch.x, stretch.y, stretch.z, reach].map((value) => value.toPrecision(4)).join();
  return kept(known, key, () => buildGrid(tree, stretch, reach));
}
