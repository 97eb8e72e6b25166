// Sets of maps, as the sites and programs that make them name them.
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fileSet } from '../../../src/formats/files/file-set.ts';
import { readMaterial } from '../../../src/formats/images/map-sets.ts';
import { LoadedImages } from '../../../src/formats/images/user-images.ts';
import { assetReader } from '../../../src/scene/persistence/assets.ts';
import { flatPng } from '../../support/dressing.ts';
import { bitmapOf, pngOf } from '../../support/formats/images.ts';

async function read(files: Record<string, Uint8Array>) {
  return readMaterial('set.zip', [['set.zip', (await fileSet({ zip: zipSync(files) }).get('zip'))!]]);
}

test.each<[string, string, Record<string, string>, string[]]>([
  [
    'ambientCG',
    'Metal032_1K-PNG_#.png',
    {
      baseColor: 'Color',
      roughness: 'Roughness',
      metallic: 'Metalness',
      normal: 'NormalGL',
      opacity: 'Opacity',
      height: 'Displacement',
    },
    ['NormalDX', 'AmbientOcclusion'],
  ],
  [
    'Poly Haven',
    'rough_metal_#_2k.png',
    { baseColor: 'diff', orm: 'arm', normalDirectX: 'nor_dx', height: 'disp' },
    ['ao', 'rough'],
  ],
  [
    'Poliigon',
    'MetalSteel001_#_3K_METALNESS.png',
    { baseColor: 'COL_VAR1', gloss: 'GLOSS', metallic: 'METALNESS', normal: 'NRM' },
    ['REFL', 'AO'],
  ],
  [
    'Substance',
    'lid_low_#.png',
    { baseColor: 'Base_Color', orm: 'OcclusionRoughnessMetallic', height: 'Height', emissive: 'Emissive' },
    ['Mixed_AO'],
  ],
  [
    'Substance',
    'Lid_#.1001.png',
    { baseColor: 'BaseColor', normalDirectX: 'Normal_DirectX', metallic: 'Metallic' },
    ['Coat_Roughness'],
  ],
])('%s: %s', async (_, form, used, others) => {
  const name = (word: string): string => form.replace('#', word);
  const names = [...Object.values(used), ...others].map(name);
  const { material } = await read(
    Object.fromEntries([...names, 'preview.png'].map((each) => [`maps/${each}`, flatPng([128, 128, 255])])),
  );
  const found = Object.entries(material.maps!).map(([role, file]) => [role, file.name]);
  expect(Object.fromEntries(found)).toEqual(
    Object.fromEntries(Object.entries(used).map(([role, word]) => [role, name(word)])),
  );
});

test.each([
  [1, 'normal'],
  [-1, 'normalDirectX'],
])('a normal map that does not say is told by its slopes (green times %i)', async (sign, role) => {
  const slopes = (x: number, y: number) => [
    -Math.cos(x / 3) * Math.sin(y / 3),
    sign * Math.sin(x / 3) * Math.cos(y / 3),
  ];
  const image = bitmapOf(32, 32, (x, y) => [...slopes(x, y).map((slope) => Math.round(128 + 60 * slope)), 230, 255]);
  expect(Object.keys((await read({ 'a_Normal.png': pngOf(image) })).material.maps!)).toEqual([role]);
});

test('gloss, metalness and opacity end in the channels that their slots read', async () => {
  const { material, assets } = await read({
    'a_gloss.png': flatPng([55, 55, 55]),
    'a_metal.png': flatPng([9, 9, 9]),
    'a_alpha.png': flatPng([70, 70, 70]),
  });
  expect(material).toMatchObject({ roughness: 1, metallic: 1, alphaMode: 'blend' });
  const slots = (await LoadedImages.load({ maps: [material.maps!], labels: [] }, assetReader(assets))).maps(
    material.maps!,
  );
  expect([...slots.metallicRoughness!.data.slice(1, 3), slots.opacity!.data[3], slots.metallic]).toEqual([
    200,
    9,
    70,
    undefined,
  ]);
});

test.each([
  [{ 'notes.txt': Uint8Array.of(1) }, 'set.zip: it holds no images'],
  [{ 'a.png': flatPng([0, 0, 0]), 'b.png': flatPng([0, 0, 0]) }, 'no image in it is named as a map'],
  [{ 'a_Color.png': flatPng([0, 0, 0]).slice(0, 40) }, 'a_Color.png: '],
])('bad set %# names its cause', (files, message) => expect(read(files)).rejects.toThrow(message));
