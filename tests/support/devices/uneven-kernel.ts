// A kernel shaped like the tracer's, whose pixels take very unequal times and whose arithmetic is exact.
import { loadPixel, type Pixels } from '../../../src/math/records.ts';
import { wrap } from '../../../src/math/scalar.ts';
import { vec4, type Vec4 } from '../../../src/math/vector.ts';

export interface UnevenInputs {
  /** Whole numbers: each pixel's count of walks, where they start, whether it is skipped, and a weight. */
  readonly plan: Pixels;
  readonly step: number;
}

/** Walks to 1 by the rule of Collatz. */
export function unevenKernel(x: number, y: number, { plan, step }: UnevenInputs): { walked: Vec4; place: Vec4 } {
  const own = loadPixel(plan, x, y);
  const place = vec4(x, y, own.y, 1);
  if (own.z === 1) return { walked: vec4(-1, -1, -1, -1), place };
  let steps = 0;
  let highest = 0;
  let sum = 0;
  let odd = 0;
  for (let walk = 0; walk < own.x; walk++) {
    const start = own.y + walk * step;
    const isLarge = start > 20;
    let value = start;
    while (value > 1) {
      const isOdd = wrap(value, 2) === 1;
      value = isOdd ? 3 * value + 1 : value * 0.5;
      const other = loadPixel(plan, wrap(value, 8), y);
      highest = Math.max(highest, value + Math.abs(other.x - other.y) + Math.min(other.z, other.w));
      sum = wrap(sum * 3 + own.w * other.w + other.y * other.x + (isLarge ? start : other.z), 1024);
      odd += isOdd ? wrap(value + other.w, 4) : wrap(start + other.y, 8);
      steps += 1 + wrap(highest + sum, 2) + wrap(odd + other.x, 4);
    }
    steps += start;
  }
  return { walked: vec4(steps, highest, sum, odd), place };
}
