// Patterns that the denoiser must leave alone, though they are not the albedo of the first surface.
import { afterAll, describe, expect, test } from 'vitest';
import { ONE, splat, vec3 } from '../../../src/math/vector.ts';
import { openDevice } from '../../../src/render/devices/open.ts';
import { renderStill } from '../../../src/render/still.ts';
import { textureOf } from '../../support/materials.ts';
import { levelSquare, packSmallScene, panoramaOf, type Thing } from '../../support/small-scenes.ts';
import { BOX, settingsOf } from '../../support/stills.ts';

const device = await openDevice('webasm', { threads: 1 });
afterAll(() => device.dispose());

const SIDE = 32;
const SQUARES = 24;
const texel = (i: number): number =>
  i % 4 === 3 ? 255 : ((i >> 2) + Math.floor(i / (4 * SQUARES))) % 2 === 0 ? 200 : 120;
const checks = textureOf(
  { width: SQUARES, height: SQUARES, data: Uint8Array.from({ length: 4 * SQUARES ** 2 }, (_, i) => texel(i)) },
  { filter: 'nearest' },
);

const CASES: Record<string, Thing[]> = {
  'a glowing display': [
    { mesh: levelSquare(1), material: { baseColor: splat(0.05), emissive: ONE, textures: { emissive: checks } } },
  ],
  'a texture behind slightly rough glass': [
    { mesh: levelSquare(1), material: { baseColor: ONE, textures: { baseColor: checks } } },
    { mesh: levelSquare(1, 0.05), material: { baseColor: ONE, specular: 1, transmission: 1, roughness: 0.05 } },
  ],
};

const AT_EACH_COUNT = Object.keys(CASES).flatMap((name) => [8, 16].map((count) => ({ name, count })));

test.each(AT_EACH_COUNT)('it keeps the pattern of $name at $count samples', async ({ name, count }) => {
  const scene = packSmallScene({ things: CASES[name], panorama: panoramaOf(4, 2, () => 1) });
  const document = { ...BOX, camera: { ...BOX.camera, eye: vec3(0, 3, 0.01), target: vec3(0, 0, 0), fov: 20 } };
  const greens = async (samples: number, denoise: boolean): Promise<number[]> => {
    const { linear } = await renderStill(
      device,
      scene,
      settingsOf(document, SIDE, SIDE, { samples, seed: samples, bounces: 6 }, denoise),
      { outputs: ['linear'] },
    );
    const values = [...linear.data].filter((_, i) => i % 4 === 1);
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    return values.map((value) => value - mean);
  };
  const [truth, denoised] = [await greens(64, false), await greens(count, true)];
  const alongTruth = (values: number[]): number => values.reduce((sum, value, i) => sum + value * truth[i], 0);
  expect(Math.sqrt(alongTruth(truth) / truth.length)).toBeGreaterThan(0.05);
  expect(alongTruth(denoised) / alongTruth(truth)).toBeGreaterThan(0.85);
});

describe('on an evenly lit floor whose direct light is noisy', () => {
  // A bright band below the horizon draws most of the rays that are aimed at lights, so few find the two patches of
  // sky.
  const scene = packSmallScene({
    things: [{ mesh: levelSquare(9) }],
    panorama: panoramaOf(16, 8, (x, y) => (y === 6 ? 30 : y === 2 && x % 8 === 0 ? 40 : 0)),
  });
  const document = { ...BOX, camera: { ...BOX.camera, eye: vec3(0, 3, 0.01), target: vec3(0, 0, 0), fov: 20 } };
  const denoised = async (samples: number): Promise<Float32Array> =>
    (await renderStill(device, scene, settingsOf(document, 64, 64, { samples }, true), { outputs: ['linear'] })).linear
      .data;
  const changeOver = (rows: number, picture: Float32Array): number =>
    Math.sqrt(picture.subarray(4 * 64 * rows).reduce((sum, value, i) => sum + (value - picture[i]) ** 2, 0));

  test.each([8, 16, 40, 64])('it leaves no grid at %i samples', async (samples) => {
    const picture = await denoised(samples);
    expect(changeOver(1, picture)).toBeLessThan(changeOver(2, picture));
  });

  test('the noise does not come back when the fit sets in', async () => {
    expect(changeOver(16, await denoised(16)) / changeOver(16, await denoised(15))).toBeLessThan(1.25);
  });
});

test('at one sample, the sky does not seep into what stands before it', async () => {
  const red = { baseColor: vec3(0.8, 0, 0), unlit: true };
  const scene = packSmallScene({
    things: [{ mesh: levelSquare(1), material: red }],
    panorama: panoramaOf(4, 2, () => 1),
  });
  const document = { ...BOX, camera: { ...BOX.camera, eye: vec3(0, 3, 0.01), target: vec3(0, 0, 0), fov: 60 } };
  const settings = settingsOf({ ...document, background: { kind: 'environment' } }, SIDE, SIDE, { samples: 1 }, true);
  const { linear, state } = await renderStill(device, scene, settings, { outputs: ['linear'] });
  const green = (picture: Float32Array, x: number, y: number): number => picture[4 * (y * SIDE + x) + 1];
  const middle = [12, 14, 16, 18].flatMap((y) => [12, 14, 16, 18].map((x) => green(linear.data, x, y)));
  expect(green(state.mean, 1, 1)).toBeCloseTo(1);
  expect(Math.max(...middle)).toBeLessThan(1e-4);
});
