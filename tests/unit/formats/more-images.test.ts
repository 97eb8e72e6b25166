// Textures that other programs wrote: TIFF, DDS, AVIF, CMYK, colour profiles and 16 bits.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeImage } from '../../../src/formats/images/decode.ts';
import type { ImageUse } from '../../../src/formats/images/header.ts';
import { readModel } from '../../../src/formats/index.ts';
import type { Bitmap } from '../../../src/scene/material.ts';
import { pictureGlb } from '../../support/formats/gltf.ts';
import { bitmapOf, rawPng } from '../../support/formats/images.ts';
import { expectRefusal, open, setOf } from './opening.ts';

const GRADIENT = bitmapOf(18, 10, (x, y) => [60 + 5 * x, 50 + 9 * y, 200 - 2 * x - 3 * y, 255]);
const OBJ = 'mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 1 1 0\nvt 0 0\nf 1/1 2/1 3/1\n';

const fixture = (name: string): Uint8Array => readFileSync(new URL(`../../fixtures/images/${name}`, import.meta.url));
const decode = (bytes: Uint8Array, use?: ImageUse) => decodeImage('image', bytes, () => {}, use);
const errorOf = (image: Bitmap | undefined): number =>
  Math.max(...GRADIENT.data.map((value, i) => Math.abs(value - image!.data[i])));

async function colorMap(name: string, rules?: 2): Promise<Bitmap | undefined> {
  const files = setOf({ 'a.obj': OBJ, 'a.mtl': `newmtl m\nmap_Kd ${name}`, [name]: fixture(name) });
  return (await readModel(files, 'a.obj', { rules })).materials[0].textures.baseColor?.image;
}

test.each([
  ['lzw-strips.tif', 0],
  ['planes.tif', 0],
  ['big-endian-16.tif', 0],
  ['cmyk.tif', 1],
  ['cmyk.jpg', 4],
  ['ycck.jpg', 4],
  ['lossy.avif', 12],
  ['plain.dds', 0],
  ['dxt1.dds', 16],
  ['dxt5.dds', 16],
])('%s is read to within %i, is left out of an old scene, and is refused when cut short', async (name, error) => {
  expect(errorOf(await colorMap(name))).toBeLessThanOrEqual(error);
  expect(await colorMap(name, 2)).toBeUndefined();
  await expectRefusal(decode(fixture(name).subarray(0, 150)), /damaged|cut short/);
});

test.each(['half-tiles.tif', 'float.tif'])('%s is linear, and keeps its fine heights', async (name) => {
  const heights = await decode(fixture(name), 'height');
  expect([errorOf(heights), heights.levels?.data[1]]).toEqual([0, expect.closeTo(65 / 255, 3)]);
  expect((await colorMap(name))?.data[0]).toBe(133);
});

test("a 16-bit PNG keeps its heights' low bits", async () => {
  const { levels } = await decode(rawPng(1, 1, [[0x80, 0x40]], { depth: 16, colorType: 0 }), 'height');
  expect(levels?.data[0]).toBeCloseTo(0x8040 / 0xffff, 6);
});

test('every mode of BC7 gives what another decoder gives', async () =>
  expect(await decode(fixture('bc7-noise.dds'))).toEqual(await decode(fixture('bc7-noise.png'))));

test('an unknown compression is named, and does not give a black picture', () =>
  expectRefusal(decode(fixture('zstd.tif')), 'save it with LZW or ZIP'));

test.each(['png', 'jpg', 'webp', 'tif'])("a %s's colour profile applies to colours, and not to data", async (kind) => {
  expect(errorOf(await colorMap(`wide-gamut.${kind}`))).toBeLessThan(6);
  expect(errorOf(await decode(fixture(`wide-gamut.${kind}`), 'data'))).toBeGreaterThan(10);
});

test('an old scene ignores profiles, and so does glTF, which may hold AVIF and DDS', async () => {
  const inGltf = async (name: string, extension?: string) =>
    (await open({ 'a.glb': pictureGlb(fixture(name), extension) })).materials[0].textures.baseColor?.image;
  expect(errorOf(await colorMap('wide-gamut.png', 2))).toBeGreaterThan(10);
  expect(errorOf(await inGltf('wide-gamut.png'))).toBeGreaterThan(10);
  expect(errorOf(await inGltf('lossy.avif', 'EXT_texture_avif'))).toBeLessThanOrEqual(12);
  expect(errorOf(await inGltf('plain.dds', 'MSFT_texture_dds'))).toBe(0);
});
