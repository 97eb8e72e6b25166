// The most that an import accepts. Each is checked before the memory for it is taken.
import { LimitError } from '../errors.ts';

export const LIMITS = {
  'bytes in one file': 2_000_000_000,
  'bytes unpacked': 2_000_000_000,
  'bytes of JSON': 500_000_000,
  'bytes of STEP or USD text': 500_000_000,
  'bytes of XML': 500_000_000,
  'files in an archive': 50_000,
  /** An instanced mesh counts once. */
  triangles: 10_000_000,
  vertices: 30_000_000,
  instances: 2_000_000,
  /** Each is one moment of one node's transform, or of one weight. */
  'animation keys': 20_000_000,
  'pixels in one texture': 16_384 * 16_384,
  'pixels in all textures': 256 * 4096 * 4096,
  'pixels in a panorama': 16_384 * 8192,
} as const;

export type Limit = keyof typeof LIMITS;

export function checkLimit(limit: Limit, amount: number): void {
  if (amount <= LIMITS[limit]) return;
  throw new LimitError(
    `too large: ${amount.toLocaleString('en')} ${limit}, and the limit is ${LIMITS[limit].toLocaleString('en')}`,
  );
}

/**
 * Not a refusal: an OBJ or STL with more named groups than this has them merged, since so many would only slow the
 * render.
 */
export const MOST_SEPARATE_PARTS = 2000;
