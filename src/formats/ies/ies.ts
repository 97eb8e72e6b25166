// Photometric files in the IES LM-63 format, from 1986 to 2019, of all three goniometer types.
import { clamp, degrees, lerp, radians } from '../../math/scalar.ts';
import type { LightProfile } from '../../scene/lighting/light-profile.ts';
import { InputError, named, quoted } from '../errors.ts';
import { decodeText } from '../reading/text.ts';

const MOST_BYTES = 2 ** 24;
const MOST_ANGLES = 10_000;
/** The grid's finest and coarsest steps, in degrees. */
const ROW_STEPS = [0.25, 2.5] as const;
const COLUMN_STEPS = [1, 5] as const;

const [TYPE_C, TYPE_B, TYPE_A] = [1, 2, 3];

interface Photometry {
  readonly type: number;
  readonly vertical: readonly number[];
  readonly horizontal: readonly number[];
  /** For each horizontal angle, a value at each vertical one. */
  readonly candelas: readonly (readonly number[])[];
}

/** The numbers after the TILT line. Writers break lines anywhere, and some put commas between. */
class Numbers {
  readonly #words: Iterator<string, undefined>;
  #line: number;

  constructor(lines: readonly string[], first: number) {
    this.#line = first;
    this.#words = this.#wordsOf(lines, first);
  }

  *#wordsOf(lines: readonly string[], first: number): Generator<string, undefined> {
    for (let index = first; index < lines.length; index++) {
      for (const word of lines[index].match(/[^\s,;\p{Cc}]+/gu) ?? []) {
        this.#line = index + 1;
        yield word;
      }
    }
  }

  fail(message: string): never {
    throw new InputError(`line ${this.#line}: ${message}`);
  }

  next(what: string, isValid: (value: number) => boolean = () => true): number {
    const word = this.#words.next().value ?? this.fail(`the file ends where ${what} should follow`);
    const value = Number(word);
    return Number.isFinite(value) && isValid(value) ? value : this.fail(`expected ${what}, but found ${quoted(word)}`);
  }

  count(what: string): number {
    return this.next(`the number of ${what}`, (value) => Number.isInteger(value) && value >= 1 && value <= MOST_ANGLES);
  }

  skip(count: number, what: string): void {
    for (let i = 0; i < count; i++) this.next(what);
  }

  angles(count: number, kind: string, limit: number): number[] {
    let last = -limit;
    return Array.from(
      { length: count },
      () => (last = this.next(`a ${kind} angle from ${last} to ${limit}`, (angle) => angle >= last && angle <= limit)),
    );
  }
}

function parse(text: string): Photometry {
  const lines = text.split(/\r\n?|\n/);
  const tilt = lines.findIndex((line) => /^\s*TILT\s*=/i.test(line));
  if (tilt < 0) throw new InputError('it is not an IES file: no line starts with TILT=');
  const numbers = new Numbers(lines, tilt + 1);
  // How the lamp dims when it is tilted changes no direction's share.
  if (/=\s*INCLUDE/i.test(lines[tilt])) {
    numbers.next("the lamp's orientation");
    numbers.skip(2 * numbers.count('tilt angles'), 'a tilt angle or factor');
  }
  numbers.skip(2, 'the number of lamps and their lumens');
  const multiplier = numbers.next('the candela multiplier') || 1;
  const [rows, columns] = [numbers.count('vertical angles'), numbers.count('horizontal angles')];
  const type = numbers.next('a photometric type of 1, 2 or 3', (value) => [TYPE_A, TYPE_B, TYPE_C].includes(value));
  numbers.skip(4, "the luminaire's units and size");
  const ballast = numbers.next('the ballast factor') || 1;
  numbers.skip(2, 'the file type and the watts');
  const vertical = numbers.angles(rows, 'vertical', 180);
  const horizontal = numbers.angles(columns, 'horizontal', 360);
  // A meter's noise can leave a dark direction just below zero.
  const candelas = horizontal.map(() =>
    vertical.map(() => Math.max(numbers.next('a candela value'), 0) * Math.abs(multiplier * ballast)),
  );
  return { type, vertical, horizontal, candelas };
}

