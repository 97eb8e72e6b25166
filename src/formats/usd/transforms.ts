// A prim's transform: a list of operations, outermost first, any of which may change with time.
import { fromColumnMajor, IDENTITY, invert, multiply, type Affine } from '../../math/matrix.ts';
import { vec3, vec4 } from '../../math/vector.ts';
import type { MotionNode } from '../../scene/motion/motion.ts';
import { localPlacement } from '../../scene/motion/nodes.ts';
import { moved, type Frame } from '../source/rig.ts';
import { isNumbers, type Samples, type Value } from './layer.ts';
import type { Prim } from './prim.ts';
import { Timeline } from './timeline.ts';

/** One of the simple moves that an operation is made of. */
export interface Step {
  readonly property: 'translation' | 'scale' | 'euler' | 'rotation' | 'matrix';
  /** The property's numbers, from the attribute's value. */
  readonly numbersOf: (value: Value | undefined) => number[] | undefined;
  readonly rest: Value | undefined;
  readonly samples?: Samples;
}

type Move = Pick<Step, 'property' | 'numbersOf'>;

const RESET = '!resetXformStack!';
const INVERT = '!invert!';

/** `count` numbers of a value, from its `index`th such group. */
export function numbersAt(value: Value | undefined, count: number, index = 0): number[] | undefined {
  const numbers =
    typeof value === 'number'
      ? [value]
      : isNumbers(value)
        ? Array.from(value.subarray(count * index, count * (index + 1)))
        : [];
  return numbers.length === count && numbers.every(Number.isFinite) ? numbers : undefined;
}

/** Quaternions of half floats are up to 0.05% off unit length, which would distort. */
export function unitQuaternion(value: Value | undefined, index = 0): number[] | undefined {
  const numbers = numbersAt(value, 4, index);
  const size = Math.hypot(...(numbers ?? []));
  return size > 0 ? numbers?.map((number) => number / size) : undefined;
}

function movesOf(operation: string): Move[] {
  if (operation === 'transform') return [{ property: 'matrix', numbersOf: (value) => numbersAt(value, 16) }];
  if (operation === 'orient') return [{ property: 'rotation', numbersOf: (value) => unitQuaternion(value) }];
  const [, kind, letters] = /^(translate|scale|rotate)([XYZ]*)$/.exec(operation) ?? [];
  if (!kind) return [];
  const property = kind === 'translate' ? 'translation' : kind === 'scale' ? 'scale' : 'euler';
  if (letters === '' || letters === 'XYZ') return [{ property, numbersOf: (value) => numbersAt(value, 3) }];
  // The first axis named turns first, so it is the innermost.
  return letters
    .split('')
    .toReversed()
    .map((letter) => ({
      property,
      numbersOf(value) {
        const axis = 'XYZ'.indexOf(letter);
        const amount = letters.length === 1 ? numbersAt(value, 1)?.[0] : numbersAt(value, 3)?.[axis];
        return amount === undefined
          ? undefined
          : [0, 1, 2].map((each) => (each === axis ? amount : kind === 'scale' ? 1 : 0));
      },
    }));
}

export function nodeOf(property: Step['property'], numbers: readonly number[] | undefined): MotionNode {
  if (!numbers) return {};
  const [x, y, z, w] = numbers;
  return {
    [property]:
      property === 'matrix' ? fromColumnMajor(numbers) : property === 'rotation' ? vec4(x, y, z, w) : vec3(x, y, z),
  };
}

function inverse({ property, numbersOf }: Move): Move {
  const columns = ({ x, y, z, translation }: Affine): number[] =>
    [x, y, z, translation].flatMap((column, i) => [column.x, column.y, column.z, Number(i === 3)]);
  return {
    property: 'matrix',
    numbersOf: (value) =>
      numbersAt(Float64Array.from(columns(invert(localPlacement(nodeOf(property, numbersOf(value)))))), 16),
  };
}

function stepsOf(prim: Prim, entry: string): Step[] {
  const name = entry.replace(INVERT, '');
  const moves = movesOf(name.split(':')[1] ?? '');
  return (entry.startsWith(INVERT) ? moves.toReversed().map(inverse) : moves).map((move) => ({
    ...move,
    rest: prim.value(name),
    samples: prim.samples(name),
  }));
}

export function afterSteps(outer: Frame, steps: readonly Step[], timeline: Timeline): Frame {
  return steps.reduce((frame, { property, numbersOf, rest, samples }) => {
    const node = nodeOf(property, numbersOf(rest));
    if (!samples) return moved(frame, localPlacement(node));
    const inner = timeline.rig.addWithin(frame, node);
    timeline.track({ kind: 'node', index: inner.mount.node, property }, samples, numbersOf);
    return inner;
  }, outer);
}

/** Instances share prims, so each is worked out once: to a matrix, unless it moves. */
const known = new WeakMap<Prim, { resets: boolean; local: Affine | Step[] }>();

/** `world` gives where a prim that ignores its ancestors' transforms starts from. */
export function frameOf(prim: Prim, parent: Frame, world: () => Frame, timeline: Timeline): Frame {
  if (!known.has(prim)) {
    const order = prim.texts('xformOpOrder');
    const steps = order.slice(order.lastIndexOf(RESET) + 1).flatMap((entry) => stepsOf(prim, entry));
    const product = steps.reduce(
      (outer, { property, numbersOf, rest }) => multiply(outer, localPlacement(nodeOf(property, numbersOf(rest)))),
      IDENTITY,
    );
    known.set(prim, { resets: order.includes(RESET), local: steps.some(({ samples }) => samples) ? steps : product });
  }
  const { resets, local } = known.get(prim)!;
  const outer = resets ? world() : parent;
  return Array.isArray(local) ? afterSteps(outer, local, timeline) : moved(outer, local);
}
