// The leaves of the world tree, and their boxes in the world.
import { TRIANGLE } from '../../../../kernels/layouts.ts';
import { instanceAt, type Instance, type World } from '../../../../kernels/world.ts';
import { BOX_FLOATS } from '../../../../math/bvh.ts';
import type { Slots } from '../../../../math/records.ts';
import { abs, maxComponent } from '../../../../math/vector.ts';
import { ROUNDING, WORLD_LEAF } from './layouts.ts';
import { instanceCountOf, runsOf } from './runs.ts';

export interface Leaves {
  readonly records: Int32Array;
  readonly boxes: Float32Array;
}

export const LEAF_INTEGERS = 4 * WORLD_LEAF.slots;
const LEAVES_A_STEP = 8192;
const CORNERS = [TRIANGLE.offsets.a, TRIANGLE.offsets.b, TRIANGLE.offsets.c];
const AXES = ['x', 'y', 'z'] as const;

/** Fills the box at `at`, around `count` triangles from `slot` on. */
function measure(
  geometry: Slots,
  instance: Instance,
  slot: number,
  count: number,
  boxes: Float32Array,
  at: number,
): void {
  let size = 0;
  for (let axis = 0; axis < 3; axis++) {
    const name = AXES[axis];
    const [x, y, z] = [instance.axisX[name], instance.axisY[name], instance.axisZ[name]];
    let [low, high] = [Infinity, -Infinity];
    for (let corner = 0; corner < 3 * count; corner++) {
      const from = 4 * (slot + Math.floor(corner / 3) * TRIANGLE.slots) + CORNERS[corner % 3];
      const value = x * geometry[from] + y * geometry[from + 1] + z * geometry[from + 2];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    boxes[at + axis] = low + instance.position[name];
    boxes[at + axis + 3] = high + instance.position[name];
    size = Math.max(size, -low, high);
  }
  const margin = ROUNDING * (size + maxComponent(abs(instance.position)));
  for (let side = 0; side < BOX_FLOATS; side++) boxes[at + side] += side < 3 ? -margin : margin;
}

export function* leavesOf(world: World): Generator<void, Leaves> {
  const { geometry } = world.scene;
  const known = new Map<number, Uint32Array>();
  const runsOfInstance = Array.from({ length: instanceCountOf(world) }, (_, index) => {
    const { tree } = instanceAt(world, index);
    if (!known.has(tree)) known.set(tree, runsOf(geometry, tree));
    return known.get(tree)!;
  });
  const total = runsOfInstance.reduce((sum, runs) => sum + runs.length - 1, 0);
  const [records, boxes] = [new Int32Array(total * LEAF_INTEGERS), new Float32Array(total * BOX_FLOATS)];
  const { offsets } = WORLD_LEAF;
  let leaf = 0;
  for (const [index, runs] of runsOfInstance.entries()) {
    const instance = instanceAt(world, index);
    for (let run = 0; run + 1 < runs.length; run++, leaf++) {
      if (leaf % LEAVES_A_STEP === 0) yield;
      const [at, count] = [leaf * LEAF_INTEGERS, runs[run + 1] - runs[run]];
      const slot = instance.triangles + runs[run] * TRIANGLE.slots;
      records[at + offsets.instance] = index;
      records[at + offsets.first] = runs[run];
      records[at + offsets.count] = count;
      records[at + offsets.slot] = slot;
      measure(geometry, instance, slot, count, boxes, leaf * BOX_FLOATS);
    }
  }
  return { records, boxes };
}
