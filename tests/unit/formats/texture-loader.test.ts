// How a model's images share the memory that they may keep.
import { expect, test } from 'vitest';
import { TextureLoader } from '../../../src/formats/images/texture-loader.ts';
import { Reading } from '../../../src/formats/reading/reading.ts';
import { bitmapOf, pngOf } from '../../support/formats/images.ts';
import { setOf } from './opening.ts';

test.each([[[64, 64, 64, 16]], [[16, 64, 64, 64]], [[64, 16, 64, 64, 64]]])(
  'of %j, equal images are halved alike and small ones stay whole',
  async (sides) => {
    const reading = new Reading(setOf({}), 'model', {});
    const loader = new TextureLoader(reading, 2.5 * 64 * 64);
    const images = [];
    for (const [i, side] of sides.entries())
      images.push(
        await loader.load(`${i}.png`, () => Promise.resolve(pngOf(bitmapOf(side, side, () => [1, 2, 3, 4])))),
      );
    expect(images).toEqual(sides.map((side) => bitmapOf(Math.min(side, 32), Math.min(side, 32), () => [1, 2, 3, 4])));
    expect([...reading.warnings]).toEqual([expect.stringContaining('scaled down')]);
  },
);
