// Adjustments of colour, backplates, and the shadow floor's strength, fade and reflection.
import { afterAll, describe, expect, test } from 'vitest';
import { readCubeLut } from '../../../src/formats/images/cube-lut.ts';
import { linearOf, srgbOf } from '../../../src/math/srgb.ts';
import { splat, vec3, ZERO } from '../../../src/math/vector.ts';
import { openDevice } from '../../../src/render/devices/open.ts';
import type { FinishingFiles } from '../../../src/render/finishing/files.ts';
import { developState, renderStill } from '../../../src/render/still.ts';
import type { Display, Floor, SceneDocument } from '../../../src/scene/document.ts';
import { balanceFor } from '../../../src/scene/lighting/white-balance.ts';
import type { Bitmap, MaterialFactors } from '../../../src/scene/material.ts';
import { COLORS, pngOf, rotatingCube } from '../../support/formats/images.ts';
import { BOX, largestDifference, pack, settingsOf, shape } from '../../support/stills.ts';
import { traceKernel } from '../../../src/kernels/trace.ts';
import { NO_PHOTONS } from '../../../src/kernels/caustics/map.ts';
import { shotFor } from '../../../src/render/film/shot.ts';
import { traceInputs } from '../../support/small-scenes.ts';

const device = await openDevice('webasm', { threads: 1 });
afterAll(() => device.dispose());

const SIDE = 32;
const pixelOf = ({ width, data }: Bitmap, x: number, y: number): number[] => [
  ...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3),
];
const near = (values: readonly number[], digits = -0.5): unknown[] =>
  values.map((value) => expect.closeTo(value, digits));

async function shown(pixel: readonly number[], look: Partial<Display>, files: FinishingFiles = {}): Promise<Bitmap> {
  const state = {
    fingerprint: '',
    width: SIDE,
    height: SIDE,
    ranges: [{ first: 0, count: 1 }],
    elapsedMs: 0,
    mean: Float32Array.from({ length: 4 * SIDE * SIDE }, (_, i) => pixel[i % 4] ?? 1),
    counts: new Float32Array(SIDE * SIDE).fill(1),
  };
  const display: Display = { exposure: 0, toneMap: 'none', denoise: false, ...look };
  const background = { kind: 'photo', color: ZERO } as const;
  return (await developState(device, state, { display, background, files }, ['display'])).display;
}

const middle = async (...args: Parameters<typeof shown>): Promise<number[]> => pixelOf(await shown(...args), 16, 16);
const byteOf = (value: number): number => 255 * srgbOf(value);

describe('colour', () => {
  test('a picked colour becomes grey', async () => {
    const [red, ...others] = await middle([0.4, 0.33, 0.15], { whiteBalance: balanceFor(vec3(0.4, 0.33, 0.15)) });
    expect(others).toEqual(near([red, red]));
  });

  test('contrast turns about middle grey, and no saturation leaves the luminance', async () => {
    const [dark, grey, light] = [0.05, 0.18, 0.4].map((value) => [value, value, value]);
    expect((await middle(dark, { contrast: 0.5 }))[0]).toBeLessThan(byteOf(0.05) - 5);
    expect(await middle(grey, { contrast: 0.5 })).toEqual(near(grey.map(byteOf)));
    expect((await middle(light, { contrast: 0.5 }))[0]).toBeGreaterThan(byteOf(0.4) + 5);
    expect(await middle([1, 0, 0], { saturation: -1 })).toEqual(near([0.2126, 0.2126, 0.2126].map(byteOf)));
  });

  test('a vignette takes its share from the corners, and bloom leaves an even picture as it is', async () => {
    const picture = await shown([0.5, 0.5, 0.5], { vignette: 0.5, bloom: 0.3 });
    expect([pixelOf(picture, 16, 16)[0], pixelOf(picture, 0, 31)[0]]).toEqual(near([0.5, 0.273].map(byteOf)));
  });

  test.each([2, 17])('a LUT of %i points is read with red running fastest', async (size) => {
    const lut = readCubeLut(new TextEncoder().encode(rotatingCube(size)));
    const color = [200, 100, 30].map((byte) => linearOf(byte / 255));
    expect(await middle(color, {}, { lut })).toEqual(near([30, 200, 100]));
  });

  test('a backplate keeps its bytes under any exposure and grade', async () => {
    const look = { exposure: 2, toneMap: 'agx', saturation: -1, contrast: 1 } as const;
    expect((await shown([0, 0, 0, 0], look, { photo: COLORS })).data).toEqual(COLORS.data);
  });

  test('tiles leave no seams, and linear pictures stay as traced', async () => {
    const scene = await pack(BOX);
    const plain = settingsOf(BOX, 50, 30, { samples: 2 });
    const graded = { ...plain, display: { ...plain.display, bloom: 0.4, vignette: 0.6, contrast: 0.3 } };
    const outputs = ['linear', 'display'] as const;
    const before = await renderStill(device, scene, plain, { outputs });
    const whole = await renderStill(device, scene, graded, { outputs });
    const tiled = await renderStill(device, scene, graded, { outputs, tileSize: 16 });
    expect(largestDifference(whole.display.data, before.display.data)).toBeGreaterThan(20);
    expect(largestDifference(whole.display.data, tiled.display.data)).toBeLessThanOrEqual(1);
    expect(largestDifference(whole.linear.data, before.linear.data)).toBeLessThan(1e-5);
  });
});

