// The live picture's phases.
import { afterAll, expect, test, vi } from 'vitest';
import { vec3 } from '../../../src/math/vector.ts';
import { openDevice } from '../../../src/render/devices/open.ts';
import { Engine } from '../../../src/render/engine.ts';
import { Preview } from '../../../src/render/live/render-worker/preview.ts';
import { BOX, pack } from '../../support/stills.ts';

const device = await openDevice('webasm', { threads: 1 });
afterAll(() => device.dispose());

test('goes from moving to converged, converges again for more samples, and starts over at a change', async () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  const preview = new Preview(new Engine(device), async () => {});
  const request = {
    scene: await pack(BOX),
    view: BOX,
    window: { width: 640, height: 400 },
    channel: 'color',
    paused: false,
  };
  async function phasesOf(view) {
    const names = [];
    for (let waitMs = 0; waitMs < Infinity; now += waitMs < Infinity ? waitMs : 0) {
      waitMs = await preview.step({ ...request, view }, new AbortController().signal);
      if (names.at(-1) !== preview.phase.name) names.push(preview.phase.name);
    }
    return names;
  }
  const withSamples = (samples) => ({ ...BOX, sampling: { ...BOX.sampling, samples, bounces: 0 } });

  expect(preview.phase.name).toBe('moving');
  expect(await phasesOf(withSamples(1))).toEqual(['resting', 'growing', 'converging', 'converged']);
  expect(preview.samples).toBe(1);
  expect(await phasesOf(withSamples(2))).toEqual(['converging', 'converged']);
  expect(preview.samples).toBe(2);
  await preview.step(
    { ...request, view: { ...BOX, camera: { ...BOX.camera, eye: vec3(1, 2, 3) } } },
    new AbortController().signal,
  );
  expect([preview.phase.name, preview.samples]).toEqual(['resting', 0]);
  clock.mockRestore();
});
