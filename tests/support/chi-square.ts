// Pearson's test that a way of sampling directions has the density it claims. Lobes and lights share it.
import { frameAround, toLocal, toWorld, type Frame } from '../../src/math/frame.ts';
import { clamp } from '../../src/math/scalar.ts';
import { vec3, type Vec3 } from '../../src/math/vector.ts';

export interface DirectionSampler {
  /**
   * From three uniform numbers (and `random`, if it needs more), a unit vector; or undefined for a sample that failed.
   */
  sample(u: Vec3, random: () => number): Vec3 | undefined;
  /** Per solid angle. It may integrate to less than 1, by the share of samples that fail. */
  pdf(direction: Vec3): number;
}

export interface ChiSquareOptions {
  readonly samples?: number;
  readonly seed?: number;
  /** The pole of the grid of cells. Cells are finest there, so aim it at a narrow peak, or square to a horizon. */
  readonly axis?: Vec3;
}

export interface ChiSquareResult {
  readonly passed: boolean;
  readonly summary: string;
}

const ROWS = 16;
const COLUMNS = 24;
/** A true sampler fails about once in 300,000 tests. */
const MAX_DEVIATIONS = 4.5;
/** Below this, a cell's count is too far from normally distributed, and it is pooled. */
const MIN_EXPECTED = 8;
const MAX_DEPTH = 7;
const QUADRATURE_ERROR = 0.005;

/** Uniform in [0, 1), and exact in float32 (mulberry32). */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 8) / 2 ** 24;
  };
}

/** A point of the grid, in cells: rows step the polar angle evenly, columns the azimuth. */
interface GridPoint {
  readonly row: number;
  readonly column: number;
}

function gridPointOf(frame: Frame, direction: Vec3): GridPoint {
  const { x, y, z } = toLocal(frame, direction);
  return {
    row: clamp((Math.atan2(Math.hypot(x, y), z) / Math.PI) * ROWS, 0, ROWS - 1e-9),
    column: clamp((Math.atan2(y, x) / (2 * Math.PI) + 0.5) * COLUMNS, 0, COLUMNS - 1e-9),
  };
}

/** The density per unit of the grid's area. */
function gridDensity(sampler: DirectionSampler, frame: Frame, row: number, column: number): number {
  const polar = (row / ROWS) * Math.PI;
  const azimuth = (column / COLUMNS - 0.5) * 2 * Math.PI;
  const sine = Math.sin(polar);
  const direction = toWorld(frame, vec3(sine * Math.cos(azimuth), sine * Math.sin(azimuth), Math.cos(polar)));
  return (sampler.pdf(direction) * sine * 2 * Math.PI ** 2) / (ROWS * COLUMNS);
}

type Density = (row: number, column: number) => number;
const GAUSS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

/**
 * The count expected in a square, by Gauss's rule. The square is split where the rule has not settled, and where many
 * samples fell, which finds peaks and slivers that lie between the rule's points.
 */
function integrate(density: Density, { row, column }: GridPoint, depth: number, points: readonly GridPoint[]): number {
  const size = 2 ** -depth;
  const values = GAUSS.flatMap((down) =>
    GAUSS.map((across) => density(row + down * size, column + across * size) * size * size),
  );
  const estimate = (values[0] + values[1] + values[2] + values[3]) / 4;
  const unsettled = Math.abs(density(row + size / 2, column + size / 2) * size * size - estimate) > 0.05;
  const missed = points.length > 0 && Math.min(...values) === 0;
  if (depth === MAX_DEPTH || (depth > 0 && !unsettled && !missed && points.length < 16)) return estimate;

  const half = size / 2;
  const quarters: GridPoint[][] = [[], [], [], []];
  for (const point of points)
    quarters[(point.row < row + half ? 0 : 2) + (point.column < column + half ? 0 : 1)].push(point);
  const cornerOf = (index: number): GridPoint => ({
    row: row + (index >> 1) * half,
    column: column + (index & 1) * half,
  });
  return quarters.reduce((sum, inside, index) => sum + integrate(density, cornerOf(index), depth + 1, inside), 0);
}

interface Count {
  observed: number;
  expected: number;
}

function judge(counts: readonly Count[]): ChiSquareResult {
  const kept = counts.filter(({ expected }) => expected >= MIN_EXPECTED);
  const pool: Count = { observed: 0, expected: 0 };
  for (const { observed, expected } of counts.filter((count) => !kept.includes(count))) {
    pool.observed += observed;
    pool.expected += expected;
  }
  const terms = [...kept, pool].map(
    ({ observed, expected }) => (observed - expected) ** 2 / Math.max(expected, MIN_EXPECTED),
  );
  const statistic = terms.reduce((sum, term) => sum + term);
  // The cube root of a chi-square variable is close to normal (Wilson and Hilferty 1931).
  const variance = 2 / (9 * terms.length);
  const deviations = (Math.cbrt(statistic / terms.length) - 1 + variance) / Math.sqrt(variance);
  const summary = `chi-square ${statistic.toFixed(0)} over ${terms.length} cells, ${deviations.toFixed(1)} deviations`;
  return { passed: deviations < MAX_DEVIATIONS, summary };
}

/** Use as `const { passed, summary } = chiSquare(sampler); expect(passed, summary).toBe(true)`. */
export function chiSquare(sampler: DirectionSampler, options: ChiSquareOptions = {}): ChiSquareResult {
  const { samples = 20_000, seed = 1, axis = vec3(0, 0, 1) } = options;
  const frame = frameAround(axis);
  const random = seededRandom(seed);
  const cells = Array.from({ length: ROWS * COLUMNS }, (): GridPoint[] => []);
  for (let index = 0; index < samples; index++) {
    const direction = sampler.sample(vec3(random(), random(), random()), random);
    if (!direction) continue;
    const point = gridPointOf(frame, direction);
    if (Number.isNaN(point.row + point.column)) return { passed: false, summary: 'a sample is not a number' };
    cells[Math.floor(point.row) * COLUMNS + Math.floor(point.column)].push(point);
  }

  const density: Density = (row, column) => samples * gridDensity(sampler, frame, row, column);
  const cornerOf = (index: number): GridPoint => ({ row: Math.floor(index / COLUMNS), column: index % COLUMNS });
  const counts = cells.map((points, index) => ({
    observed: points.length,
    expected: integrate(density, cornerOf(index), 0, points),
  }));

  // A density that is a few percent off everywhere hides in the cells' noise, but not in their sum.
  const observed = counts.reduce((sum, count) => sum + count.observed, 0) / samples;
  const expected = counts.reduce((sum, count) => sum + count.expected, 0) / samples;
  const allowed = QUADRATURE_ERROR + MAX_DEVIATIONS * Math.sqrt((observed * (1 - observed)) / samples);
  if (Math.abs(observed - expected) <= allowed) return judge(counts);
  return {
    passed: false,
    summary: `the density integrates to ${expected.toFixed(4)}, but ${observed.toFixed(4)} of the samples succeed`,
  };
}
