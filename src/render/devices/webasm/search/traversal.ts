// Walks one tree with four rays together. They share a stack, so every address is one number and nothing has to be
// gathered.
import { enterBox } from '../../../../kernels/geometry/bvh.ts';
import { BVH_NODE } from '../../../../kernels/layouts.ts';
import { loweredFunction } from '../../../../lowering/lowered.ts';
import { LANES } from '../shuffle.ts';
import { LANES_BYTES, type Assembler, type Lanes, type Whole } from './assembler.ts';
import { ANSWER, SCRATCH, inScene, inScratch, put, type Rays, type Stack } from './scratch.ts';
import { inline } from './inline.ts';
import { IS_WITHIN } from './question.ts';
import { farthestFirst, LOWEST_BYTE, orMissed } from './sort.ts';

const ENTER_BOX = loweredFunction(enterBox);

const NODE_BYTES = 16 * BVH_NODE.slots;
const { offsets } = BVH_NODE;

export interface Traversal {
  readonly root: Whole;
  readonly rays: Rays;
  readonly stack: Stack;
  /** How far each ray still looks. The leaves shorten it. */
  readonly reach: Lanes;
}

/** Where each ray enters each child's box. */
function storeDistances(code: Assembler, { rays, reach }: Traversal, children: Whole, count: Whole, to: Whole): void {
  const { origin, inverseDirection } = inScratch(code, rays);
  const [from, inverse] = [origin, inverseDirection].map(({ x, y, z }) => ({ x: x(), y: y(), z: z() }));
  const test = (child: number): void => {
    const box = inScene(code, BVH_NODE, code.plus(children, child * NODE_BYTES));
    code.store(to, child * LANES_BYTES, orMissed(code, inline(code, ENTER_BOX, from, inverse, box, reach)));
  };
  const testFrom = (child: number): void =>
    code.when(code.whole('i32GtS', count, code.integer(child)), () => {
      test(child);
      if (child + 1 < LANES.length) testFrom(child + 1);
    });
  for (const child of [2, 3]) code.store(to, child * LANES_BYTES, code.integers(-1));
  test(0);
  test(1);
  testFrom(2);
}

/** Lane i of the result is the least of the lanes of the i-th operand. */
function leastOfEach(code: Assembler, [a, b, c, d]: Lanes[]): Lanes {
  const fold = (left: Lanes, right: Lanes): Lanes =>
    code.lanes('i32x4MinU', code.pick(left, right, [0, 2, 4, 6]), code.pick(left, right, [1, 3, 5, 7]));
  return fold(fold(a, b), fold(c, d));
}

/** Puts the children that any ray meets on the stack, nearest on top, and returns how many they are. */
function pushChildren(code: Assembler, traversal: Traversal, children: Whole, count: Whole, waiting: Whole): Whole {
  const { stack } = traversal;
  // By the time that another node's children take this place on the stack, these are all done.
  const distances = code.plus(code.advance(SCRATCH, waiting, LANES.length * LANES_BYTES), stack.distances);
  storeDistances(code, traversal, children, count, distances);
  const enters = LANES.map((child) => code.load(distances, child * LANES_BYTES));

  const nearest = leastOfEach(code, enters);
  const { keys, count: met } = farthestFirst(code, nearest);
  const order = code.and(keys, code.integers(LOWEST_BYTE));
  const inOrder = (first: Whole, bytes: number): Lanes =>
    code.lanes(
      'i32x4Add',
      code.lanes('i32x4Splat', first),
      code.lanes('i32x4Shl', order, code.integer(Math.log2(bytes / 4))),
    );
  const top = code.advance(SCRATCH, waiting, 4);
  code.store(top, stack.nodes, inOrder(children, NODE_BYTES));
  code.store(top, stack.entries, inOrder(distances, LANES_BYTES));
  return met;
}

/** `visit` is given each leaf that a ray meets within its reach, and the mask of those rays. */
export function traverse(
  code: Assembler,
  traversal: Traversal,
  visit: (first: Whole, count: Whole, met: Lanes) => void,
): void {
  const { root, stack, reach } = traversal;
  const [node, waiting, enter] = [code.plus(root, 0), code.integer(0), code.float(0)];
  code.repeat(() => {
    const met = inline(code, IS_WITHIN, enter, reach);
    code.when(code.any(met), () => {
      const [first, count] = [code.wholeField(node, offsets.first), code.wholeField(node, offsets.count)];
      const tests = code.and(met, code.lanes('f32x4Abs', code.field(node, offsets.count)));
      put(code, ANSWER, { cost: code.lanes('f32x4Add', inScratch(code, ANSWER).cost(), tests) });
      // A float has the sign of its bits as an integer, and those are at hand sooner.
      code.when(
        code.whole('i32GtS', code.loadInteger(node, 4 * offsets.count), code.integer(0)),
        () => visit(first, count, met),
        () => {
          const childCount = code.whole('i32Sub', code.integer(0), count);
          const pushed = pushChildren(code, traversal, code.advance(root, first, 16), childCount, waiting);
          code.set(waiting, code.whole('i32Add', waiting, pushed));
        },
      );
    });
    code.set(waiting, code.plus(waiting, -1));
    const goesOn = code.whole('i32GeS', waiting, code.integer(0));
    code.when(goesOn, () => {
      const top = code.advance(SCRATCH, waiting, 4);
      code.set(node, code.loadInteger(top, stack.nodes));
      code.set(enter, code.load(code.loadInteger(top, stack.entries)));
    });
    return goesOn;
  });
}
