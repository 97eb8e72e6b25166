// sRGB bytes to linear light without `pow`, because one filtered lookup decodes twelve of them.

/**
 * Exact for black, white and the linear toe, and within 0.006% elsewhere: t^2.4 is t² times a minimax quartic in √t.
 */
export function decodeSrgbByte(byte: number): number {
  const t = (byte + 14.025) / 269.025;
  const s = Math.sqrt(t) - 1;
  const curve = t * t * (1 + s * (0.79817248 - s * (0.09993661 + s * (0.03387585 + s * 0.09254154))));
  return byte < 10.5 ? byte * (1 / (255 * 12.92)) : curve;
}