/** Pixels of a square picture, counted from the bottom left, by calling the kernel directly. */
async function tracerOf(document: SceneDocument, samples: number): Promise<(x: number, y: number) => number[]> {
  const scene = await pack(document, new Map([['photo', pngOf(COLORS)]]));
  const settings = { ...shotFor(document, SIDE, SIDE, scene), scene: scene.buffers, photons: NO_PHOTONS };
  return (x, y) =>
    Object.values(traceKernel(x, y, { ...traceInputs(scene, { samples }), settings })).map((sum) => sum / samples);
}

describe('a shadow floor', () => {
  const withFloor = (floor: Partial<Floor>, material: Partial<MaterialFactors>): SceneDocument => ({
    ...BOX,
    camera: { ...BOX.camera, eye: vec3(0, 0.5, 4), target: vec3(0, -0.5, 0.5), fov: 25 },
    objects: [shape('box', 'box', { baseColor: ZERO, ...material })],
    background: { kind: 'transparent', color: splat(1) },
    floor: { ...BOX.floor, kind: 'shadow', ...floor },
  });

  test('shows a share of its shadow, and with a fade none at the edge', async () => {
    const full = await tracerOf(withFloor({}, {}), 128);
    const soft = await tracerOf(withFloor({ shadow: 0.5, fade: true }, {}), 128);
    expect(Math.min(full(16, 14)[3], full(0, 17)[3])).toBeGreaterThan(0.02);
    expect([soft(16, 14)[3], soft(0, 17)[3]]).toEqual([expect.closeTo(full(16, 14)[3] / 2, 5), 0]);
  });

  test('mirrors objects into a transparent picture, and not the sky', async () => {
    const floor = { shadow: 0, reflection: 0.25, blur: 0 };
    const at = await tracerOf(withFloor(floor, { emissive: vec3(0.8, 0, 0) }), 128);
    expect(at(16, 10)).toEqual(near([0.2, 0, 0, 0.25], 2));
    expect(at(1, 10)).toEqual([0, 0, 0, 0]);
  });
});

describe('a backplate behind glass', () => {
  const behind = (glass: Partial<MaterialFactors>): SceneDocument => ({
    ...BOX,
    camera: { ...BOX.camera, eye: vec3(0, 0, 3), fov: 20 },
    objects: [shape('ball', 'sphere', { transmission: 1, roughness: 0, baseColor: splat(1), ...glass })],
    background: { kind: 'photo', color: ZERO, photo: { name: 'photo.png', hash: 'photo' } },
    floor: { ...BOX.floor, kind: 'none' },
    display: { ...BOX.display, exposure: 1 },
  });
  const topLeft = pixelOf(COLORS, 0, 0).map((byte) => linearOf(byte / 255));
  const bottomRight = pixelOf(COLORS, 31, 31).map((byte) => linearOf(byte / 255));

  test('is turned over by a ball, whatever the exposure', async () => {
    const at = await tracerOf(behind({ solid: true }), 8);
    expect(at(13, 18)).toEqual(near([...bottomRight.map((value) => value / 2), 1], 1));
  });

  test('is tinted by a thin wall, each part in its own colour', async () => {
    const at = await tracerOf(behind({ solid: false, baseColor: vec3(1, 0, 0) }), 8);
    expect(at(13, 18)).toEqual(near([topLeft[0] / 2, 0, 0, 1], 1));
    expect(at(18, 18)).toEqual(near([0, 0, 0, 1], 1));
  });
});
