// The moving frames of a USD scene and their tracks. What never moves needs no node, so it is folded into offsets.
import { IDENTITY, multiply, type Affine } from '../../math/matrix.ts';
import type { Clip, MotionNode, Mount, Track, TrackTarget } from '../../scene/motion/motion.ts';
import { localPlacement } from '../../scene/motion/nodes.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Reading } from '../reading/reading.ts';
import type { Samples, Value } from './layer.ts';
import { timeCodesPerSecond, type Layer } from './layers.ts';

export interface Frame {
  /** To the model's coordinates, at rest. */
  readonly placement: Affine;
  /** The nearest node above, if there is one. */
  readonly mount?: Required<Mount>;
  /** At rest. */
  readonly isHidden?: boolean;
}

export const ORIGIN: Frame = { placement: IDENTITY };

export function moved(frame: Frame, by: Affine): Frame {
  if (by === IDENTITY) return frame;
  const { placement, mount, isHidden } = frame;
  return {
    placement: multiply(placement, by),
    mount: mount && { node: mount.node, offset: multiply(mount.offset, by) },
    isHidden,
  };
}

export class Rig {
  readonly nodes: MotionNode[] = [];
  /** Of each node, at rest. */
  readonly placements: Affine[] = [];
  /** Their times are still time codes. */
  readonly #tracks: Track[] = [];
  readonly #reading: Reading;

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  /** A new node within a frame. */
  add(frame: Frame, node: MotionNode): Required<Frame> {
    const parent = frame.mount || frame.placement !== IDENTITY ? this.nodeAt(frame) : undefined;
    const index = this.#push({ ...node, parent });
    return {
      placement: this.placements[index],
      mount: { node: index, offset: IDENTITY },
      isHidden: frame.isHidden === true || node.hidden === true,
    };
  }

  /** A node whose coordinates are just the frame's. */
  nodeAt({ mount, placement }: Frame): number {
    return mount?.offset === IDENTITY
      ? mount.node
      : this.#push({ parent: mount?.node, matrix: mount?.offset ?? placement });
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

  /** A USD scene has one timeline. It spans what the root layer states, or else all of the samples. */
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

  #push(node: MotionNode): number {
    checkLimit('instances', this.nodes.length);
    this.placements.push(
      node.parent === undefined ? localPlacement(node) : multiply(this.placements[node.parent], localPlacement(node)),
    );
    return this.nodes.push(node) - 1;
  }
}
