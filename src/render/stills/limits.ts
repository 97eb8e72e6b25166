// The sizes that a still may have.
import { MAX_COUNT } from '../../math/scalar.ts';
import type { StillSettings } from './types.ts';

export const LONGEST_SIDE = 8192;

/** Enough pixels to fill a large GPU, and few enough that a tile's layers take some tens of megabytes. */
export const TILE_SIZE = 768;

const isWhole = (value: number, low: number, high: number): boolean =>
  Number.isInteger(value) && value >= low && value <= high;

export function checkSettings({ width, height, firstSample = 0, sampling: { samples } }: StillSettings): void {
  if (!isWhole(width, 1, LONGEST_SIDE) || !isWhole(height, 1, LONGEST_SIDE)) {
    throw new RangeError(`A picture's sides must be whole numbers from 1 to ${LONGEST_SIDE}, not ${width}x${height}.`);
  }
  if (!isWhole(firstSample, 0, MAX_COUNT) || !isWhole(samples, 1, MAX_COUNT - firstSample)) {
    throw new RangeError(
      `Cannot take ${samples} samples from sample ${firstSample}: there must be at least one, and they must end by ${MAX_COUNT}.`,
    );
  }
}
