// Records a clip's tracks by playing a file's own curves. Pivots, Euler orders and layers then need no counterpart in
// the scene's motion.
import { determinant, type Affine } from '../../math/matrix.ts';
import { lerp } from '../../math/scalar.ts';
import { dot, length, scale, type Vec3 } from '../../math/vector.ts';
import type { Curve, Track } from '../../scene/motion/motion.ts';
import type { Reading } from '../reading/reading.ts';

interface Sample {
  readonly time: number;
  readonly values: readonly number[];
}

/** Keys no further apart than this are an exporter's frames already. */
const FRAME = 1 / 20;
const SHORTEST_STEP = 1 / 120;
/** Of a number's change between two keys. */
const TOLERANCE = 1e-3;
/** Not simple fractions, at which a whole number of turns would look like no turn at all. */
const PROBES = [0.382, 0.786];

const componentsOf = ({ x, y, z }: Vec3): number[] => [x, y, z];
const columnsOf = ({ x, y, z, translation: t }: Affine): number[] => [
  x.x,
  x.y,
  x.z,
  0,
  y.x,
  y.y,
  y.z,
  0,
  z.x,
  z.y,
  z.z,
  0,
  t.x,
  t.y,
  t.z,
  1,
];

/** Of three unit axes. It starts from the largest component, since dividing by a small one would lose precision. */
function quaternionOf(x: Vec3, y: Vec3, z: Vec3): number[] {
  const candidates = [
    [1 + x.x - y.y - z.z, x.y + y.x, z.x + x.z, y.z - z.y],
    [x.y + y.x, 1 - x.x + y.y - z.z, y.z + z.y, z.x - x.z],
    [z.x + x.z, y.z + z.y, 1 - x.x - y.y + z.z, x.y - y.x],
    [y.z - z.y, z.x - x.z, x.y - y.x, 1 + x.x + y.y + z.z],
  ];
  const best = candidates[candidates.reduce((most, row, i) => (row[i] > candidates[most][most] ? i : most), 0)];
  const size = Math.hypot(...best);
  return best.map((component) => component / size);
}

/** Undefined for a transform that shears or flattens, which has no one rotation. */
function decomposed(m: readonly number[]): { translation: number[]; rotation: number[]; scale: number[] } | undefined {
  const [x, y, z, translation] = [0, 4, 8, 12].map((at) => ({ x: m[at], y: m[at + 1], z: m[at + 2] }));
  const sizes = [Math.sign(determinant({ x, y, z, translation })) * length(x), length(y), length(z)];
  const [unitX, unitY, unitZ] = [x, y, z].map((axis, i) => scale(axis, 1 / sizes[i]));
  if (!(Math.abs(dot(unitX, unitY)) + Math.abs(dot(unitY, unitZ)) + Math.abs(dot(unitZ, unitX)) < 2e-3))
    return undefined;
  return { translation: componentsOf(translation), rotation: quaternionOf(unitX, unitY, unitZ), scale: sizes };
}

export class Recording {
  readonly tracks: Track[] = [];
  readonly #start: number;
  readonly #reading: Reading;

  /** `start` is the time in the file at which the clip begins. */
  constructor(start: number, reading: Reading) {
    this.#start = start;
    this.#reading = reading;
  }

  /** With `keysOnly`, the node turns evenly from each moment to the next, whatever `localAt` gives between them. */
  transform(index: number, moments: readonly number[], localAt: (time: number) => Affine, keysOnly = false): void {
    const samples = this.#sample(moments, (time) => columnsOf(localAt(time)), keysOnly);
    const poses = samples.map(({ values }) => decomposed(values)).filter((pose) => pose !== undefined);
    // A mirroring that comes or goes cannot be blended as a turn either.
    if (poses.length < samples.length || poses.some((pose) => pose.scale[0] * poses[0].scale[0] < 0)) {
      this.tracks.push({ target: { kind: 'node', index, property: 'matrix' }, ...this.#curve(samples) });
      return;
    }
    for (const property of ['translation', 'rotation', 'scale'] as const) {
      const curve = this.#curve(samples.map(({ time }, i) => ({ time, values: poses[i][property] })));
      this.tracks.push({ target: { kind: 'node', index, property }, ...curve });
    }
  }

  visibility(index: number, moments: readonly number[], isShownAt: (time: number) => boolean): void {
    const curve = this.#curve(this.#sample(moments, (time) => [Number(isShownAt(time))], true));
    this.tracks.push({ target: { kind: 'node', index, property: 'visible' }, ...curve, interpolation: 'step' });
  }

  /** One curve, for all of the targets. */
  numbers(
    targets: readonly Pick<Track, 'target' | 'first'>[],
    moments: readonly number[],
    valuesAt: (time: number) => number[],
  ): void {
    const curve = this.#curve(this.#sample(moments, valuesAt, false));
    for (const target of targets) this.tracks.push({ ...target, ...curve });
  }

  /** At every moment, and between them wherever a straight line would stray. */
  #sample(moments: readonly number[], valuesAt: (time: number) => number[], keysOnly: boolean): Sample[] {
    const samples: Sample[] = [];
    const at = (time: number): Sample => ({ time, values: valuesAt(time) });
    const keep = (sample: Sample): void => {
      this.#reading.spend('animation keys', 1);
      samples.push(sample);
    };
    const fill = (from: Sample, to: Sample, allowed?: readonly number[]): void => {
      if (to.time - from.time < 2 * SHORTEST_STEP) return;
      const probes = PROBES.map((share) => valuesAt(lerp(from.time, to.time, share)));
      const errors =
        allowed ??
        from.values.map(
          (value, i) =>
            TOLERANCE *
            (Math.max(...[to.values, ...probes].map((other) => Math.abs(other[i] - value))) +
              TOLERANCE * (1 + Math.abs(value))),
        );
      const strays = (probe: number[], p: number): boolean =>
        probe.some((value, i) => Math.abs(value - lerp(from.values[i], to.values[i], PROBES[p])) > errors[i]);
      const half = (from.time + to.time) / 2;
      if (!probes.some(strays) || half === from.time || half === to.time) return;
      const middle = at(half);
      fill(from, middle, errors);
      keep(middle);
      fill(middle, to, errors);
    };
    for (const time of moments) {
      const [previous, sample] = [samples.at(-1), at(time)];
      if (previous && !keysOnly && time - previous.time > FRAME) fill(previous, sample);
      keep(sample);
    }
    return samples;
  }

  /** Most bones only turn, so a curve that stands still is cut to one key. */
  #curve(samples: readonly Sample[]): Curve {
    const first = samples[0].values;
    const isStill = samples.every(({ values }) => values.every((value, i) => Math.abs(value - first[i]) <= 1e-9));
    const kept = isStill ? samples.slice(0, 1) : samples;
    const values = new Float64Array(kept.length * first.length);
    kept.forEach((sample, i) => values.set(sample.values, i * first.length));
    return { times: Float64Array.from(kept, ({ time }) => time - this.#start), values, interpolation: 'linear' };
  }
}
