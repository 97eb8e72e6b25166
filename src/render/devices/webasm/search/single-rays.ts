// Searches the world tree for each ray on its own, against four boxes or four triangles at once (Wald et al. 2008).
// The rays take turns, a step each, so that the processor has work to do while one of them waits for a result.
import { enterBoxFrom } from '../../../../kernels/geometry/bvh.ts';
import type { Candidate } from '../../../../kernels/geometry/hit-order.ts';
import { FOUND } from '../../../../kernels/geometry/search-layouts.ts';
import { INSTANCE, TRIANGLE } from '../../../../kernels/layouts.ts';
import { loweredFunction } from '../../../../lowering/lowered.ts';
import { LANES } from '../shuffle.ts';
import { LANES_BYTES, type Assembler, type Lanes, type Whole } from './assembler.ts';
import { inline, type InLanes } from './inline.ts';
import {
  ASKING,
  DONE,
  enterMesh,
  firstInstance,
  GEOMETRY,
  INVERSE_OF,
  IS_HIDDEN,
  IS_WITHIN,
  JUDGE,
  MEASURE_HIT,
  PIERCE,
  SLOT_BYTES,
} from './question.ts';
import {
  ANSWER,
  ASKED,
  CANDIDATE_REACH,
  CANDIDATES,
  fetchers,
  IN_MESH,
  inScene,
  inScratch,
  NO_INSTANCE,
  ofLane,
  put,
  SCRATCH,
  TO_DISTANCE,
  WALKER,
  WALKER_BYTES,
  FIRST_WALKER,
  STARTS,
  TO_STACK,
} from './scratch.ts';
import { farthestFirst, LOWEST_BYTE, orMissed } from './sort.ts';
import { ROUNDING, WORLD_LEAF, WORLD_NODE } from '../world-tree/layouts.ts';

const ENTER_BOX_FROM = loweredFunction(enterBoxFrom);

/** Lies at the bottom of each stack. It is no leaf's link. */
const BOTTOM = -1;

const [REACH, LANE, TOP, NEXT] = (['reach', 'lane', 'top', 'next'] as const).map(
  (field) => LANES_BYTES * WALKER.offsets[field],
);

/** The address of the first lane whose bit is set. */
const firstLane = (code: Assembler, bits: Whole): Whole => code.advance(SCRATCH, code.whole('i32Ctz', bits), 4);
const withoutFirst = (code: Assembler, bits: Whole): Whole => code.whole('i32And', bits, code.plus(bits, -1));

/** Links the rays that ask in a ring, and returns the last of them. */
function startWalkers(code: Assembler): Whole {
  const { origin, direction, tMax } = inScratch(code, ASKED);
  const from = [origin.x(), origin.y(), origin.z()];
  const size = from.map((part) => code.lanes('f32x4Abs', part)).reduce((a, b) => code.lanes('f32x4Pmax', a, b));
  const doubt = code.lanes('f32x4Mul', size, code.float(ROUNDING));
  const [low, high] = (['f32x4Sub', 'f32x4Add'] as const).map((shift) => {
    const [x, y, z] = from.map((part) => code.lanes(shift, part, doubt));
    return { x, y, z };
  });
  put(code, STARTS, { low, high, inverseDirection: inline(code, INVERSE_OF, direction), reach: tMax });

  const left = code.any(ASKING);
  const [first, last] = [code.plus(SCRATCH, FIRST_WALKER), code.plus(SCRATCH, FIRST_WALKER - WALKER_BYTES)];
  code.repeat(() => {
    const lane = firstLane(code, left);
    code.set(last, code.plus(last, WALKER_BYTES));
    for (let float = 0; float <= WALKER.offsets.reach; float++)
      code.store(last, LANES_BYTES * float, code.field(lane, (STARTS.start + LANES_BYTES * float) / 4));
    code.storeInteger(last, LANE, lane);
    code.storeInteger(last, TOP, code.plus(last, TO_STACK + 4));
    code.storeInteger(last, NEXT, code.plus(last, WALKER_BYTES));
    // The root's link is 0.
    code.store(last, TO_STACK, code.integers(BOTTOM, 0, 0, 0));
    code.set(left, withoutFirst(code, left));
    return left;
  });
  code.storeInteger(last, NEXT, first);
  return last;
}

/** Puts the children that the ray meets in the node's place on its stack, nearest on top. */
function openNode(code: Assembler, ray: Whole, node: Whole, top: Whole): void {
  const { low, high, inverseDirection, reach } = fetchers(WALKER, (float) => code.load(ray, LANES_BYTES * float));
  const { min, max, link } = fetchers(WORLD_NODE, (float) => code.load(node, LANES_BYTES * float));
  const entry = inline(code, ENTER_BOX_FROM, { min: low, max: high }, inverseDirection, { min, max }, reach);
  const { keys, count } = farthestFirst(code, orMissed(code, entry));
  code.store(top, 0, code.pickBy(link(), keys));
  code.store(top, TO_DISTANCE, code.and(keys, code.integers(~LOWEST_BYTE)));
  code.storeInteger(ray, TOP, code.advance(code.plus(top, -4), count, 4));
}

