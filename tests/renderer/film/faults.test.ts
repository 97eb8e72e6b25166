// Devices that are lost, broken, slow or too small. The browser tests do the same to real ones.
import { afterEach, expect, test, vi } from 'vitest';
import { orbit } from '../../../src/camera/orbit.ts';
import { Pacer } from '../../../src/render/pacer.ts';
import { LiveHarness } from './live-harness.ts';
import { BOX, largestDifference, pack, settingsOf, shape } from '../../support/stills.ts';
import { traces, tracesPictureOfHeight } from './watched-device.ts';

afterEach(() => vi.restoreAllMocks());

const GPU_THEN_WEBASM = [{ backend: 'webgpu' }, { backend: 'webasm' }] as const;

function losingFirstDeviceAt(sample: number): LiveHarness {
  const live: LiveHarness = new LiveHarness({
    onRun({ inputs }, device) {
      if (live.devices.length === 1 && inputs.firstSample === sample) device.lose('reset');
    },
  });
  return live;
}

test('a device lost in the middle of a render, or after it, is reopened and gives the same picture', async () => {
  const live = losingFirstDeviceAt(4);
  const first = await live.finish(() => live.open(BOX));
  const second = await live.finish(() => live.device.lose('asleep'));
  expect(live.devices).toHaveLength(3);
  expect(live.notices).toEqual(
    ['reset', 'asleep'].map((why) => ({ kind: 'recovered', message: expect.stringContaining(why) })),
  );
  expect(largestDifference(first.data, second.data)).toBeLessThanOrEqual(1.01 / 255);
});

test('a still carries on from where it was when the device was lost', async () => {
  const live = losingFirstDeviceAt(16);
  await live.finish(() => live.open(BOX));
  const render = live.renderer.stillsOfPresentScene();
  const settings = settingsOf(BOX, 20, 20, { samples: 24 });
  const interrupted = await render(settings, { outputs: ['linear'] });
  expect(traces(live.devices[1])[0].inputs.firstSample).toBe(16);
  expect(
    largestDifference(interrupted.linear.data, (await render(settings, { outputs: ['linear'] })).linear.data),
  ).toBeLessThan(1e-5);
});

test('a back end that keeps failing gives way to the next', async () => {
  const live = new LiveHarness({
    backends: GPU_THEN_WEBASM,
    onRun: (_, device) => (device.backend === 'webgpu' ? device.lose('driver fault') : undefined),
  });
  await live.finish(() => live.open(BOX));
  expect(live.status).toMatchObject({ backend: 'webasm', samples: 8 });
});

test('when every back end fails, it says why once, and tries again only with another scene', async () => {
  let broken = true;
  const live = new LiveHarness({ onRun: (_, device) => (broken ? device.lose('driver fault') : undefined) });
  await live.open(BOX);
  await live.until(() => live.status.phase === 'failed');
  expect(live.notices.filter(({ kind }) => kind === 'fatal')).toEqual([
    { kind: 'fatal', message: expect.stringMatching(/driver fault.*No back end works/) },
  ]);
  expect(live.devices).toHaveLength(3);
  broken = false;
  await live.finish(() => live.open({ ...BOX, objects: [] }));
  expect(live.status.samples).toBe(8);
});

test('a still that fails for a reason of its own leaves the device and the live picture alone', async () => {
  const live = new LiveHarness();
  await live.finish(() => live.open(BOX));
  const onCheckpoint = (): Promise<void> => Promise.reject(new Error('disk full'));
  await expect(
    live.renderer.stillsOfPresentScene()(settingsOf(BOX, 8, 8), { outputs: [], checkpointMs: 0, onCheckpoint }),
  ).rejects.toThrow('disk full');
  await live.finish(() => live.control({ channel: 'depth' }));
  expect([live.devices.length, live.notices]).toEqual([1, []]);
});

/** Enough slots for any buffer of `BOX`. */
const SMALL = Math.max(...Object.values((await pack(BOX)).buffers).map(({ length }) => length / 4));

