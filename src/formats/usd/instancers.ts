// Where a PointInstancer puts each copy of its prototypes.
import type { Reading } from '../reading/reading.ts';
import { isNumbers, type Samples, type Value } from './layer.ts';
import type { Prim } from './prim.ts';
import type { Blink } from './timeline.ts';
import { numbersAt, unitQuaternion, type Step } from './transforms.ts';

export interface Instance {
  readonly index: number;
  /** An index into the instancer's prototypes. */
  readonly prototype: number;
  readonly steps: readonly Step[];
  readonly blink?: Blink;
}

/** Each moving copy has nodes and tracks of its own, so only this many keys are kept. */
const MOST_KEYS = 2_000_000;

export function* instancesOf(prim: Prim, reading: Reading): Generator<Instance> {
  const prototypes = prim.numbers('protoIndices') ?? [];
  const [ids, unseen] = [prim.numbers('ids'), new Set(prim.numbers('invisibleIds'))];
  const isSimple = reading.repeats('copies all alike');
  const idsIn = (value: Value | undefined): Set<number> => new Set(isNumbers(value) ? value : []);
  const inactive = idsIn(isSimple ? undefined : prim.metadata('inactiveIds'));
  const hidings = isSimple ? undefined : prim.samples('invisibleIds');
  const hiddenThen = new Map(hidings?.values.map((value) => [value, idsIn(value)]));
  const blinks = new Set([...hiddenThen.values()].flatMap((hidden) => [...hidden]));
  const column = (name: string): Pick<Step, 'rest' | 'samples'> => {
    const [rest, samples] = [prim.value(name), prim.samples(name)];
    const isUsable = ({ times, values }: Samples): boolean =>
      times.length * prototypes.length <= MOST_KEYS &&
      values.every((value) => isNumbers(value) && isNumbers(rest) && value.length === rest.length);
    if (!samples || isUsable(samples)) return { rest, samples };
    reading.warn(`Left out the animation of ${prim.name}, whose copies are too many or come and go.`);
    return { rest };
  };
  const [positions, orientations, scales] = [
    'positions',
    prim.value('orientationsf') ? 'orientationsf' : 'orientations',
    'scales',
  ].map(column);

  for (let i = 0; i < prototypes.length; i++) {
    const id = ids?.[i] ?? i;
    const blink =
      hidings && (blinks.has(id) || unseen.has(id))
        ? { hidden: unseen.has(id), samples: hidings, isShown: (value: Value) => !hiddenThen.get(value)?.has(id) }
        : undefined;
    if (inactive.has(id) || (unseen.has(id) && !blink)) continue;
    yield {
      index: i,
      blink,
      prototype: prototypes[i],
      steps: [
        { ...positions, property: 'translation', numbersOf: (value) => numbersAt(value, 3, i) },
        { ...orientations, property: 'rotation', numbersOf: (value) => unitQuaternion(value, i) },
        { ...scales, property: 'scale', numbersOf: (value) => numbersAt(value, 3, i) },
      ],
    };
  }
}
