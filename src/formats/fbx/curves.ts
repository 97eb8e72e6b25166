// The keys of an FBX animation curve, in both of the ways that the format has stored them.
import { lerp } from '../../math/scalar.ts';
import type { Key } from '../source/keys.ts';
import { InputError, quoted } from '../errors.ts';
import { childOf, numberOf, numbersIn, textIn, type FbxFile, type FbxRecord } from './records.ts';

const FLAG = {
  constant: 0x2,
  cubic: 0x8,
  /** On a constant key, the same bit means that it takes the next key's value. */
  auto: 0x100,
  tcb: 0x200,
  user: 0x400,
  clamped: 0x1000,
  timeIndependent: 0x2000,
  progressive: 0x4000,
  weighted: 0x100_0000,
  nextWeighted: 0x200_0000,
};
const USUAL_WEIGHT = 1 / 3;

/**
 * A key as it is stored. Slopes are per second, and a weight is a handle's length as a share of the way to the other
 * key.
 */
interface StoredKey {
  readonly time: number;
  readonly value: number;
  readonly flags: number;
  /** On leaving this key, and on arriving at the next. */
  readonly slopes: readonly number[];
  readonly weights: readonly number[];
}

/** Files count time in ticks, and a newer kind of tick came with 7.7. */
export function ticksPerSecond({ root, version }: FbxFile): number {
  const definition = textIn(childOf(childOf(root, 'FBXHeaderExtension'), 'OtherFlags'), 'TCDefinition');
  return (definition ? definition === '127' : version < 8000) ? 46_186_158_000 : 141_120_000;
}

const hasOwnSlopes = ({ flags }: StoredKey): boolean =>
  !(flags & FLAG.cubic) || (flags & (FLAG.user | FLAG.tcb)) === FLAG.user;

/**
 * The slope of a key that leaves it to the program: that of its neighbours, held back as its flags say so as not to
 * overshoot.
 */
function automaticSlope(keys: readonly StoredKey[], index: number): number {
  const [before, key, after] = [keys[Math.max(index - 1, 0)], keys[index], keys[Math.min(index + 1, keys.length - 1)]];
  const between = (a: StoredKey, b: StoredKey): number =>
    b.time > a.time ? (b.value - a.value) / (b.time - a.time) : 0;
  const [left, right, across] = [between(before, key), between(key, after), between(before, after)];
  if (key.flags & FLAG.tcb) return (1 - key.slopes[0]) * across;
  if (before === key || after === key) return key.flags & FLAG.progressive ? 0 : across;
  if (key.flags & FLAG.clamped && left * right === 0) return 0;
  const share = (key.time - before.time) / (after.time - before.time) || 0;
  const slope = key.flags & FLAG.timeIndependent ? across : (across + lerp(left, right, share)) / 2;
  if (!(key.flags & FLAG.progressive)) return slope;
  return left * right > 0 ? Math.sign(slope) * Math.min(Math.abs(slope), 3 * Math.abs(left), 3 * Math.abs(right)) : 0;
}

function resolved(stored: readonly StoredKey[]): Key[] {
  const keys = stored.filter(({ time, value }) => Number.isFinite(time + value));
  return keys.map((key, i): Key => {
    const { time, value, flags, slopes, weights } = key;
    const next = keys.at(i + 1);
    if (flags & FLAG.constant) return { time, value, path: flags & FLAG.auto ? 'jump' : 'hold' };
    if (!next || !(flags & FLAG.cubic)) return { time, value, path: 'line' };
    const leaving = (hasOwnSlopes(key) ? slopes[0] : automaticSlope(keys, i)) || 0;
    const arriving = (hasOwnSlopes(next) && !(flags & FLAG.tcb) ? slopes[1] : automaticSlope(keys, i + 1)) || 0;
    const [ahead, behind] = weights.map((weight) => weight * (next.time - time));
    return { time, value, path: { leaving: [ahead, ahead * leaving], arriving: [-behind, -behind * arriving] } };
  });
}

