// Stills: tiles, slices, cancelling, resuming, merging and the ways a render stops.
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { SHARP_ROUGHNESS } from '../../../src/kernels/materials/bsdf.ts';
import { splat, vec3 } from '../../../src/math/vector.ts';
import { openDevice } from '../../../src/render/devices/open.ts';
import {
  mergeStates,
  renderStill,
  SceneTooLargeError,
  type Still,
  type StillOptions,
  type StillProgress,
  type StillSettings,
  type StillState,
} from '../../../src/render/still.ts';
import { tilesOf } from '../../../src/render/stills/tiles.ts';
import type { SceneDocument } from '../../../src/scene/document.ts';
import { BOX, largestDifference, pack, relativeError, settingsOf, shape } from '../../support/stills.ts';
import { traces, watch, type WatchedDevice } from './watched-device.ts';

const device = await openDevice('webasm', { threads: 1 });
afterAll(() => device.dispose());
afterEach(() => vi.restoreAllMocks());

const scene = await pack(BOX);
const ROUNDING = 1e-5;

function render(settings: StillSettings, options: Partial<StillOptions> = {}, on = device): Promise<Still> {
  return renderStill(on, scene, settings, { outputs: ['linear', 'display'], ...options });
}

/** A device on a clock that moves only as it traces. */
function slowDevice(msPerPath: number): WatchedDevice {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  return watch(device, {}, ({ pixels, inputs }) => (now += pixels * Number(inputs.sampleCount ?? 0) * msPerPath));
}

describe.each([
  ['plain', settingsOf(BOX, 70, 45, { samples: 12 })],
  ['denoised', settingsOf(BOX, 100, 45, { samples: 6 }, true)],
  ['fitted and denoised', settingsOf(BOX, 100, 30, { samples: 16 }, true)],
  ['adaptive', settingsOf(BOX, 70, 45, { samples: 48, noiseTarget: 0.03 })],
])('a %s picture', (_name, settings) => {
  const whole = render(settings);

  test('does not depend on tiles or slices', async () => {
    const { linear, display } = await whole;
    const tiled = await render(settings, { tileSize: 24 }, slowDevice(1));
    expect(largestDifference(tiled.linear.data, linear.data)).toBeLessThan(10 * ROUNDING);
    expect(largestDifference(tiled.display.data, display.data)).toBeLessThanOrEqual(1);
  });

  test('is the same when resumed from a checkpoint in the middle of a round', async () => {
    const { linear } = await whole;
    const checkpoints: StillState[] = [];
    await render(settings, {
      tileSize: 36,
      checkpointMs: 0,
      onCheckpoint: async (state) => void checkpoints.push(structuredClone(state)),
    });
    const resumed = await render(settings, { tileSize: 36, resume: checkpoints.at(-6) });
    expect(resumed.resumedSamples).toBeGreaterThan(0);
    expect(largestDifference(resumed.linear.data, linear.data)).toBeLessThan(10 * ROUNDING);
  });
});

test('tiles cover an 8K picture once, and stay small', () => {
  const tiles = tilesOf({ width: 7681, height: 4319 }, 768);
  expect(tiles.reduce((sum, { width, height }) => sum + width * height, 0)).toBe(7681 * 4319);
  expect(Math.max(...tiles.flatMap(({ width, height }) => [width, height]))).toBeLessThanOrEqual(768);
});

test('linear pixels have the bottom row first, and display pixels the top row', async () => {
  const level = { ...BOX, camera: { ...BOX.camera, eye: vec3(0, 0, 9) } };
  const { linear, display } = await render(
    settingsOf({ ...level, background: { kind: 'transparent', color: splat(0) } }, 4, 8),
  );
  expect([linear.data[3], linear.data.at(-1), display.data[3], display.data.at(-1)]).toEqual([1, 0, 0, 255]);
});

test('a plain render takes no guides, keeps no variance, and leaves nothing on the device', async () => {
  const watched = watch(device);
  const { resources } = device.counters;
  const still = await render(settingsOf(BOX, 1, 1, { samples: 70 }), {}, watched);
  expect(still).toMatchObject({ samples: 70, stoppedBy: 'samples', backend: 'webasm', state: { variance: undefined } });
  expect(
    watched.runs.filter(({ inputs }) => ('settings' in inputs && !('mask' in inputs)) || 'earlier' in inputs),
  ).toEqual([]);
  expect(traces(watched).length).toBeLessThan(20);
  expect(device.counters.resources).toBe(resources);
});

test('a slow device gets a big picture in short slices, and setup ends with the first sample', async () => {
  const slow = slowDevice(0.01);
  const progress: StillProgress[] = [];
  const still = await render(
    settingsOf(BOX, 400, 250, { samples: 3 }),
    { outputs: [], onProgress: (step) => progress.push(step) },
    slow,
  );
  expect(
    Math.max(...traces(slow).map(({ pixels, inputs }) => 0.01 * pixels * Number(inputs.sampleCount))),
  ).toBeLessThan(200);
  expect([still.setupMs, still.renderMs]).toEqual([expect.closeTo(1000), expect.closeTo(2000)]);
  expect(progress.map(({ fraction }) => fraction)).toEqual(
    progress.map(({ fraction }) => fraction).toSorted((a, b) => a - b),
  );
  expect(progress.find(({ samples }) => samples === 2)?.remainingMs).toBeCloseTo(1000);
  expect(progress.at(-1)).toMatchObject({ fraction: 1, samples: 3 });
});