/** Of the `left` hits, each that comes before the ray's leader takes its place, until none does. */
function keepFirst(code: Assembler, ray: Whole, address: Whole, hit: InLanes<Candidate>, left: Lanes): void {
  const lane = code.loadInteger(ray, LANE);
  const [asked, instance] = [ofLane(code, ASKED, lane), inScene(code, INSTANCE, address)];
  const rules = { ...asked, after: { depth: asked.afterDepth, instance: asked.afterInstance } };
  code.set(left, code.unless(left, inline(code, IS_HIDDEN, instance, asked.fromCamera)));
  code.repeat(() => {
    const { leads, depth, suffices } = inline(code, JUDGE, asked, rules, instance, hit, ofLane(code, ANSWER, lane));
    code.set(left, code.and(left, leads));
    const leading = code.any(left);
    code.when(leading, () => {
      const reach = code.lanes('f32x4Pmin', code.load(ray, REACH), depth);
      code.store(SCRATCH, CANDIDATE_REACH, code.select(suffices, code.float(DONE), reach));
      put(code, CANDIDATES, { ...hit, depth, front: code.and(hit.front, code.float(1)) });
      const winner = firstLane(code, leading);
      for (let bytes = 0; bytes < LANES_BYTES * FOUND.offsets.cost; bytes += LANES_BYTES)
        code.storeInteger(lane, ANSWER.start + bytes, code.loadInteger(winner, CANDIDATES.start + bytes));
      code.store(ray, REACH, code.field(winner, CANDIDATE_REACH / 4));
    });
    return withoutFirst(code, leading);
  });
}

function testLeaf(code: Assembler, ray: Whole, leaf: Whole, instances: Whole, last: Whole): void {
  const { offsets } = WORLD_LEAF;
  const address = code.advance(instances, code.loadInteger(leaf, 4 * offsets.instance), SLOT_BYTES * INSTANCE.slots);
  enterMesh(code, address, last);

  const triangles = code.advance(GEOMETRY, code.loadInteger(leaf, 4 * offsets.slot), SLOT_BYTES);
  const floats = Array.from({ length: TRIANGLE.slots }, (_, slot) =>
    code.transpose(LANES.map((lane) => code.load(triangles, SLOT_BYTES * (lane * TRIANGLE.slots + slot)))),
  ).flat();
  const [local, corners] = [
    ofLane(code, IN_MESH, code.loadInteger(ray, LANE)),
    fetchers(TRIANGLE, (float) => floats[float]),
  ];
  const { inside, areas } = inline(code, PIERCE, local, corners);
  const { instance, first, count } = inScene(code, WORLD_LEAF, leaf);
  const through = code.and(inside, code.lanes('i32x4GtS', count(), code.integers(0, 1, 2, 3)));
  code.when(code.any(through), () => {
    const hit = {
      ...inline(code, MEASURE_HIT, local, corners, areas),
      instance: code.lanes('f32x4ConvertI32x4S', instance()),
      triangle: code.lanes('f32x4ConvertI32x4S', code.lanes('i32x4Add', first(), code.integers(0, 1, 2, 3))),
    };
    keepFirst(code, ray, address, hit, through);
  });
}

/** It leaves the answer's `cost` at 0. */
export function searchRayByRay(code: Assembler, tree: Whole): void {
  const [instances, lastInstance] = [firstInstance(code), code.plus(SCRATCH, NO_INSTANCE)];
  const before = startWalkers(code);
  const [going, ray, top, link] = [1, 0, 0, 0].map((value) => code.integer(value));
  code.repeat(() => {
    // Nodes have a loop of their own, so that the registers are theirs.
    code.repeatWhile(
      () => {
        code.set(ray, code.loadInteger(before, NEXT));
        code.set(top, code.loadInteger(ray, TOP));
        code.set(link, code.loadInteger(top));
        return code.whole('i32GeS', link, code.integer(0));
      },
      () => {
        openNode(code, ray, code.whole('i32Add', tree, link), top);
        code.set(before, ray);
      },
    );
    code.when(
      code.whole('i32Eq', link, code.integer(BOTTOM)),
      () => {
        code.storeInteger(before, NEXT, code.loadInteger(ray, NEXT));
        code.set(going, code.whole('i32Ne', ray, before));
      },
      () => {
        code.storeInteger(ray, TOP, code.plus(top, -4));
        code.set(before, ray);
        const isNear = inline(code, IS_WITHIN, code.field(top, TO_DISTANCE / 4), code.load(ray, REACH));
        code.when(code.any(isNear), () =>
          testLeaf(code, ray, code.whole('i32Sub', tree, link), instances, lastInstance),
        );
      },
    );
    return going;
  });
}
