// The one SIMD instruction that gpu.js's emitter lacks and that both the translator and the search need.

export const LANES = [0, 1, 2, 3];

/** `i8x16.shuffle`, picking four floats from the eight of its two operands. */
export const shuffle = (floats: number[]): number[] => [
  0xfd,
  0x0d,
  ...floats.flatMap((float) => LANES.map((byte) => 4 * float + byte)),
];
