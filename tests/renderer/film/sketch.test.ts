// The quick likeness that is shown while a new model's kernel compiles.
import { expect, test } from 'vitest';
import { loadPixel } from '../../../src/math/records.ts';
import { vec3 } from '../../../src/math/vector.ts';
import { LiveHarness } from './live-harness.ts';
import { BOX, shape } from '../../support/stills.ts';

test('a new model is sketched in its own colours before anything is traced, and an edit is not', async () => {
  const sketchesAtRuns: number[] = [];
  const live: LiveHarness = new LiveHarness({
    sketches: true,
    onRun: () => void sketchesAtRuns.push(live.sketches.length),
  });
  await live.finish(() => live.open(BOX));
  expect(sketchesAtRuns.slice(0, 2)).toEqual([0, 1]);
  const red = loadPixel(live.sketches[0], 24, 16);
  expect(red.x).toBeGreaterThan(1.4 * red.y);

  await live.finish(() => live.open({ ...BOX, objects: [shape('box', 'box', { unlit: true })] }));
  expect(live.sketches.length).toBe(1);

  const { compiles } = live.status;
  await live.finish(() =>
    live.open({ ...BOX, objects: [shape('ball', 'sphere', { baseColor: vec3(0.1, 0.2, 0.9) })] }),
  );
  const blue = loadPixel(live.sketches[1], 24, 16);
  expect(blue.z).toBeGreaterThan(1.4 * blue.y);
  // The trace and guide kernels, and not the sketch again.
  expect(live.status.compiles).toBe(compiles + 2);
});