/**
 * From 7.0 on. Runs of keys share their flags and four floats: two slopes, two 16-bit weights in the bits of the third,
 * and a speed.
 */
export function curveKeys(curve: FbxRecord, file: FbxFile): Key[] {
  const [times, values, flags, runs] = ['KeyTime', 'KeyValueFloat', 'KeyAttrFlags', 'KeyAttrRefCount'].map((name) =>
    numbersIn(curve, name),
  );
  const data = numbersIn(curve, 'KeyAttrDataFloat');
  // From 7.2 on, text has each float's bits as a whole number.
  const { buffer } =
    file.isText && file.version >= 7200 && data.every(Number.isInteger) ? new Int32Array(data) : new Float32Array(data);
  const [floats, bits] = [new Float32Array(buffer), new Uint32Array(buffer)];
  const ticks = ticksPerSecond(file);
  let [run, runEnd] = [0, runs[0]];
  return resolved(
    Array.from(times, (time, i) => {
      while (i >= runEnd && run + 1 < runs.length) runEnd += runs[++run];
      const weights = [
        flags[run] & FLAG.weighted ? (bits[4 * run + 2] & 0xffff) / 9999 : USUAL_WEIGHT,
        flags[run] & FLAG.nextWeighted ? (bits[4 * run + 2] >>> 16) / 9999 : USUAL_WEIGHT,
      ];
      return {
        time: time / ticks,
        value: values[i],
        flags: flags[run],
        slopes: [floats[4 * run], floats[4 * run + 1]],
        weights,
      };
    }),
  );
}

/** Before 7.0, one list holds each key's time and value, then letters that say which further numbers follow. */
export function channelKeys(channel: FbxRecord, file: FbxFile): Key[] {
  const items = childOf(channel, 'Key')?.values ?? [];
  let at = 0;
  const number = (): number => numberOf(items[at++]);
  const isAtLetter = (): boolean => (file.isText ? typeof items[at] === 'string' : at < items.length);
  const letter = (): string => {
    const item = isAtLetter() ? items[at++] : '';
    return typeof item === 'string' ? item : String.fromCharCode(numberOf(item));
  };
  const weights = (): number[] => {
    const which = letter();
    return [
      which === 'a' || which === 'r' ? number() : USUAL_WEIGHT,
      which === 'a' || which === 'l' ? number() : USUAL_WEIGHT,
    ];
  };
  const automatic = FLAG.cubic | FLAG.auto | FLAG.timeIndependent | FLAG.progressive;
  const cubic = (): Omit<StoredKey, 'time' | 'value'> => {
    const mode = letter();
    if (mode === 's' || mode === 'b')
      return { flags: FLAG.cubic | FLAG.user, slopes: [number(), number()], weights: weights() };
    if (mode === 'a') return { flags: automatic, slopes: [], weights: weights() };
    if (mode === 't')
      return {
        flags: FLAG.cubic | FLAG.tcb,
        slopes: [number(), number(), number()],
        weights: [USUAL_WEIGHT, USUAL_WEIGHT],
      };
    if (mode !== 'p' && mode !== 'q') throw new InputError(`a key has the unknown kind of tangent ${quoted(mode)}`);
    const key = { flags: automatic, slopes: [number(), number()].map(() => 0), weights: weights() };
    weights();
    return key;
  };

  const ticks = ticksPerSecond(file);
  const keys: StoredKey[] = [];
  while (at < items.length) {
    const key = { time: number() / ticks, value: number(), flags: 0, slopes: [], weights: [] };
    const mode = letter();
    if (mode === 'U') keys.push({ ...key, ...cubic() });
    else if (mode === 'C') keys.push({ ...key, flags: FLAG.constant | (letter() === 'n' ? FLAG.auto : 0) });
    else if (mode === 'L') keys.push(key);
    else throw new InputError(`a key has the unknown interpolation ${quoted(mode)}`);
  }
  return resolved(keys);
}
