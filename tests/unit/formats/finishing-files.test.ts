// Backplates and look-up tables.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readCubeLut } from '../../../src/formats/images/cube-lut.ts';
import { decodeImage } from '../../../src/formats/images/decode.ts';
import { readExif } from '../../../src/formats/images/exif.ts';
import { readPhoto } from '../../../src/formats/images/photo.ts';
import { photoOf } from '../../support/formats/encoded-images.ts';
import { bitmapOf, BLUE, GREEN, RED, YELLOW } from '../../support/formats/images.ts';

const QUARTERS = { R: RED, G: GREEN, B: BLUE, Y: YELLOW };
const STORED = bitmapOf(64, 32, (x, y) => Object.values(QUARTERS)[(x >> 5) + 2 * (y >> 4)]);

test.each(['RGBY', 'GRYB', 'YBGR', 'BYRG', 'RBGY', 'BRYG', 'YGBR', 'GYRB'].map((order, i) => [i + 1, order] as const))(
  'a photograph of orientation %i has the corners %s',
  async (orientation, order) => {
    const { width, height, data, focalLength } = await readPhoto('a.jpg', await photoOf(STORED, orientation, 28));
    expect([width, height, focalLength]).toEqual(orientation > 4 ? [32, 64, 28] : [64, 32, 28]);
    const corners = [0, width - 1, width * (height - 1), width * height - 1].map(
      (pixel) =>
        Object.entries(QUARTERS).find(([, color]) =>
          color.every((byte, channel) => Math.abs(byte - data[4 * pixel + channel]) < 30),
        )?.[0],
    );
    expect(corners.join('')).toBe(order);
  },
);

/** A TIFF header with an 18 mm lens, a picture's width, and the pixels in a unit of the sensor. */
function lensBlock(width: number, resolution: readonly number[], unit: number): Uint8Array {
  const long = (value: number): number[] => [value >>> 16, value & 0xffff];
  const entries = [
    [0x920a, 5, 0, 1, 0, 62],
    [0xa002, 4, 0, 1, ...long(width)],
    [0xa20e, 5, 0, 1, 0, 70],
    [0xa210, 3, 0, 1, unit, 0],
  ];
  const words = [0x4d4d, 42, 0, 8, 4, ...entries.flat(), 0, 0, ...[180, 10, ...resolution].flatMap(long)];
  return Uint8Array.from(words.flatMap((word) => [word >> 8, word & 255]));
}

test.each([
  ['24 mm, in centimetres', 6000, [2500, 1], 3, 27],
  ['0.877 inches', 3888, [3_888_000, 877], 2, 29.1],
  ['0.877 inches, in a picture that was made smaller', 1000, [3_888_000, 877], 2, 29.1],
  ['no likely size', 6000, [72, 1], 2, undefined],
  ['no size', 6000, [0, 0], 2, undefined],
])('a lens is put in full-frame terms by a sensor of %s', (_, width, resolution, unit, focalLength) =>
  expect(readExif(lensBlock(width, resolution, unit)).focalLength).toBe(focalLength),
);

test('a photograph is converted from its colour profile', async () => {
  const bytes = readFileSync(new URL('../../fixtures/images/wide-gamut.jpg', import.meta.url));
  const { data } = await readPhoto('a.jpg', bytes);
  expect(data).not.toEqual((await decodeImage('a.jpg', bytes, () => undefined)).data);
  expect(data).toEqual((await decodeImage('a.jpg', bytes, () => undefined, 'color', true)).data);
});

const lutOf = (text: string) => readCubeLut(new TextEncoder().encode(text));

test('curves become a cube, over the domain that the file gives', () => {
  const { size, high, data } = lutOf('# dim\r\nLUT_1D_SIZE 2\r\nDOMAIN_MAX 2 2 2\r\n0 0 0\r\n0.5 0.25 1\r\n');
  expect(high.x).toBe(2);
  expect([...data.subarray(4 * (size - 1), 4 * size - 1), ...data.subarray(-4, -1)]).toEqual([0.5, 0, 0, 0.5, 0.25, 1]);
});

test.each([
  ['0 0 0', 'LUT_3D_SIZE'],
  ['LUT_3D_SIZE 2\n0 0 0', 'its size needs 8'],
  ['LUT_3D_SIZE 9999', 'from 2 to 65'],
  ['LUT_1D_SIZE 2\n0 0 0\n1,0 1,0 1,0', 'line 3'],
])('the LUT %j is refused with its cause', (text, cause) => expect(() => lutOf(text)).toThrow(cause));