/** A comma between digits may be a decimal mark, or may part two numbers. */
function parseWithCommas(text: string): Photometry {
  const start = text.search(/^\s*TILT\s*=/im);
  const numbers = text.slice(start).replace(/^\s*TILT.*/i, '');
  if (start < 0 || !/\d,\d/.test(numbers)) return parse(text);
  if (!/\.|,\d+,/.test(numbers)) {
    try {
      return parse(text.slice(0, -numbers.length) + numbers.replace(/(?<=\d),(?=\d)/g, '.'));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  try {
    return parse(text);
  } catch (error) {
    if (error instanceof InputError) error.message += '; if it has decimal commas, write decimals with a point';
    throw error;
  }
}

/** Linear between the measured angles, and dark beyond them. */
function interpolate(angles: readonly number[], angle: number, valueAt: (index: number) => number): number {
  const slack = 1e-6;
  if (angle < angles[0] - slack || angle > angles.at(-1)! + slack) return 0;
  const above = angles.findIndex((measured) => measured >= angle - slack);
  if (above === 0) return valueAt(0);
  return lerp(valueAt(above - 1), valueAt(above), (angle - angles[above - 1]) / (angles[above] - angles[above - 1]));
}

/**
 * The first and last planes tell which symmetry spared measuring the others. Returns the measured angle that stands for
 * `angle`.
 */
function foldedPlane(planes: readonly number[], angle: number): number {
  const [first, last] = [planes[0], planes.at(-1)!];
  const mirrored = (about: number, of: number): number => about + Math.abs(((of - about + 540) % 360) - 180);
  if (planes.length === 1) return first;
  if (first === 0 && last === 90) return 90 - Math.abs(90 - mirrored(0, angle));
  if (last - first === 180) return mirrored(first, angle);
  return first + ((angle - first + 720) % 360);
}

/** `polar` is the angle from straight ahead, and `azimuth` that round from +X. */
function candelasToward({ type, vertical, horizontal, candelas }: Photometry, polar: number, azimuth: number): number {
  const inPlane = (angle: number) => (plane: number) =>
    interpolate(vertical, angle, (row) => candelas[plane % candelas.length][row]);
  // Some files leave out the plane at 360 degrees, which is the first again.
  if (type === TYPE_C)
    return interpolate([...horizontal, horizontal[0] + 360], foldedPlane(horizontal, azimuth), inPlane(polar));

  // Floodlights and headlamps are measured across and up from the beam. The two types differ in which turn comes first.
  const [ahead, aside] = [Math.cos(radians(polar)), Math.sin(radians(polar))];
  const [right, up] = [aside * Math.cos(radians(azimuth)), aside * Math.sin(radians(azimuth))];
  const [across, rise] = (
    type === TYPE_B ? [Math.asin(right), Math.atan2(up, ahead)] : [Math.atan2(right, ahead), Math.asin(up)]
  ).map(degrees);
  const folded = (angles: readonly number[], angle: number): number => (angles[0] === 0 ? Math.abs(angle) : angle);
  return interpolate(
    horizontal,
    horizontal.length === 1 ? horizontal[0] : folded(horizontal, across),
    inPlane(folded(vertical, rise)),
  );
}

/** As fine as the measurements, within limits, and dividing a right angle evenly. */
function stepFor(angles: readonly number[], [finest, coarsest]: readonly [number, number]): number {
  const least = Math.min(180, ...angles.slice(1).map((angle, i) => angle - angles[i] || 180));
  return 90 / Math.round(90 / clamp(least / Math.ceil(least / coarsest), finest, coarsest));
}

function resampled(photometry: Photometry): LightProfile {
  const { type, vertical, horizontal } = photometry;
  const rowStep = type === TYPE_C ? stepFor(vertical, ROW_STEPS) : 2 * ROW_STEPS[0];
  const columnStep =
    type !== TYPE_C ? COLUMN_STEPS[1] / 2 : horizontal.length === 1 ? 360 : stepFor(horizontal, COLUMN_STEPS);
  const [rows, columns] = [Math.round(180 / rowStep) + 1, Math.round(360 / columnStep)];
  const candelas = Float64Array.from({ length: rows * columns }, (_, i) =>
    candelasToward(photometry, (i % rows) * rowStep, Math.floor(i / rows) * columnStep),
  );
  const peakCandelas = candelas.reduce((peak, value) => Math.max(peak, value));
  if (!(peakCandelas > 0 && peakCandelas < Infinity)) throw new InputError('it gives no light in any direction');
  return { rows, columns, shares: Float32Array.from(candelas, (value) => value / peakCandelas), peakCandelas };
}

export function readIes(name: string, bytes: Uint8Array): LightProfile {
  try {
    if (bytes.length > MOST_BYTES)
      throw new InputError(`it is not an IES file: it is larger than ${MOST_BYTES / 2 ** 20} MB`);
    return resampled(parseWithCommas(decodeText(bytes)));
  } catch (error) {
    throw named(name, error);
  }
}
