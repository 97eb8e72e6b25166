// What the material packer stores, what it stores again, and which features it asks for.
import { describe, expect, test } from 'vitest';
import type { Feature } from '../../../src/kernels/features.ts';
import { decodeSrgbByte } from '../../../src/kernels/textures/srgb.ts';
import { ONE, splat, vec3 } from '../../../src/math/vector.ts';
import { MaterialPacker } from '../../../src/packing/materials.ts';
import { shrinkBitmap } from '../../../src/packing/shrink-bitmap.ts';
import { TexelPlan, type Plane } from '../../../src/packing/textures.ts';
import { DEFAULT_FACTORS, type Bitmap, type Material } from '../../../src/scene/material.ts';
import { bitmapOf, materialOf, textureOf } from '../../support/materials.ts';

const grey = (width: number, height: number): Bitmap => bitmapOf(width, height, () => [128, 128, 128, 128]);
const pack = (...materials: Partial<Material>[]): ReturnType<MaterialPacker['pack']> =>
  new MaterialPacker().pack(materials.map(materialOf));
const texture = textureOf(grey(8, 8));

test.each<[Partial<Material>, Feature[]]>([
  [{ specular: 0, emissive: ONE, dispersion: 1, anisotropy: 1 }, []],
  [{}, ['specular']],
  [{ specular: 0, metallic: 1, anisotropy: 1 }, ['specular', 'anisotropy']],
  [
    { transmission: 1, dispersion: 1, attenuationColor: splat(0.5), attenuationDistance: 1 },
    ['specular', 'transmission'],
  ],
  [
    { transmission: 1, solid: true, dispersion: 1, attenuationColor: splat(0.5), attenuationDistance: 1 },
    ['specular', 'transmission', 'media', 'dispersion'],
  ],
  [{ specular: 0, clearcoat: 1, sheenColor: vec3(0, 0, 1), alphaMode: 'mask' }, ['alpha', 'clearcoat', 'sheen']],
  [
    { specular: 0, iridescence: 1, textures: { normal: texture } },
    ['specular', 'iridescence', 'textures', 'normalTexture'],
  ],
  [
    { unlit: true, clearcoat: 1, textures: { baseColor: texture, normal: texture } },
    ['unlit', 'textures', 'emissiveTexture'],
  ],
])('material %# asks for just the features it needs', (material, features) =>
  expect(pack(material).features).toEqual(features),
);

test.each([NaN, Infinity, -Infinity, -1, 1e300])('factors of %f are packed as finite numbers', (bad) => {
  const spoil = (value: unknown): unknown =>
    typeof value === 'number' ? bad : typeof value === 'object' ? splat(bad) : value;
  const factors = Object.fromEntries(Object.entries(DEFAULT_FACTORS).map(([name, value]) => [name, spoil(value)]));
  const { table } = pack({
    ...factors,
    solid: true,
    textures: { normal: { ...texture, transform: [bad, bad, bad, bad, bad, bad] } },
  });
  expect(table.every(Number.isFinite)).toBe(true);
});

describe('texels', () => {
  test('hold an image once, however it is used, and its alpha only if that is read', () => {
    const uses = [
      { textures: { baseColor: texture, normal: textureOf(texture.image, { wrapU: 'clamp' }) } },
      { textures: { emissive: texture } },
    ];
    expect(pack(...uses).texels).toHaveLength(64);
    expect(
      pack(...uses, { alphaMode: 'blend', textures: { baseColor: texture, specular: texture } }).texels,
    ).toHaveLength(128);
  });

  test('are packed again only when the images change', () => {
    const packer = new MaterialPacker();
    const repacks = (changes: Partial<Material>): boolean =>
      packer.pack([materialOf({ textures: { baseColor: texture }, ...changes })]).texels !== undefined;
    expect(repacks({ alphaMode: 'blend' })).toBe(true);
    expect([{ roughness: 0.1, clearcoat: 1 }, { unlit: true }, { alphaMode: 'mask' as const }].map(repacks)).toEqual([
      false,
      false,
      false,
    ]);
    packer.resend();
    expect(
      [{}, { textures: { baseColor: textureOf(grey(2, 2)) } }, { textures: {} }, { textures: {} }].map(repacks),
    ).toEqual([true, true, true, false]);
  });

  test('past the budget are scaled down, the large ones alike, with a notice', () => {
    const planes = [grey(64, 64), grey(101, 51), grey(7, 3)].map((image): Plane => ({
      image,
      channels: 'color',
      srgb: true,
    }));
    expect(new TexelPlan(planes, 10_000).warnings).toEqual([]);
    const plan = new TexelPlan(planes, 3000);
    expect(planes.map((plane) => plan.placeOf(plane))).toMatchObject([
      { width: 37, height: 37 },
      { width: 53, height: 26 },
      { width: 7, height: 3 },
    ]);
    expect(plan.pack().length).toBeLessThanOrEqual(3000);
    expect(plan.warnings).toEqual(['2 textures were scaled down to fit in memory, the largest from 101×51 to 53×26.']);
  });
});

describe('scaling down', () => {
  const checks = bitmapOf(4, 4, (x, y) => Array.from({ length: 4 }, () => 255 * ((x + y) % 2)));

  test('averages colours in linear light, and data and alpha as they are', () => {
    expect([...shrinkBitmap(checks, 1, 1, true).data]).toEqual([188, 188, 188, 128]);
    expect([...shrinkBitmap(checks, 1, 1, false).data]).toEqual([128, 128, 128, 128]);
  });

  test('keeps every flat colour exactly', () => {
    const bands = (width: number): Bitmap => bitmapOf(width, 256, (_, y) => [y, 255 - y, y, y]);
    expect(shrinkBitmap(bands(7), 3, 256, true)).toEqual(bands(3));
  });

  test('keeps the brightness of an odd-sized image, right to its edges', () => {
    const framed = bitmapOf(9, 7, (x, y) => [x === 8 || y === 6 ? 255 : 0, 0, 0, 255]);
    const meanRed = ({ data }: Bitmap): number =>
      data.reduce((sum, byte, i) => sum + (i % 4 ? 0 : decodeSrgbByte(byte)), 0) / (data.length / 4);
    expect(meanRed(shrinkBitmap(framed, 5, 4, true))).toBeCloseTo(meanRed(framed), 2);
  });
});
