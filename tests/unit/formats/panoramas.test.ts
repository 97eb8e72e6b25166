// Radiance HDR, OpenEXR, and ordinary images as panoramas.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describePanorama, InputError, readPanorama } from '../../../src/formats/index.ts';
import { encodeExr } from '../../../src/formats/images/write-image.ts';
import { bitmapOf, hdrOf, pngOf } from '../../support/formats/images.ts';
import { expectRefusal, near, SEEDED } from './opening.ts';

describe('Radiance HDR', () => {
  const hdr = (...parts: Parameters<typeof hdrOf>) => readPanorama('sky.hdr', hdrOf(...parts));

  /** Splits a list where its value changes. */
  const runsOf = <T>(values: readonly T[]): T[][] =>
    values.reduce<T[][]>((runs, value, i) => {
      if (i > 0 && String(value) === String(values[i - 1])) runs.at(-1)!.push(value);
      else runs.push([value]);
      return runs;
    }, []);
  const STYLES: ((pixels: number[][]) => number[])[] = [
    (pixels) => pixels.flat(),
    (pixels) => runsOf(pixels).flatMap((run) => [...run[0], ...(run.length > 1 ? [1, 1, 1, run.length - 1] : [])]),
    (pixels) => [
      2,
      2,
      0,
      pixels.length,
      ...[0, 1, 2, 3].flatMap((k) =>
        runsOf(pixels.map((pixel) => pixel[k])).flatMap((run) => [run.length > 1 ? 128 + run.length : 1, run[0]]),
      ),
    ],
    (pixels) => [
      2,
      2,
      0,
      pixels.length,
      ...[0, 1, 2, 3].flatMap((k) => [pixels.length, ...pixels.map((pixel) => pixel[k])]),
    ],
  ];

  test('reads every encoding in every orientation', () => {
    const pixel = fc.constantFrom([128, 64, 0, 129], [255, 3, 200, 140], [0, 0, 0, 0]);
    const picture = fc.array(fc.array(pixel, { minLength: 10, maxLength: 10 }), { minLength: 8, maxLength: 8 });
    return fc.assert(
      fc.asyncProperty(
        picture,
        fc.constantFrom(...STYLES),
        fc.boolean(),
        fc.boolean(),
        fc.boolean(),
        async (rows, style, upward, leftward, inColumns) => {
          const flipped = (upward ? rows.toReversed() : rows).map((row) => (leftward ? row.toReversed() : row));
          const scanlines = inColumns ? flipped[0].map((_, x) => flipped.map((row) => row[x])) : flipped;
          const axes = [`${upward ? '+' : '-'}Y 8`, `${leftward ? '-' : '+'}X 10`];
          const data = Float32Array.from(
            rows.flat().flatMap(([r, g, b, e]) => [r, g, b].map((m) => m * 2 ** (e - 136))),
          );
          expect(await hdr((inColumns ? axes.reverse() : axes).join(' '), scanlines.flatMap(style))).toEqual({
            width: 10,
            height: 8,
            data,
          });
        },
      ),
      SEEDED,
    );
  });

  test('an old-style run of more than 255 takes two markers', async () => {
    expect((await hdr('-Y 1 +X 300', [128, 128, 128, 129, 1, 1, 1, 43, 1, 1, 1, 1])).data).toEqual(
      new Float32Array(900).fill(1),
    );
  });

  test('undoes every EXPOSURE', async () => {
    const panorama = await hdr('-Y 1 +X 1', [128, 128, 128, 129], 'EXPOSURE=2\n# a remark\nEXPOSURE= 4.0e0\n');
    expect(describePanorama(panorama)).toEqual({ width: 1, height: 1, peakLuminance: expect.closeTo(1 / 8) });
  });

  test.each([
    ['cut short', '-Y 2 +X 2', [9, 9, 9, 128, 9, 9, 9, 128, 9]],
    ['a run does not fit', '-Y 1 +X 8', [2, 2, 0, 8, 128 + 9, 0]],
    ['too large: 10,000,000,000 pixels', '-Y 100000 +X 100000', []],
    ['no line that gives the size', '1024 by 512', []],
  ])('refuses with "%s"', (cause, resolution, body) => expectRefusal(hdr(resolution, body), cause));
});

describe('OpenEXR', () => {
  const fixture = (name: string): Uint8Array =>
    new Uint8Array(readFileSync(new URL(`../../fixtures/exr/${name}.exr`, import.meta.url)));
  const LOSSLESS = [
    'rle',
    'zips',
    'piz',
    'pxr24-float',
    'zip-ripmap',
    'zip-layer',
    'piz-luminance',
    'zip-offset',
    'zip-bottom-up',
  ];

  test.each([...LOSSLESS, 'b44', 'dwab', 'dwaa-tiled'])('reads %s, and refuses it cut short', async (name) => {
    const { width, height, data } = await readPanorama(name, fixture(name));
    const errors = data.map((value, i) => {
      const [x, y] = [Math.floor(i / 3) % 70, Math.floor(i / 3 / 70)];
      return Math.abs(value / (0.25 + [x / 32, y / 16, (x + y) / 64][name.includes('luminance') ? 0 : i % 3]) - 1);
    });
    expect([width, height]).toEqual([70, 46]);
    expect(Math.max(...errors)).toBeLessThanOrEqual(LOSSLESS.includes(name) ? 0 : 0.02);
    await expectRefusal(readPanorama(name, fixture(name).subarray(0, 700)), 'cut short');
  });

  test('refuses what the decoder would misread', () =>
    expectRefusal(readPanorama('a.exr', fixture('piz-with-depth')), 'mixes half and float'));

  test('comes back from damaged Huffman data', () =>
    fc.assert(
      fc.asyncProperty(fc.integer({ min: 1000, max: 4400 }), fc.nat(255), async (at, byte) => {
        const outcome = await readPanorama('a.exr', fixture('piz').fill(byte, at, at + 60)).then(
          ({ data }) => data.every(Number.isFinite),
          (error) => error instanceof InputError,
        );
        expect(outcome).toBe(true);
      }),
      { ...SEEDED, numRuns: 12 },
    ));

  test('sets a data window in its display window, and makes every value usable', async () => {
    const file = Buffer.from(await encodeExr({ width: 1, height: 1, data: Float32Array.of(Infinity, -1, NaN) }));
    file.set(
      new Uint8Array(Int32Array.of(-1, 0, 0, 1).buffer),
      file.indexOf('displayWindow') + 'displayWindow box2i size'.length,
    );
    expect(await readPanorama('a.exr', file)).toEqual({
      width: 2,
      height: 2,
      data: Float32Array.of(0, 0, 0, 65_504, 0, 0, 0, 0, 0, 0, 0, 0),
    });
  });
});

test('an ordinary image is decoded from sRGB, whatever it is called', async () => {
  expect([...(await readPanorama('sky.hdr', pngOf(bitmapOf(1, 1, () => [255, 128, 0, 255])))).data]).toEqual(
    near([1, 0.2159, 0]),
  );
});
