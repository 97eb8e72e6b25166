// Animation curves of one number, as modelling programs keep them: each key has its own way of reaching the next.
import { lerp, saturate } from '../../math/scalar.ts';

/** A Bézier control point, as seconds and value from its key. */
export type Handle = readonly [time: number, value: number];

export interface Key {
  /** In seconds. */
  readonly time: number;
  readonly value: number;
  /** `hold` keeps this key's value until the next key, and `jump` takes the next one's at once. */
  readonly path: 'hold' | 'jump' | 'line' | { readonly leaving: Handle; readonly arriving: Handle };
}

/** The seconds that a sudden change takes once it is drawn with straight lines. */
const INSTANT = 1e-5;

function bezier(a: number, b: number, c: number, d: number, t: number): number {
  const s = 1 - t;
  return s * s * (s * a + 3 * t * b) + t * t * (3 * s * c + t * d);
}

/**
 * Where a Bézier curve from 0 to 1, whose control points lie within that range so that it never turns back, reaches
 * `goal`.
 */
function parameterAt(first: number, second: number, goal: number): number {
  let [low, high] = [0, 1];
  for (let step = 0; step < 24; step++) {
    const middle = (low + high) / 2;
    if (bezier(0, first, second, 1, middle) < goal) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** There is at least one key, and they are in order. The curve holds still before the first and after the last. */
export function valueAt(keys: readonly Key[], time: number): number {
  let index = 0;
  for (let end = keys.length; end - index > 1;) {
    const middle = (index + end) >> 1;
    if (keys[middle].time <= time) index = middle;
    else end = middle;
  }
  const { time: start, value, path } = keys[index];
  const next = keys.at(index + 1);
  if (!next || time <= start || path === 'hold') return value;
  if (path === 'jump') return next.value;
  const span = next.time - start;
  if (path === 'line') return lerp(value, next.value, (time - start) / span);
  const t = parameterAt(saturate(path.leaving[0] / span), saturate(1 + path.arriving[0] / span), (time - start) / span);
  return bezier(value, value + path.leaving[1], next.value + path.arriving[1], next.value, t);
}

/** The times at which any of the curves has a key or a sudden change, from `start` to `end` and with both. */
export function momentsOf(curves: Iterable<readonly Key[]>, start: number, end: number): number[] {
  const moments = new Set([start, end]);
  for (const keys of curves) {
    keys.forEach(({ time, value, path }, i) => {
      moments.add(time);
      const next = keys.at(i + 1);
      if (!next || next.value === value) return;
      if (path === 'hold') moments.add(next.time - INSTANT);
      if (path === 'jump') moments.add(time + INSTANT);
    });
  }
  return [...moments].filter((time) => time >= start && time <= end).sort((a, b) => a - b);
}
