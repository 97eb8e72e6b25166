// A GPU that is slow to answer is kept busy, and still shows a change at once. All times are on a simulated clock.
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { vec3 } from '../../../src/math/vector.ts';
import { Engine } from '../../../src/render/engine.ts';
import { Renderer } from '../../../src/render/live/render-worker/renderer.ts';
import { nextTask } from '../../../src/render/next-task.ts';
import { StillJob } from '../../../src/render/stills/job.ts';
import { distantGpu, type DistantGpu, type Timing } from '../../support/devices/distant-gpu.ts';
import { BOX, pack, settingsOf } from '../../support/stills.ts';

const scene = await pack(BOX);
const VIEW = { ...BOX, sampling: { ...BOX.sampling, samples: 1_000_000, noiseTarget: 0, timeLimit: 0 } };
const QUICK: Timing = { pathsPerMs: 200_000, answerAt: (doneAt) => doneAt + 12 };

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
afterEach(() => void vi.useRealTimers());

/** The clock moves only when the renderer has queued all that it is going to. */
async function until(gpu: DistantGpu, condition: () => boolean): Promise<void> {
  while (!condition()) {
    for (let queued = -1; queued < gpu.traces.length;) {
      queued = gpu.traces.length;
      for (let task = 0; task < 4; task++) await nextTask();
    }
    vi.advanceTimersByTime(1);
  }
}

async function live(gpu: DistantGpu, window = { width: 1920, height: 1080 }): Promise<Renderer> {
  const host = {
    open: () => Promise.resolve(gpu),
    screen: () => Promise.resolve(),
    onStatus() {},
    onNotice: () => expect.unreachable(),
  };
  const renderer = new Renderer(host, { window, channel: 'color', paused: false, stillsOnly: false });
  onTestFinished(() => void renderer.dispose());
  await renderer.setScene(scene, VIEW);
  return renderer;
}

async function liveBusyShare(gpu: DistantGpu, window?: { width: number; height: number }): Promise<number> {
  await live(gpu, window);
  await until(gpu, () => performance.now() >= 4000);
  return gpu.busyShare(3000);
}

test('waiting for each slice leaves it idle most of the time', async () => {
  expect(await liveBusyShare(distantGpu(QUICK, true))).toBeLessThan(0.5);
});

test.each([
  ['a large window', QUICK, undefined, 0.97],
  ['a window too small to fill a slice', QUICK, { width: 160, height: 100 }, 0.97],
  ['a slow GPU', { ...QUICK, pathsPerMs: 2000 }, undefined, 0.97],
  [
    'a browser that answers only every 100 ms',
    { ...QUICK, answerAt: (doneAt: number) => 100 * Math.ceil((doneAt + 1) / 100) },
    undefined,
    0.8,
  ],
])('with work in flight it is kept busy: %s', async (_, timing, window, share) => {
  expect(await liveBusyShare(distantGpu(timing), window)).toBeGreaterThan(share);
});

test.each([200_000, 2000])('a change is traced within two slices, at %i paths a millisecond', async (pathsPerMs) => {
  const gpu = distantGpu({ ...QUICK, pathsPerMs });
  const renderer = await live(gpu);
  for (let change = 1; change <= 3; change++) {
    await until(gpu, () => performance.now() >= 1003 * change);
    const [changedAt, before] = [performance.now(), gpu.traces.length];
    renderer.setView({ ...VIEW, camera: { ...VIEW.camera, eye: vec3(change, 2, 5) } });
    await until(gpu, () => gpu.traces.length > before);
    expect(gpu.traces[before].inputs.settings).not.toEqual(gpu.traces[before - 1].inputs.settings);
    expect(gpu.traces[before].startsAt - changedAt).toBeLessThan(40);
  }
});

test('a still traces one tile while the last is read back', async () => {
  const gpu = distantGpu({ pathsPerMs: 2000, answerAt: (doneAt) => doneAt + 12 });
  let samples = 0;
  void new StillJob(scene, settingsOf(BOX, 256, 256, { samples: 128 }), { outputs: [], tileSize: 64 })
    .run(new Engine(gpu))
    .then((still) => (samples = still.samples));
  await until(gpu, () => samples > 0);
  expect(samples).toBe(128);
  expect(gpu.busyShare(performance.now() / 2)).toBeGreaterThan(0.97);
});

test('a slice that fails in flight fails the work that follows', async () => {
  const gpu = { ...distantGpu(QUICK), finish: () => Promise.reject(new RangeError('The GPU is out of memory.')) };
  const job = new StillJob(scene, settingsOf(BOX, 256, 256), { outputs: [] });
  await expect(job.run(new Engine(gpu))).rejects.toThrow('out of memory');
});
