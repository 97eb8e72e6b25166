// Writes what dressed instances need: their way into rest space, their decals and their meshes' sharp edges.
import { DECAL, DRESSING } from '../../kernels/dressing/layout.ts';
import type { Feature } from '../../kernels/features.ts';
import { centerOf, transformBounds } from '../../math/bounds.ts';
import { kept } from '../../math/kept.ts';
import { invert, meanScale, multiply, type Affine } from '../../math/matrix.ts';
import { write, type Slots } from '../../math/records.ts';
import { length, maxComponent, mul, normalize, scale, sub, vec3, type Vec3 } from '../../math/vector.ts';
import { ownBox } from '../../scene/meshes/model-bounds.ts';
import type { Arrangement, Batch } from '../geometry/arrangement.ts';
import type { SlotPlan } from '../slot-plan.ts';
import type { Dressing } from './dresser.ts';
import { edgeGridOf } from './edge-grid.ts';

export interface PlannedDressing {
  readonly features: readonly Feature[];
  /** An instance's `dressing`. */
  addressOf(batch: Batch, copy: number): number;
  write(tables: Slots): void;
}

/** A fillet cannot be much of its part. Past this share, it would also cost every edge of the part at every point. */
const LARGEST_RADIUS = 0.12;

function radiusOf({ mesh, edgeRadius }: Dressing, toRest: Affine): number {
  const { min, max } = ownBox(mesh);
  const lengths = vec3(length(toRest.x), length(toRest.y), length(toRest.z));
  return Math.min(edgeRadius, LARGEST_RADIUS * maxComponent(mul(sub(max, min), lengths))) / meanScale(toRest);
}

/** Copies are taken to be stretched as the first is. The grid reaches far enough for the smallest. */
function gridFor({ tree, count }: Batch, dressing: Dressing): Slots | undefined {
  if (dressing.edgeRadius === 0) return undefined;
  const { toRest } = dressing.placeOf(0);
  const stretch = scale(vec3(length(toRest.x), length(toRest.y), length(toRest.z)), 1 / meanScale(toRest));
  let radius = 0;
  for (let copy = 0; copy < count; copy++) radius = Math.max(radius, radiusOf(dressing, dressing.placeOf(copy).toRest));
  return edgeGridOf(tree, stretch, radius);
}

function recordOf(dressing: Dressing, copy: number, origin: Vec3) {
  const { toWorld, toRest } = dressing.placeOf(copy);
  const restToWorld = multiply(toWorld, invert(toRest));
  const box = transformBounds(toRest, ownBox(dressing.mesh));
  return {
    axisX: normalize(restToWorld.x),
    axisY: normalize(restToWorld.y),
    axisZ: normalize(restToWorld.z),
    metersPerUnit: 1 / meanScale(restToWorld),
    origin: sub(restToWorld.translation, origin),
    center: centerOf(box),
    halfSize: sub(box.max, centerOf(box)),
    edgeRadius: radiusOf(dressing, toRest),
    decalCount: dressing.decals.length,
  };
}

export function planDressing(
  { batches, origin }: Arrangement,
  dressingOf: (batch: Batch) => Dressing | undefined,
  materialSlots: readonly number[],
  plan: SlotPlan,
): PlannedDressing {
  const grids = new Map<Slots, number>();
  const planned = new Map<Batch, { dressing: Dressing; records: number; decals: number; edgeGrid: number }>();
  for (const batch of batches) {
    const dressing = dressingOf(batch);
    if (!dressing) continue;
    const grid = gridFor(batch, dressing);
    planned.set(batch, {
      dressing,
      records: plan.reserve(batch.count * DRESSING.slots),
      decals: plan.reserve(dressing.decals.length * DECAL.slots),
      edgeGrid: grid ? kept(grids, grid, () => plan.reserve(grid.length / 4)) : 0,
    });
  }
  return {
    features: grids.size > 0 ? ['roundedEdges'] : [],
    addressOf: (batch, copy) => (planned.has(batch) ? planned.get(batch)!.records + copy * DRESSING.slots : 0),
    write(tables) {
      for (const [grid, address] of grids) tables.set(grid, 4 * address);
      for (const [{ count }, { dressing, records, decals, edgeGrid }] of planned) {
        for (let copy = 0; copy < count; copy++)
          write(DRESSING, tables, records + copy * DRESSING.slots, {
            ...recordOf(dressing, copy, origin),
            decals,
            edgeGrid,
          });
        dressing.decals.forEach((decal, index) =>
          write(DECAL, tables, decals + index * DECAL.slots, { ...decal, material: materialSlots[decal.material] }),
        );
      }
    },
  };
}
