// Value noise and cellular noise. Random numbers come from a table, since not every back end can hash quickly or alike.
import { loadSlot, type Slots } from '../../math/records.ts';
import { lerp, wrap } from '../../math/scalar.ts';
import { add, addScaled, dot, mul, scale, splat, sub, vec3, ZERO, type Vec3, type Vec4 } from '../../math/vector.ts';
import { intoAxes, outOfAxes } from '../dressing/rest-space.ts';

/**
 * A point of the lattice takes entry x + 275 y + 1679 z of the table. A slot holds the entries of a cell's four corners
 * at one z, so a lookup is two fetches.
 */
export const NOISE_SLOTS = 4096;
export const NOISE_STEP = { y: 275, z: 1679 };

export interface NoiseTable {
  readonly tables: Slots;
  readonly address: number;
}

export interface Noise {
  /** Between -1 and 1, and mostly within half that. */
  readonly value: number;
  readonly slope: Vec3;
}

/** The lattice lies askew, so that neither its rows nor its period show on a face that is square to the axes. */
const ASKEW = {
  axisX: vec3(0.7071, 0.4243, -0.5657),
  axisY: vec3(-0.1862, 0.8835, 0.4299),
  axisZ: vec3(0.6822, -0.1986, 0.7037),
};
const LACUNARITY = 2.13;

const floored = ({ x, y, z }: Vec3): Vec3 => vec3(Math.floor(x), Math.floor(y), Math.floor(z));

const entryOf = ({ x, y, z }: Vec3): number =>
  wrap(x, NOISE_SLOTS) + NOISE_STEP.y * wrap(y, NOISE_SLOTS) + NOISE_STEP.z * wrap(z, NOISE_SLOTS);
const slotAt = ({ tables, address }: NoiseTable, entry: number): Vec4 =>
  loadSlot(tables, address + wrap(entry, NOISE_SLOTS));

/** Four numbers between -1 and 1 for a cell, which no neighbour shares. */
export const randomAt = (table: NoiseTable, cell: Vec3): Vec4 => slotAt(table, entryOf(scale(cell, 3)));
export const randomNear = (table: NoiseTable, point: Vec3): Vec4 => randomAt(table, floored(intoAxes(ASKEW, point)));

function valueNoise(table: NoiseTable, point: Vec3): Noise {
  const cell = floored(point);
  const t = sub(point, cell);
  const ease = mul(mul(t, t), addScaled(splat(3), t, -2));
  const entry = entryOf(cell);
  const near = slotAt(table, entry);
  const far = slotAt(table, entry + NOISE_STEP.z);
  const a = lerp(near.x, far.x, ease.z);
  const b = lerp(near.y, far.y, ease.z);
  const c = lerp(near.z, far.z, ease.z);
  const d = lerp(near.w, far.w, ease.z);
  const low = lerp(a, b, ease.x);
  const high = lerp(c, d, ease.x);
  const deeper = lerp(
    lerp(far.x - near.x, far.y - near.y, ease.x),
    lerp(far.z - near.z, far.w - near.w, ease.x),
    ease.y,
  );
  const change = vec3(lerp(b - a, d - c, ease.y), high - low, deeper);
  return { value: lerp(low, high, ease.y), slope: mul(change, scale(mul(t, sub(splat(1), t)), 6)) };
}

/** Each octave is about twice as fine and half as strong as the last. The slope is per feature of the finest axis. */
export function fractalNoise(table: NoiseTable, point: Vec3, frequency: Vec3, octaves: number): Noise {
  let at = intoAxes(ASKEW, mul(point, frequency));
  let strength = 0.7;
  let value = 0;
  let slope = ZERO;
  for (let octave = 0; octave < octaves; octave++) {
    const noise = valueNoise(table, at);
    value += strength * noise.value;
    slope = addScaled(slope, noise.slope, strength);
    at = addScaled(vec3(17.3, 5.7, 41.9), at, LACUNARITY);
    strength *= 0.52;
  }
  const finest = Math.max(frequency.x, frequency.y, frequency.z, 1e-6);
  return { value, slope: mul(outOfAxes(ASKEW, slope), scale(frequency, 1 / finest)) };
}

export interface Cell {
  /** From the nearest of the scattered points. */
  readonly offset: Vec3;
  /** About how far it is to the next cell, and the way there. */
  readonly margin: number;
  readonly outward: Vec3;
  /** Between -1 and 1, the same all over the cell. */
  readonly random: number;
}

/** Worley's noise. Points stray so little from the lattice that the eight around suffice. */
export function cellAt(table: NoiseTable, point: Vec3): Cell {
  const at = intoAxes(ASKEW, point);
  const base = floored(at);
  let nearest = splat(9);
  let second = splat(9);
  let random = 0;
  for (let corner = 0; corner < 8; corner++) {
    const cell = add(base, vec3(wrap(corner, 2), wrap(Math.floor(corner / 2), 2), Math.floor(corner / 4)));
    const { x, y, z, w } = randomAt(table, cell);
    const offset = addScaled(sub(at, cell), vec3(x, y, z), 0.3);
    if (dot(offset, offset) < dot(nearest, nearest)) {
      second = nearest;
      nearest = offset;
      random = w;
    } else if (dot(offset, offset) < dot(second, second)) second = offset;
  }
  return {
    offset: outOfAxes(ASKEW, nearest),
    margin: 0.5 * (dot(second, second) - dot(nearest, nearest)),
    outward: outOfAxes(ASKEW, sub(nearest, second)),
    random,
  };
}
