// Functions of one number. Kernels use these too, so this file keeps to the kernel subset.

/**
 * Kernels count in float32, which holds every whole number up to this. It bounds addresses, sample indices and seeds.
 */
export const MAX_COUNT = 2 ** 24;

export const square = (x: number): number => x * x;
export const clamp = (x: number, low: number, high: number): number => Math.min(Math.max(x, low), high);
export const saturate = (x: number): number => clamp(x, 0, 1);
export const lerp = (a: number, b: number, t: number): number => a + (b - a) * t;
export const fract = (x: number): number => x - Math.floor(x);
export const radians = (angle: number): number => angle * (Math.PI / 180);
export const degrees = (angle: number): number => angle * (180 / Math.PI);

/** For arguments that rounding may have pushed just below zero. */
export const safeSqrt = (x: number): number => Math.sqrt(Math.max(x, 0));

/** The remainder, never negative. It is exact in float32. */
export const wrap = (whole: number, powerOfTwo: number): number =>
  whole - powerOfTwo * Math.floor(whole * (1 / powerOfTwo));

/** Eases from 0 at `low` to 1 at `high`. */
export function smoothstep(low: number, high: number, x: number): number {
  const t = saturate((x - low) / (high - low));
  return t * t * (3 - 2 * t);
}

/** From 0 up to `period`, for negative values too. */
export const modulo = (value: number, period: number): number => value - period * Math.floor(value / period);

/** The golden ratio's fraction, whose multiples spread most evenly over [0, 1). */
export const GOLDEN = 0.618034;
