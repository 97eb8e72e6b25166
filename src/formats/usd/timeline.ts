// A USD scene's one timeline: the tracks that its time samples make.
import type { Clip, Track, TrackTarget } from '../../scene/motion/motion.ts';
import type { Reading } from '../reading/reading.ts';
import { Rig, type Frame } from '../source/rig.ts';
import type { Samples, Value } from './layer.ts';
import { timeCodesPerSecond, type Layer } from './layers.ts';

/** Whether something is hidden at rest, and what shows and hides it in time. */
export interface Blink {
  readonly hidden: boolean;
  readonly samples: Samples;
  readonly isShown: (value: Value) => boolean;
}

export class Timeline {
  readonly rig: Rig;
  /** Their times are still time codes. */
  readonly #tracks: Track[] = [];
  readonly #reading: Reading;

  constructor(rig: Rig, reading: Reading) {
    this.rig = rig;
    this.#reading = reading;
  }

  /** A frame that lies where `frame` does. */
  blinking(frame: Frame, { hidden, samples, isShown }: Blink): Frame {
    const inner = this.rig.addWithin(frame, { hidden });
    const target = { kind: 'node', index: inner.mount.node, property: 'visible' } as const;
    this.track(target, samples, (value) => [Number(isShown(value))], { interpolation: 'step' });
    return inner;
  }

  /** `numbersOf` gives a sample's numbers for the target, or undefined for one that is of no use. */
  track(
    target: TrackTarget,
    samples: Samples,
    numbersOf: (value: Value) => ArrayLike<number> | undefined,
    options: Partial<Track> = {},
  ): void {
    const keys = samples.times.flatMap((time, i) => {
      const numbers = numbersOf(samples.values[i]);
      if (numbers) this.#reading.spend('bytes unpacked', 4 * numbers.length);
      return numbers && Number.isFinite(time) ? [{ time, numbers }] : [];
    });
    if (keys.length === 0) return;
    const size = keys[0].numbers.length;
    const values = new (target.kind === 'node' ? Float64Array : Float32Array)(size * keys.length);
    keys.forEach(({ numbers }, i) => values.set(numbers, size * i));
    this.#tracks.push({
      target,
      times: Float64Array.from(keys, ({ time }) => time),
      values,
      interpolation: 'linear',
      ...options,
    });
  }

  /** It spans what the root layer states, or else all of the samples. */
  clip(name: string, root: Layer): Clip | undefined {
    if (this.#tracks.length === 0) return undefined;
    const stated = ['startTimeCode', 'endTimeCode'].map((key) =>
      Number(root.root.metadata.get(key) ?? (key === 'startTimeCode' ? 0 : NaN)),
    );
    const sampled = this.#tracks.reduce(
      ([low, high], { times }) => [Math.min(low, times[0]), Math.max(high, times[times.length - 1])],
      [Infinity, -Infinity],
    );
    const [start, end] = stated[1] > stated[0] ? stated : sampled;
    const seconds = (time: number): number => (time - start) / timeCodesPerSecond(root);
    return {
      name,
      duration: seconds(end),
      tracks: this.#tracks.map((track) => ({ ...track, times: track.times.map(seconds) })),
    };
  }
}