test('a time limit stops the render on time, with every pixel alike', async () => {
  const still = await render(
    settingsOf(BOX, 40, 25, { samples: 1000, timeLimit: 2.1 }),
    { tileSize: 20 },
    slowDevice(0.1),
  );
  expect(still).toMatchObject({ stoppedBy: 'time', samples: 21 });
  expect(new Set(still.state.counts)).toEqual(new Set([21]));
});

test('cancelling gives the picture so far', async () => {
  const cancel = new AbortController();
  const onProgress = ({ samples }: StillProgress): void => (samples >= 8 ? cancel.abort() : undefined);
  const cancelled = await render(settingsOf(BOX, 40, 25, { samples: 1e6 }), { signal: cancel.signal, onProgress });
  expect(cancelled).toMatchObject({ stoppedBy: 'cancel', samples: 8 });
  expect(
    largestDifference(cancelled.linear.data, (await render(settingsOf(BOX, 40, 25, { samples: 8 }))).linear.data),
  ).toBeLessThan(ROUNDING);
  expect(await render(settingsOf(BOX, 4, 4, {}, true), { signal: cancel.signal })).toMatchObject({
    stoppedBy: 'cancel',
    samples: 0,
  });
});

test('a state is resumed only for the same scene and settings', async () => {
  const settings = settingsOf(BOX, 8, 8, { samples: 4 });
  const { state } = await render(settings);
  const resumedBy = async (changed: Partial<StillSettings>, document = BOX): Promise<number> =>
    (
      await renderStill(
        device,
        await pack(document),
        { ...settings, ...changed },
        { outputs: [], resume: structuredClone(state) },
      )
    ).resumedSamples;
  expect(
    await resumedBy({ sampling: { ...settings.sampling, samples: 6 }, display: { ...settings.display, exposure: 2 } }),
  ).toBe(4);
  for (const sampling of [{ seed: 1 }, { bounces: 1 }, { suppressFireflies: true }, { samples: 2 }]) {
    expect(await resumedBy({ sampling: { ...settings.sampling, ...sampling } })).toBe(0);
  }
  expect(await resumedBy({ width: 9 })).toBe(0);
  expect(await resumedBy({ firstSample: 4 })).toBe(0);
  expect(await resumedBy({ camera: { ...BOX.camera, fov: 36 } })).toBe(0);
  expect(await resumedBy({}, { ...BOX, objects: [shape('box', 'box')] })).toBe(0);
});

test('parts of unequal length merge into the single render, and strangers are refused', async () => {
  const part = async (firstSample: number, samples: number, seed = 0): Promise<StillState> =>
    (await render({ ...settingsOf(BOX, 20, 12, { samples, seed }), firstSample })).state;
  const [a, b, c] = [await part(0, 3), await part(3, 12), await part(15, 5)];
  const merged = mergeStates([c, a, b]);
  expect(merged.ranges).toEqual([{ first: 0, count: 20 }]);
  expect(largestDifference(merged.mean, (await part(0, 20)).mean)).toBeLessThan(ROUNDING);
  expect(() => mergeStates([mergeStates([a, c]), c])).toThrow('overlap');
  const stranger = await part(3, 1, 9);
  expect(() => mergeStates([a, stranger])).toThrow('One part has another scene or other settings');
});

test('a noise target spends samples where the noise is, and is met', async () => {
  const truth = await render(settingsOf(BOX, 48, 32, { samples: 1024, seed: 5 }));
  const still = await render(settingsOf(BOX, 48, 32, { samples: 4096, noiseTarget: 0.02 }));
  expect(still.stoppedBy).toBe('noise');
  expect(Math.min(...still.state.counts)).toBe(16);
  expect(Math.max(...still.state.counts)).toBeGreaterThan(64);
  expect(Math.sqrt(relativeError(still.linear.data, truth.linear.data))).toBeLessThan(0.02);
});

test('suppressing fireflies dims the brightest specks, but not the light itself', async () => {
  const lamp = {
    ...shape('lamp', 'sphere', { emissive: splat(1), emissiveStrength: 3000 }),
    transform: { position: vec3(0, 0.9, 0), rotation: splat(0), scale: splat(0.2) },
  };
  // Just too rough for photons, which would find its light without specks.
  const mirror = shape('mirror', 'sphere', { metallic: 1, roughness: SHARP_ROUGHNESS + 0.01, specular: 1 });
  const document: SceneDocument = {
    ...BOX,
    objects: [mirror, lamp],
    environment: { ...BOX.environment, source: { kind: 'none' } },
  };
  const packed = await pack(document);
  const [free, limited] = [
    await renderStill(device, packed, settingsOf(document, 160, 120), { outputs: ['linear'] }),
    await renderStill(device, packed, settingsOf(document, 160, 120, { suppressFireflies: true }), {
      outputs: ['linear'],
    }),
  ].map(({ linear }) => linear.data);
  expect(free.filter((value, i) => value > 2 * limited[i]).length).toBeGreaterThan(10);
  expect(free.filter((value, i) => value < 0.999 * limited[i])).toHaveLength(0);
  expect(Math.max(...limited)).toBeCloseTo(Math.max(...free), -2);
});

test('impossible sizes, and a scene too large for the device, are refused with the figures', async () => {
  await expect(render(settingsOf(BOX, 9000, 10))).rejects.toThrow('from 1 to 8192, not 9000x10');
  await expect(render(settingsOf(BOX, 8, 8, { samples: 0 }))).rejects.toThrow('Cannot take 0 samples');
  const refusal = render(settingsOf(BOX, 8, 8), {}, watch(device, { maxBufferSlots: 2 ** 16 }));
  await expect(refusal).rejects.toThrow(SceneTooLargeError);
  await expect(refusal).rejects.toThrow(/takes [\d.]+ MB, and webasm holds at most 1 MB/);
});