test('a scene too large for the device moves to one that holds it, and a small one moves back', async () => {
  const live = new LiveHarness({ backends: [{ backend: 'webgl2', maxBufferSlots: SMALL }, { backend: 'webasm' }] });
  await live.finish(() => live.open({ ...BOX, objects: [] }, 2 * SMALL));
  expect(live.status.backend).toBe('webasm');
  expect(live.notices).toEqual([
    {
      kind: 'recovered',
      message: expect.stringMatching(/takes [\d.]+ MB, and webgl2 holds at most [\d.]+ MB.*goes on with webasm/),
    },
  ]);
  await live.finish(() => live.open(BOX));
  expect(live.status.backend).toBe('webgl2');
});

test('a scene that no back end holds is refused with the sizes, and the last one stays', async () => {
  const live = new LiveHarness({ backends: [{ backend: 'webgl2', maxBufferSlots: SMALL }] });
  const before = await live.finish(() => live.open(BOX));
  await expect(live.open({ ...BOX, objects: [] }, 2 * SMALL)).rejects.toThrow(
    /takes [\d.]+ MB, and webgl2 holds at most [\d.]+ MB/,
  );
  await live.finish(() => live.control({ channel: 'depth' }));
  expect(await live.finish(() => live.control({ channel: 'color' }))).toEqual(before);
});

test('swapping models 20 times and showing 10,000 frames leaves no more on the device', async () => {
  const live = new LiveHarness({
    window: { width: 4, height: 4 },
    onRun: (_, device) => void (device.runs.length = 0),
  });
  const swapped = async (times: number): Promise<number> => {
    for (let i = 0; i < times; i++)
      await live.finish(() => live.open({ ...BOX, objects: [shape('thing', i % 2 ? 'sphere' : 'torus')] }));
    return live.device.counters.resources;
  };
  const resources = await swapped(4);
  expect(await swapped(20)).toBe(resources);
  while (live.frames.length < 10_000) {
    live.renderer.setView({ ...BOX, camera: orbit(BOX.camera, live.frames.length / 1000, 0) });
    await new Promise(setImmediate);
  }
  expect(await swapped(2)).toBe(resources);
});

test('a slow GPU with a big window is given only short slices, and a move is shown after one more', async () => {
  const msPerPath = 0.002;
  let extraMs = 0;
  let movedAt: number | undefined;
  const now = performance.now.bind(performance);
  vi.spyOn(performance, 'now').mockImplementation(() => now() + extraMs);
  const live = new LiveHarness({
    window: { width: 1600, height: 900 },
    backends: [{ backend: 'webgpu' }],
    onRun({ pixels, inputs }, device) {
      extraMs += pixels * Number(inputs.sampleCount ?? 0) * msPerPath;
      if (movedAt !== undefined || !tracesPictureOfHeight(inputs, 900)) return;
      movedAt = device.runs.length;
      live.renderer.setView({ ...BOX, camera: orbit(BOX.camera, 1, 0) });
      live.control({ paused: true });
    },
  });
  await live.open(BOX);
  // The pause is reported before the moved frame is traced.
  await live.until(() => live.status.phase === 'paused' && live.device.runs.length > movedAt!);
  expect(
    Math.max(...traces(live.device).map(({ pixels, inputs }) => pixels * Number(inputs.sampleCount) * msPerPath)),
  ).toBeLessThan(100);
  expect(live.device.runs[movedAt!].inputs).toMatchObject({
    settings: { camera: { eye: { x: expect.closeTo(orbit(BOX.camera, 1, 0).eye.x, 0) } } },
  });
});

test('slices do not shrink to nothing on a device that is slow only to answer', () => {
  const pacer = new Pacer(4096);
  for (let slice = 0; slice < 40; slice++) pacer.record(pacer.work, 100 + pacer.work * 1e-5, 20);
  expect(pacer.work * 1e-5).toBeGreaterThan(50);
  expect(pacer.work * 1e-5).toBeLessThan(110);
});

test('a back end that takes minutes over each failure is given up all the same', async () => {
  let extraMs = 0;
  const now = performance.now.bind(performance);
  vi.spyOn(performance, 'now').mockImplementation(() => now() + extraMs);
  const live = new LiveHarness({
    backends: [{ backend: 'webgl2' }, { backend: 'webasm' }],
    onRun(_, device) {
      if (device.backend !== 'webgl2') return;
      extraMs += 120_000;
      throw new Error('The compiler gave up.');
    },
  });
  await live.finish(() => live.open(BOX));
  expect(live.devices.map(({ backend }) => backend)).toEqual(['webgl2', 'webgl2', 'webgl2', 'webasm']);
});
