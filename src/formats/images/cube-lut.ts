// Colour look-up tables in the .cube format, of one dimension or of three.
import { vec3, type Vec3 } from '../../math/vector.ts';
import { InputError, quoted } from '../errors.ts';
import { decodeText } from '../reading/text.ts';

export interface Lut {
  /** Points along each axis. */
  readonly size: number;
  /** The inputs that the first and the last point stand for. */
  readonly low: Vec3;
  readonly high: Vec3;
  /** Four floats a point, of which three are used. Red runs fastest, then green. */
  readonly data: Float32Array;
}

const MOST_POINTS = { LUT_1D_SIZE: 65_536, LUT_3D_SIZE: 65 };
/** Three curves are sampled on a cube of this many points a side. */
const CURVE_POINTS = 64;

function cubeOfCurves(curves: readonly number[][]): number[][] {
  const at = (point: number, channel: number): number => {
    const place = (point / (CURVE_POINTS - 1)) * (curves.length - 1);
    const below = Math.min(Math.floor(place), curves.length - 2);
    return curves[below][channel] + (place - below) * (curves[below + 1][channel] - curves[below][channel]);
  };
  return Array.from({ length: CURVE_POINTS ** 3 }, (_, index) =>
    [0, 1, 2].map((channel) => at(Math.floor(index / CURVE_POINTS ** channel) % CURVE_POINTS, channel)),
  );
}

export function readCubeLut(bytes: Uint8Array): Lut {
  const header = new Map<string, number[]>();
  const rows: number[][] = [];
  for (const [index, line] of decodeText(bytes)
    .split(/\r\n?|\n/)
    .entries()) {
    const words = line.replace(/#.*/, '').trim().split(/\s+/);
    if (words[0] === '') continue;
    if (/^[A-Z][A-Z_\d]+$/.test(words[0])) header.set(words[0], words.slice(1).map(Number));
    else if (words.length === 3 && words.map(Number).every(Number.isFinite)) rows.push(words.map(Number));
    else throw new InputError(`line ${index + 1} is not three numbers, as in a .cube LUT: ${quoted(line)}`);
  }
  const kinds = (['LUT_1D_SIZE', 'LUT_3D_SIZE'] as const).filter((key) => header.has(key));
  if (kinds.length !== 1) throw new InputError('a .cube LUT must give either LUT_3D_SIZE or LUT_1D_SIZE');
  const [kind] = kinds;
  const [size] = header.get(kind)!;
  if (!(Number.isInteger(size) && size >= 2 && size <= MOST_POINTS[kind]))
    throw new InputError(`${kind} must be from 2 to ${MOST_POINTS[kind]}`);
  const isCube = kind === 'LUT_3D_SIZE';
  const expected = isCube ? size ** 3 : size;
  if (rows.length !== expected) throw new InputError(`it has ${rows.length} colours, where its size needs ${expected}`);

  const [from = 0, to = 1] = header.get(kind.replace('SIZE', 'INPUT_RANGE')) ?? [];
  const [low, high] = [header.get('DOMAIN_MIN') ?? [from, from, from], header.get('DOMAIN_MAX') ?? [to, to, to]];
  if (![0, 1, 2].every((axis) => low[axis] < high[axis] && Number.isFinite(high[axis] - low[axis])))
    throw new InputError('its DOMAIN_MAX is not above its DOMAIN_MIN');
  return {
    size: isCube ? size : CURVE_POINTS,
    low: vec3(low[0], low[1], low[2]),
    high: vec3(high[0], high[1], high[2]),
    data: Float32Array.from((isCube ? rows : cubeOfCurves(rows)).flatMap((row) => [...row, 0])),
  };
}
