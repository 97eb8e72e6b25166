// The sRGB transfer function. Kernels use `srgbOf` too, and may work out both of its arms, so neither gives NaN.

export const linearOf = (encoded: number): number =>
  encoded <= 0.04045 ? encoded / 12.92 : Math.pow((encoded + 0.055) / 1.055, 2.4);

export const srgbOf = (linear: number): number =>
  linear < 0.0031308 ? 12.92 * linear : 1.055 * Math.pow(Math.max(linear, 0.0031308), 1 / 2.4) - 0.055;

export const LINEAR_OF_BYTE = Float32Array.from({ length: 256 }, (_, byte) => linearOf(byte / 255));
