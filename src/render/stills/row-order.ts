// Kernels count rows from the bottom, and image files from the top.
import type { LinearImage } from '../../formats/images/write-image.ts';
import type { Pixels } from '../../math/records.ts';

/** Turns the rows over in place. */
export function topRowFirst({ width, height, data }: Pixels): LinearImage {
  const length = 4 * width;
  for (let low = 0, high = height - 1; low < high; low++, high--) {
    const row = data.slice(low * length, (low + 1) * length);
    data.copyWithin(low * length, high * length, (high + 1) * length);
    data.set(row, high * length);
  }
  return { width, height, data };
}
