// Between a white balance and the colour of the light that it shows as white.
import { clamp } from '../../math/scalar.ts';
import { luminance, scale, type Vec3 } from '../../math/vector.ts';
import type { WhiteBalance } from '../document.ts';
import { blackBody } from './lamps.ts';

/** In kelvin. Any redder light has next to no blue to bring back. */
export const WHITE_RANGE = [2000, 15_000] as const;

/** Of luminance 1. */
export function whiteOf({ kelvin, tint }: WhiteBalance): Vec3 {
  const body = blackBody(kelvin);
  const tinted = { ...body, y: body.y * 2 ** tint };
  return scale(tinted, 1 / luminance(tinted));
}

/** The one that shows `color` as grey, or the nearest to it. Each channel must be above 0. */
export function balanceFor(color: Vec3): WhiteBalance {
  let [low, high]: number[] = [...WHITE_RANGE];
  while (high - low > 1) {
    const middle = (low + high) / 2;
    const { x, z } = blackBody(middle);
    if (z / x < color.z / color.x) low = middle;
    else high = middle;
  }
  const greenness = ({ x, y, z }: Vec3): number => Math.log2(y / Math.sqrt(x * z));
  const kelvin = Math.round(low);
  return { kelvin, tint: Number(clamp(greenness(color) - greenness(blackBody(kelvin)), -2, 2).toFixed(3)) };
}
