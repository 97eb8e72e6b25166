// Where a PointInstancer puts each copy of its prototypes.
import type { Reading } from '../reading/reading.ts';
import { isNumbers, type Samples } from './layer.ts';
import type { Prim } from './prim.ts';
import { numbersAt, unitQuaternion, type Step } from './transforms.ts';

export interface Instance {
  /** An index into the instancer's prototypes. */
  readonly prototype: number;
  readonly steps: readonly Step[];
}

/** Each moving copy has nodes and tracks of its own, so only this many keys are kept. */
const MOST_KEYS = 2_000_000;

export function* instancesOf(prim: Prim, reading: Reading): Generator<Instance> {
  const prototypes = prim.numbers('protoIndices') ?? [];
  const [ids, unseen] = [prim.numbers('ids'), new Set(prim.numbers('invisibleIds'))];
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
    if (unseen.has(ids?.[i] ?? i)) continue;
    yield {
      prototype: prototypes[i],
      steps: [
        { ...positions, property: 'translation', numbersOf: (value) => numbersAt(value, 3, i) },
        { ...orientations, property: 'rotation', numbersOf: (value) => unitQuaternion(value, i) },
        { ...scales, property: 'scale', numbersOf: (value) => numbersAt(value, 3, i) },
      ],
    };
  }
}
