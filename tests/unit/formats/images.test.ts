// Decoding textures to their exact values, and writing pictures.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { halved } from '../../../src/formats/images/bake.ts';
import { decodeImage } from '../../../src/formats/images/decode.ts';
import { readPanorama } from '../../../src/formats/index.ts';
import { encodeExr, encodeJpeg, encodePfm, encodePng } from '../../../src/formats/images/write-image.ts';
import type { Bitmap } from '../../../src/scene/material.ts';
import { jpegOf, ktx2Of, webpOf } from '../../support/formats/encoded-images.ts';
import { pictureGlb } from '../../support/formats/gltf.ts';
import {
  bitmapOf,
  BLUE,
  bmpOf,
  COLORS,
  GREEN,
  pngChunk,
  pngOf,
  rawPng,
  RED,
  tgaOf,
  YELLOW,
} from '../../support/formats/images.ts';
import { expectRefusal, near, open, SEEDED, texelAt } from './opening.ts';

const decoded = (bytes: Uint8Array, name = 'image'): Promise<Bitmap> => decodeImage(name, bytes, () => {});

/** Few distinct texels, so that there are runs; and colour under zero alpha, which premultiplying would lose. */
const bitmap = fc
  .tuple(
    fc.integer({ min: 1, max: 9 }),
    fc.integer({ min: 1, max: 9 }),
    fc.array(fc.nat(2), { minLength: 81, maxLength: 81 }),
  )
  .map(([width, height, picks]) =>
    bitmapOf(
      width,
      height,
      (x, y) =>
        [
          [9, 99, 199, 255],
          [200, 100, 50, 0],
          [1, 2, 3, 4],
        ][x + y === 0 ? 0 : picks[9 * y + x]],
    ),
  );

test('PNG, WebP and TGA keep every value', () =>
  fc.assert(
    fc.asyncProperty(
      bitmap,
      fc.record({ packed: fc.boolean(), topFirst: fc.boolean(), rightFirst: fc.boolean() }),
      async (image, layout) => {
        for (const file of [pngOf(image), await encodePng(image), await webpOf(image), tgaOf(image, layout)])
          expect(await decoded(file, 'a.tga')).toEqual(image);
      },
    ),
    { ...SEEDED, numRuns: 16 },
  ));

test.each([
  [
    '16-bit',
    rawPng(2, 1, [[10, 0, 20, 0, 30, 0, 255, 255, 0, 0, 0, 0]], { depth: 16, colorType: 2 }),
    [10, 20, 30, 255, 255, 0, 0, 255],
  ],
  ['1-bit grey', rawPng(2, 1, [[0b01000000]], { depth: 1, colorType: 0 }), [0, 0, 0, 255, 255, 255, 255, 255]],
  ['grey and alpha', rawPng(2, 1, [[7, 8, 9, 0]], { colorType: 4 }), [7, 7, 7, 8, 9, 9, 9, 0]],
  [
    'palette',
    rawPng(2, 1, [[0x10]], {
      depth: 4,
      colorType: 3,
      chunks: [pngChunk('PLTE', [1, 2, 3, 4, 5, 6]), pngChunk('tRNS', [77])],
    }),
    [4, 5, 6, 255, 1, 2, 3, 77],
  ],
  [
    'interlaced',
    rawPng(2, 2, [[1], [2], [3, 4]], { colorType: 0, interlaced: true }),
    [1, 2, 3, 4].flatMap((grey) => [grey, grey, grey, 255]),
  ],
  [
    'badly profiled and unfinished',
    rawPng(1, 1, [[1, 2, 3, 4]], { chunks: [pngChunk('iCCP', [65, 0, 0, 9])] }).subarray(0, -12),
    [1, 2, 3, 4],
  ],
  [
    'gamma-tagged',
    rawPng(1, 1, [[64, 128, 192, 255]], { chunks: [pngChunk('gAMA', [0, 1, 134, 160])] }),
    [64, 128, 192, 255],
  ],
])('decodes a %s PNG', async (_, file, expected) => expect([...(await decoded(file)).data]).toEqual(expected));

