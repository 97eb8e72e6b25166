// The one SIMD instruction that gpu.js's emitter lacks and that both the translator and the search need.

export const LANES = [0, 1, 2, 3];

/** `i8x16.shuffle`, picking sixteen bytes from the thirty-two of its two operands. */
export const shuffleBytes = (bytes: number[]): number[] => [0xfd, 0x0d, ...bytes];

/** The same for four floats. */
export const shuffle = (floats: number[]): number[] =>
  shuffleBytes(floats.flatMap((float) => LANES.map((byte) => 4 * float + byte)));
