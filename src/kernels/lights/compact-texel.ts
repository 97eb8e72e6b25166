// A large panorama's texels take two floats each instead of four, so that it fits the 128 MiB that WebGPU guarantees a
// buffer.
import { layout } from '../../math/records.ts';
import { maxComponent, vec2, vec3, type Vec2, type Vec3 } from '../../math/vector.ts';

/** A panorama with more texels than this is stored compactly. */
export const MOST_PLAIN_TEXELS = 3072 * 1536;

/**
 * Follows compact texels, which have no room for their chance: that is `chance` x sin θ x their luminance above
 * `threshold`.
 */
export const TEXEL_WEIGHTING = layout({ threshold: 'float', chance: 'float' });

const STEPS = 4095;

/**
 * The brightest channel as it is, then the other two as 12-bit fractions of it. The signs tell which is the brightest.
 */
export function packRadiance({ x, y, z }: Vec3): Vec2 {
  const peak = maxComponent(vec3(x, y, z));
  const steps = (channel: number): number => (peak > 0 ? Math.round((STEPS * channel) / peak) : 0);
  const fractions = (first: number, second: number): number => 1 + (STEPS + 1) * steps(first) + steps(second);
  if (z === peak) return vec2(peak, fractions(x, y));
  return y === peak ? vec2(peak, -fractions(x, z)) : vec2(-peak, fractions(y, z));
}

export function unpackRadiance(packed: Vec2): Vec3 {
  const peak = Math.abs(packed.x);
  const fractions = Math.abs(packed.y) - 1;
  const high = Math.floor(fractions * (1 / (STEPS + 1)));
  const first = high * (peak / STEPS);
  const second = (fractions - high * (STEPS + 1)) * (peak / STEPS);
  if (packed.x < 0) return vec3(peak, first, second);
  return packed.y < 0 ? vec3(first, peak, second) : vec3(first, second, peak);
}