test('decodes colour-mapped and grey TGA', async () => {
  const tga = (map: number[], type: number, body: number[]) =>
    decoded(Uint8Array.of(0, map[0], type, ...map.slice(1), 0, 0, 0, 0, 2, 0, 1, 0, 8, 0, ...body), 'a.tga');
  expect([...(await tga([1, 0, 0, 2, 0, 24], 1, [1, 2, 3, 4, 5, 6, 1, 0])).data]).toEqual([6, 5, 4, 255, 3, 2, 1, 255]);
  expect([...(await tga([0, 0, 0, 0, 0, 0], 3, [7, 9])).data]).toEqual([7, 7, 7, 255, 9, 9, 9, 255]);
});

describe.each<[string, (image: Bitmap) => Uint8Array | Promise<Uint8Array>]>([
  ['a.png', pngOf],
  ['progressive.jpg', jpegOf],
  ['ours.jpg', encodeJpeg],
  ['lossy.webp', (image) => webpOf(image, false)],
  ['etc1s.ktx2', (image) => ktx2Of(image, 'etc1s')],
  ['uastc.ktx2', (image) => ktx2Of(image, 'uastc')],
  ['a.bmp', bmpOf],
  ['a.tga', tgaOf],
])('%s', (name, encode) => {
  test('comes out upright and in colour, tells its size first, and is refused when cut short', async () => {
    const file = await encode({ ...COLORS, height: 24, data: COLORS.data.slice(0, 4 * 32 * 24) });
    const admitted: number[] = [];
    const image = await decodeImage(name, file, (pixels) => admitted.push(pixels));
    expect([image.width, image.height, admitted]).toEqual([32, 24, [32 * 24]]);
    expect(
      [
        [4, 4],
        [28, 4],
        [4, 22],
        [28, 22],
      ].flatMap(([x, y]) => texelAt(image, x, y)),
    ).toEqual(near([RED, GREEN, BLUE, YELLOW].flat(), -1.4));
    await expectRefusal(decoded(file.subarray(0, file.length - 24), name), 'damaged or cut short');
  });
});

test('decodes a JPEG that lacks only its end marker', async () => {
  const file = await encodeJpeg(COLORS);
  expect(await decoded(file.subarray(0, -2))).toEqual(await decoded(file));
});

test('a texture whose header is past the limit stops the import', () =>
  expectRefusal(
    open({ 'm.glb': pictureGlb(rawPng(60_000, 60_000, [])) }),
    'too large: 3,600,000,000 pixels in one texture',
  ));

test('halving averages blocks, whole or not', () => {
  expect([...halved(bitmapOf(3, 1, (x) => [10 * x, 0, 0, 255])).data]).toEqual([5, 0, 0, 255, 20, 0, 0, 255]);
});

describe('writing', () => {
  test('a PNG says that it is sRGB', async () => {
    expect(Buffer.from(await encodePng(COLORS)).indexOf(pngChunk('sRGB', [0]))).toBe(33);
  });

  test('a JPEG is white where the picture is transparent', async () => {
    expect(texelAt(await decoded(await encodeJpeg(bitmapOf(8, 8, () => [0, 0, 0, 0]))), 3, 3)).toEqual([
      255, 255, 255, 255,
    ]);
  });

  test('a PFM is little-endian RGB with the bottom row first', () => {
    const file = Buffer.from(encodePfm({ width: 1, height: 2, data: Float32Array.of(1, 2, 3, 0.5, 4, 5, 6, 0.5) }));
    expect(file).toEqual(
      Buffer.concat([Buffer.from('PF\n1 2\n-1.0\n'), Buffer.from(Float32Array.of(4, 5, 6, 1, 2, 3).buffer)]),
    );
  });

  test('an EXR keeps every float', () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 40 }),
        fc.integer({ min: 1, max: 40 }),
        fc.constantFrom(3, 4),
        async (width, height, channels) => {
          const data = Float32Array.from({ length: width * height * channels }, (_, i) => 1.1 ** (i % 200) / 7);
          const read = await readPanorama('a.exr', await encodeExr({ width, height, data }));
          expect(read).toEqual({ width, height, data: data.filter((_, i) => i % channels < 3) });
        },
      ),
      { ...SEEDED, numRuns: 15 },
    ));
});
