// Adaptive sampling: how noisy each pixel is, and whether it is clean enough to stop. A statistics pixel is (variance
// of one sample, count, 0, settled).
import { loadPixel, type Pixels } from '../../math/records.ts';
import { square } from '../../math/scalar.ts';
import { dot, vec4, xyz, type Vec4 } from '../../math/vector.ts';

/**
 * Pixels stop in aligned squares of this side: pooled estimates are steadier, and neighbouring lanes stay busy or idle
 * together.
 */
export const SETTLE_BLOCK = 4;

/** Noise is judged against a pixel's brightness, but never against less than this, or black would never settle. */
const DARKEST = 0.1;

/** The measure that variances are in. Alpha counts too, because a caught shadow is noisy in nothing else. */
export const squaredDifference = (a: Vec4, b: Vec4): number =>
  (square(a.x - b.x) + square(a.y - b.y) + square(a.z - b.z)) * (1 / 3) + square(a.w - b.w);

export interface VarianceInputs {
  readonly statistics: Pixels;
  /** The means of the first `before` samples, and of all `count`. */
  readonly earlier: Pixels;
  readonly mean: Pixels;
  readonly before: number;
  readonly count: number;
}

/**
 * How far a round of samples moved the mean is an estimate of the variance. Longer rounds weigh more: like the mean
 * itself, they gain from the sampler's stratification, which the spread of single samples would not show.
 */
export function varianceKernel(
  x: number,
  y: number,
  { statistics, earlier, mean, before, count }: VarianceInputs,
): Vec4 {
  if (before === 0) return vec4(0, count, 0, 0);
  const old = loadPixel(statistics, x, y);
  if (old.w !== 0) return old;
  const added = count - before;
  const estimate = (squaredDifference(loadPixel(mean, x, y), loadPixel(earlier, x, y)) * before * count) / added;
  return vec4(old.x + ((estimate - old.x) * added) / (count - 1), count, 0, 0);
}

export interface SettleInputs {
  readonly statistics: Pixels;
  readonly mean: Pixels;
  readonly noiseTarget: number;
}

/** Marks the blocks whose relative standard error is below the target. */
export function settleKernel(x: number, y: number, { statistics, mean, noiseTarget }: SettleInputs): Vec4 {
  const left = Math.floor(x / SETTLE_BLOCK) * SETTLE_BLOCK;
  const bottom = Math.floor(y / SETTLE_BLOCK) * SETTLE_BLOCK;
  let error = 0;
  for (let j = 0; j < SETTLE_BLOCK; j++) {
    for (let i = 0; i < SETTLE_BLOCK; i++) {
      const column = Math.min(left + i, mean.width - 1);
      const row = Math.min(bottom + j, mean.height - 1);
      const { x: variance, y: count } = loadPixel(statistics, column, row);
      const color = xyz(loadPixel(mean, column, row));
      error += variance / (count * (dot(color, color) * (1 / 3) + square(DARKEST)));
    }
  }
  const own = loadPixel(statistics, x, y);
  return vec4(own.x, own.y, 0, error < square(noiseTarget * SETTLE_BLOCK) ? 1 : 0);
}
