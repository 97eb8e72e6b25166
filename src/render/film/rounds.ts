// Samples are taken in rounds. Variances and the decision to stop a pixel change only between rounds,
// whose ends are fixed, so that the picture does not depend on how fast the device was.

/** Bounds what a cancelled render loses, and how long a clean pixel goes on being sampled. */
const LONGEST_ROUND = 32;

/**
 * The count at which the round that follows `samples` ends: 1, 2, 3, 4, 6, 8, 12, 16, 24 and so on. Each is an aligned
 * run of a Sobol sequence.
 */
export function roundEnd(samples: number): number {
  const length = Math.min(Math.max(2 ** (Math.floor(Math.log2(samples)) - 1), 1), LONGEST_ROUND);
  return (Math.floor(samples / length) + 1) * length;
}
