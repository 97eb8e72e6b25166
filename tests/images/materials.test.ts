// Rendered scenes in which other renderers' materials and textures go wrong.
import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Camera } from '../../src/camera/camera.ts';
import { IDENTITY, type Affine } from '../../src/math/matrix.ts';
import { splat, vec3, ZERO } from '../../src/math/vector.ts';
import type { PackedScene } from '../../src/packing/packed-scene.ts';
import type { Device } from '../../src/render/device.ts';
import { openBestDevice } from '../../src/render/devices/open.ts';
import { renderStill } from '../../src/render/still.ts';
import { EMPTY_DOCUMENT } from '../../src/scene/document.ts';
import type { Bitmap } from '../../src/scene/material.ts';
import { bitmapOf, textureOf } from '../support/materials.ts';
import { ball, levelSquare, lightAt, packSmallScene, panoramaOf, type Thing } from '../support/small-scenes.ts';

let device: Device;
beforeAll(async () => {
  device = await openBestDevice({ only: 'webasm' });
});
afterAll(() => device.dispose());

const WHITE_SKY = panoramaOf(2, 1, () => 1);
const placedAt = (x: number, z: number): Affine[] => [{ ...IDENTITY, translation: vec3(x, 0, z) }];

/** Looks straight down on the origin, with +x to the right and -z up, at a view this many units tall. */
const fromAbove = (span: number): Camera => ({
  ...EMPTY_DOCUMENT.camera,
  eye: vec3(0, span / 2, 0),
  target: ZERO,
  up: vec3(0, 0, -1),
  projection: 'orthographic',
  fov: 90,
});

/** The green of each pixel, bottom row first. */
async function render(
  scene: PackedScene,
  camera: Camera,
  width: number,
  height: number,
  samples: number,
): Promise<number[]> {
  const { display, sampling } = EMPTY_DOCUMENT;
  const settings = {
    ...EMPTY_DOCUMENT,
    camera,
    width,
    height,
    display: { ...display, denoise: false },
    sampling: { ...sampling, samples, bounces: 64 },
  };
  const { linear } = await renderStill(device, scene, settings, { outputs: ['linear'] });
  return [...linear.data].filter((_, index) => index % 4 === 1);
}

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value) / values.length;

test.each([
  ['metal', { metallic: 1 }],
  ['plastic', { specular: 1 }],
  ['glass', { specular: 1, transmission: 1, solid: true }],
])('white %s balls of every roughness vanish under a white sky', async (_, material) => {
  const mesh = ball(64);
  const roughnesses = [0, 0.1, 0.25, 0.4, 0.55, 0.7, 0.85, 1];
  const things = roughnesses.map((roughness, index): Thing => ({
    mesh,
    material: { ...material, roughness },
    placements: placedAt(4 * index - 14, 0),
  }));
  const picture = await render(packSmallScene({ things, panorama: WHITE_SKY }), fromAbove(4), 8 * 16, 16, 256);

  roughnesses.forEach((roughness, index) => {
    const onBall = picture.filter(
      (_, pixel) => Math.hypot((pixel % 128) - 16 * index - 7.5, Math.floor(pixel / 128) - 7.5) < 4,
    );
    expect(Math.abs(mean(onBall) - 1), `roughness ${roughness}`).toBeLessThan(0.02);
  });
});

test.each([0, 0.15])('a ten-segment metal ball of roughness %f has no dark rim', async (roughness) => {
  const scene = packSmallScene({
    things: [{ mesh: ball(10), material: { metallic: 1, roughness, baseColor: splat(0.98) } }],
    panorama: WHITE_SKY,
  });
  const picture = await render(scene, { ...EMPTY_DOCUMENT.camera, fov: 32 }, 48, 48, 64);
  expect(mean(picture), 'the ball is in view').toBeLessThan(0.995);
  expect(Math.min(...picture)).toBeGreaterThan(0.85);
});

test('a steep normal map lets no light through from behind', async () => {
  const normal = textureOf(
    bitmapOf(4, 1, (x) => [255 * (x % 2), 128, 140, 255]),
    { filter: 'nearest' },
  );
  const material = {
    specular: 1,
    roughness: 0.4,
    clearcoat: 1,
    sheenColor: splat(0.3),
    textures: { normal, clearcoatNormal: normal },
  };
  const shot = (height: number): Promise<number[]> => {
    const lights = [lightAt(vec3(3, height, 0), vec3(-1, 0, 0), { intensity: 100 })];
    const panorama = panoramaOf(8, 8, (_, y) => Number(y > 4));
    return render(
      packSmallScene({ things: [{ mesh: levelSquare(50), material }], lights, panorama }),
      fromAbove(80),
      16,
      16,
      32,
    );
  };
  expect(mean(await shot(0.5))).toBeGreaterThan(0.01);
  expect(Math.max(...(await shot(-0.5)))).toBe(0);
});

/** `green` in its top left quarter, and black elsewhere. */
function marked(width: number, height: number, green: number): Bitmap {
  const pixels = new Uint32Array(width * height);
  for (let row = 0; row < height / 2; row++) pixels.fill(green << 8, row * width, row * width + Math.ceil(width / 2));
  return { width, height, data: new Uint8Array(pixels.buffer) };
}

test('sixty quads each show their own texture, and huge ones are scaled down with a notice', async () => {
  const greenOf = (index: number): number => 255 - 3 * index;
  const sizeOf = (index: number): [number, number] =>
    index % 20 === 19 ? [4096, 4096] : index === 30 ? [3001, 1777] : [9 + 7 * index, 140 - 2 * index];
  const mesh = levelSquare(1);
  const things = Array.from({ length: 60 }, (_, index): Thing => ({
    mesh,
    material: { textures: { baseColor: textureOf(marked(...sizeOf(index), greenOf(index))) } },
    placements: placedAt(2 * (index % 10) - 9, 5 - 2 * Math.floor(index / 10)),
  }));
  const scene = packSmallScene({ things, panorama: WHITE_SKY });
  expect(scene.warnings).toEqual([expect.stringMatching(/^3 textures were scaled down.*4096×4096 to 3024×3024/)]);
  expect(scene.buffers.texels.byteLength).toBeLessThanOrEqual(2 ** 27);

  const picture = await render(scene, fromAbove(12), 60, 36, 256);
  things.forEach((_, index) => {
    const at = (x: number, y: number): number => picture[(6 * Math.floor(index / 10) + y) * 60 + 6 * (index % 10) + x];
    expect(at(1, 4) / ((greenOf(index) / 255 + 0.055) / 1.055) ** 2.4, `quad ${index}`).toBeCloseTo(1, 1);
    expect([at(4, 4), at(1, 1), at(4, 1)], `quad ${index}`).toEqual([0, 0, 0]);
  });
});
