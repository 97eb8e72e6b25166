// Every format and every decoder opens in the installed app with the server gone, and shows the right way up in the
// right colours.
import { readFileSync } from 'node:fs';
import type { Bitmap } from '../../src/scene/material.ts';
import { compressedGlb } from '../support/formats/compressed.ts';
import { jpegOf, ktx2Of, webpOf } from '../support/formats/encoded-images.ts';
import { GltfBuilder, pictureGlb, QUAD } from '../support/formats/gltf.ts';
import { bitmapOf, BLUE, bmpOf, COLORS, GREEN, hdrOf, pngOf, RED, tgaOf, YELLOW } from '../support/formats/images.ts';
import { binaryStl, modelXml, squareXml, threeMf, zipOf } from '../support/formats/models.ts';
import { SAMPLES } from '../support/formats/samples.ts';
import { colorAt, SMALL_WINDOW, Studio, type TestFile } from '../support/studio.ts';
import { expect, test } from '../support/test.ts';

test.use({ viewport: SMALL_WINDOW });

const OBJ =
  'mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl m\nf 1/1 2/2 3/3 4/4\n';
const PLY = `ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z
element face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n4 0 1 2 3\n`;

const file = (name: string, bytes: Uint8Array | string): TestFile => ({ name, bytes });
const mtl = (texture: string): string => `newmtl m\nmap_Kd ${texture}\n`;

const HUES = { r: RED, g: GREEN, b: BLUE, rg: YELLOW };

/** Each file gets other colours than the one before it, so that a picture left on screen cannot pass for its own. */
const huesFor = (turn: number): string[] => [0, 1, 2, 3].map((quarter) => Object.keys(HUES)[(quarter + turn) % 4]);
const imageOf = (hues: readonly string[]): Bitmap => bitmapOf(32, 32, (x, y) => HUES[hues[(x >> 4) + 2 * (y >> 4)]]);

function unlitQuad(image: Bitmap): GltfBuilder {
  const builder = new GltfBuilder();
  builder.show({
    pbrMetallicRoughness: { baseColorTexture: builder.texture(pngOf(image)) },
    extensions: { KHR_materials_unlit: {} },
  });
  builder.add('scenes', { nodes: [0] });
  return builder;
}

/** Each makes the files of a square that shows the image. */
const PICTURES: ((image: Bitmap) => TestFile[] | Promise<TestFile[]>)[] = [
  async (image) => [file('first-draco.glb', await compressedGlb(unlitQuad(image).glb(), 'draco'))],
  async (image) => [file('second-draco.glb', await compressedGlb(unlitQuad(image).glb(), 'draco'))],
  async (image) => [file('meshopt.glb', await compressedGlb(unlitQuad(image).glb(), 'meshopt'))],
  (image) => [file('side-file.gltf', unlitQuad(image).gltf('quad.bin')), file('quad.bin', unlitQuad(image).binary)],
  async (image) => [file('jpeg.glb', pictureGlb(await jpegOf(image)))],
  async (image) => [file('webp.glb', pictureGlb(await webpOf(image), 'EXT_texture_webp'))],
  async (image) => [file('etc1s.glb', pictureGlb(await ktx2Of(image, 'etc1s'), 'KHR_texture_basisu'))],
  async (image) => [file('uastc.glb', pictureGlb(await ktx2Of(image, 'uastc'), 'KHR_texture_basisu'))],
  (image) => [file('tga.obj', OBJ), file('m.mtl', mtl('colors.tga')), file('colors.tga', tgaOf(image))],
  (image) => [
    file(
      'bmp.zip',
      zipOf({ 'model/bmp.obj': OBJ, 'model/M.MTL': mtl('..\\Maps\\colors.bmp'), 'maps/COLORS.bmp': bmpOf(image) }),
    ),
  ],
];

/** One for each further decoder. */
const TEXTURES = ['big-endian-16.tif', 'dxt1.dds', 'lossy.avif', 'wide-gamut.png'];

const PLAIN_MODELS = [
  file('binary.stl', binaryStl(QUAD.indices.flatMap((index) => QUAD.positions.slice(3 * index, 3 * index + 3)))),
  file('ascii.ply', PLY),
  file('package.3mf', threeMf(modelXml(`<object id="1">${squareXml()}</object>`))),
  ...SAMPLES,
];

const PANORAMAS = [
  file('radiance.hdr', hdrOf('-Y 1 +X 2', [128, 64, 32, 129, 32, 64, 128, 129])),
  file('dwab.exr', readFileSync(new URL('../fixtures/exr/dwab.exr', import.meta.url))),
  file('ordinary.png', pngOf(COLORS)),
];

/** The channels that stand out in each quarter of the square, which is framed in the middle of the picture. */
async function quarters(studio: Studio): Promise<string[]> {
  const picture = await studio.picture();
  return [
    [0.44, 0.4],
    [0.56, 0.4],
    [0.44, 0.6],
    [0.56, 0.6],
  ].map(([across, down]) => {
    const color = colorAt(picture, across, down).slice(0, 3);
    return ['r', 'g', 'b'].filter((_, channel) => color[channel] > Math.min(...color) + 60).join('');
  });
}

test('every format and decoder opens offline', async ({ page, server }) => {
  const studio = new Studio(page);
  await studio.goto('?backend=webasm');
  await studio.waitUntilOffline();
  await server.close();
  await studio.reload();

  async function open(files: TestFile[]): Promise<void> {
    await studio.openFiles(...files);
    // A texture that could not be decoded would still open, with a notice about it.
    await expect(studio.notices).not.toContainText('About “');
  }

  for (const [turn, filesOf] of PICTURES.entries()) {
    const files = await filesOf(imageOf(huesFor(turn)));
    await test.step(files[0].name, async () => {
      await open(files);
      await studio.waitForSamples();
      await expect.poll(() => quarters(studio)).toEqual(huesFor(turn));
    });
  }
  const materials = TEXTURES.map((name) => `newmtl ${name}\nmap_Kd ${name}\n`).join('');
  await open([
    file(
      'maps.obj',
      OBJ.replace('usemtl m\n', '') + TEXTURES.map((name) => `usemtl ${name}\nf 1/1 2/2 3/3\n`).join(''),
    ),
    file('m.mtl', materials),
    ...TEXTURES.map((name) => file(name, readFileSync(new URL(`../fixtures/images/${name}`, import.meta.url)))),
  ]);
  for (const model of PLAIN_MODELS) {
    await test.step(model.name, async () => {
      await open([model]);
      await expect(page).toHaveTitle(`${model.name.split('.')[0]} · Raystep`);
    });
  }
  for (const panorama of PANORAMAS) {
    await test.step(panorama.name, async () => {
      await studio.pickFiles(panorama);
      await expect(studio.notices).toContainText(`Lit by “${panorama.name}”`);
    });
  }
  await studio.waitForSamples();
});
