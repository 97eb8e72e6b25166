// The value of a keyframed curve at a time. The formulas are those of glTF 2.0, appendix C.
import { clamp } from '../../math/scalar.ts';
import type { Curve } from './motion.ts';

/** The last key at or before `time`, or else the first. */
function keyBefore(times: Curve['times'], time: number): number {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The weights that blend two quaternions along the shorter arc, at an even speed. */
function arcWeights(from: Float64Array, to: Float64Array, share: number): [number, number] {
  const cosine =
    from.reduce((sum, value, i) => sum + value * to[i], 0) / (Math.hypot(...from) * Math.hypot(...to) || 1);
  const angle = Math.acos(Math.min(Math.abs(cosine), 1));
  const weight = (part: number): number => (angle < 1e-4 ? part : Math.sin(part * angle) / Math.sin(angle));
  return [weight(1 - share), cosine < 0 ? -weight(share) : weight(share)];
}

function blend({ times, values, interpolation }: Curve, exactTime: number, isQuaternion: boolean): Float64Array {
  // Rounded as the keys were, so that a step at 0.1 s has been taken at 0.1 s.
  const time = times instanceof Float32Array ? Math.fround(exactTime) : exactTime;
  const rows = interpolation === 'cubic' ? 3 : 1;
  const size = values.length / (rows * times.length);
  const row = (index: number): Float64Array => new Float64Array(values.subarray(index * size, (index + 1) * size));
  const valueAt = (key: number): Float64Array => row(rows * key + (rows - 1) / 2);

  const key = keyBefore(times, time);
  const from = valueAt(key);
  if (interpolation === 'step' || key === times.length - 1 || time <= times[key]) return from;
  const to = valueAt(key + 1);
  const span = times[key + 1] - times[key];
  const t = clamp((time - times[key]) / span, 0, 1);
  if (interpolation === 'linear') {
    const [ofFrom, ofTo] = isQuaternion ? arcWeights(from, to, t) : [1 - t, t];
    return from.map((value, i) => ofFrom * value + ofTo * to[i]);
  }
  const [leaving, arriving] = [row(3 * key + 2), row(3 * key + 3)];
  const eased = t * t * (3 - 2 * t);
  return from.map(
    (value, i) => value + eased * (to[i] - value) + span * t * (1 - t) * ((1 - t) * leaving[i] - t * arriving[i]),
  );
}

export function sampleCurve(curve: Curve, time: number, isQuaternion = false): Float64Array {
  const value = blend(curve, time, isQuaternion);
  const length = isQuaternion ? Math.hypot(...value) : 0;
  return length > 0 ? value.map((component) => component / length) : value;
}
