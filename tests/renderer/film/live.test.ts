// The live picture: what restarts it, what does not, and what it ends up as.
import { expect, test } from 'vitest';
import { orbit } from '../../../src/camera/orbit.ts';
import type { Pixels } from '../../../src/math/records.ts';
import { splat, vec3 } from '../../../src/math/vector.ts';
import { CHANNELS } from '../../../src/render/live/types.ts';
import type { SceneDocument } from '../../../src/scene/document.ts';
import { LiveHarness } from './live-harness.ts';
import { BOX, largestDifference, relativeError, settingsOf, shape } from '../../support/stills.ts';
import { traces, tracesPictureOfHeight } from './watched-device.ts';

const turned = (document: SceneDocument, angle: number): SceneDocument => ({
  ...document,
  camera: orbit(document.camera, angle, 0),
});
const radianceRuns = (live: LiveHarness): number =>
  traces(live.device).filter(({ inputs }) => inputs.pass === 0).length;
const brightness = ({ data }: Pixels): number =>
  data.reduce((sum, value, i) => (i % 4 === 3 ? sum : sum + value), 0) / (0.75 * data.length);

test('it refines from a small frame to the full size, never goes dark, and stops at the target', async () => {
  const live = new LiveHarness({ window: { width: 480, height: 320 } });
  const document = { ...BOX, sampling: { ...BOX.sampling, samples: 3 }, display: { ...BOX.display, denoise: true } };
  const last = await live.finish(() => live.open(document));
  const widths = live.frames.map(({ width }) => width);
  expect(widths[0]).toBeLessThan(200);
  expect(widths).toEqual(widths.toSorted((a, b) => a - b));
  expect(live.status).toMatchObject({ samples: 3, width: 480, height: 320, backend: 'webasm' });
  for (const frame of live.frames) expect(brightness(frame)).toBeCloseTo(brightness(last), 1);
});

test('nothing of a drag is left in the finished picture', async () => {
  const live = new LiveHarness();
  await live.finish(() => live.open(BOX));
  const moved = turned(BOX, 0.05);
  const { width, height, data } = await live.finish(() => live.renderer.setView(moved));
  const { display } = await live.renderer.stillsOfPresentScene()(settingsOf(moved, width, height), {
    outputs: ['display'],
  });
  const onScreen = display.data.map((_, i) =>
    Math.round(255 * data[(height - 1 - Math.floor(i / (4 * width))) * 4 * width + (i % (4 * width))]),
  );
  expect(largestDifference(onScreen, display.data)).toBeLessThanOrEqual(1);
});

test('reprojection makes a moving frame much cleaner than one sample', async () => {
  const live = new LiveHarness({ window: { width: 72, height: 48 } });
  const document = { ...BOX, sampling: { ...BOX.sampling, samples: 256 } };
  const truth = await live.finish(() => live.open(turned(document, 0.4)));
  const oneSample = await live.finish(() =>
    live.renderer.setView(turned({ ...BOX, sampling: { ...BOX.sampling, samples: 1, seed: 1 } }, 0.4)),
  );
  live.control({ paused: true });
  for (let step = 0; step <= 10; step++) {
    const { frames } = live.status;
    live.renderer.setView(turned(document, 0.04 * step));
    await live.until(() => live.status.frames > frames);
  }
  expect(relativeError(live.picture.data, truth.data)).toBeLessThan(relativeError(oneSample.data, truth.data) / 2.5);
});

test('display settings and debug views change the picture without tracing light again', async () => {
  const live = new LiveHarness();
  const document: SceneDocument = {
    ...BOX,
    background: { kind: 'color', color: splat(1) },
    camera: { ...BOX.camera, eye: vec3(2, 0.2, 3) },
  };
  let last = await live.finish(() => live.open(document));
  const runs = radianceRuns(live);
  const views: Partial<SceneDocument>[] = [
    { display: { ...BOX.display, exposure: -1 } },
    { display: { ...BOX.display, toneMap: 'agx' } },
    { display: { ...BOX.display, toneMap: 'agx', denoise: true } },
    { background: { kind: 'color', color: splat(0) } },
    { background: { kind: 'transparent', color: splat(0) } },
  ];
  const changes = [
    ...views.map((view) => () => live.renderer.setView({ ...document, ...view })),
    ...CHANNELS.toReversed().map((channel) => () => live.control({ channel })),
  ];
  for (const change of changes) {
    const next = await live.finish(change);
    expect(largestDifference(next.data, last.data)).toBeGreaterThan(0.02);
    expect(live.status.samples).toBe(8);
    last = next;
  }
  expect(radianceRuns(live)).toBe(runs);
});

test('exposure takes effect at once, even while the first full-size sample is under way', async () => {
  let framesBefore = 0;
  const live: LiveHarness = new LiveHarness({
    window: { width: 400, height: 300 },
    onRun({ inputs }) {
      if (framesBefore > 0 || !tracesPictureOfHeight(inputs, 300)) return;
      framesBefore = live.frames.length;
      live.renderer.setView({ ...BOX, display: { ...BOX.display, exposure: -2 } });
    },
  });
  await live.open(BOX);
  await live.until(() => framesBefore > 0 && live.frames.length > framesBefore);
  const [before, after] = live.frames.slice(framesBefore - 1);
  expect(after.width).toBe(before.width);
  expect(brightness(after)).toBeLessThan(0.6 * brightness(before));
});

test('a higher target carries on, a noise target or a time limit ends early, and a pause holds', async () => {
  const live = new LiveHarness();
  const aim = (sampling: Partial<SceneDocument['sampling']>): void =>
    live.renderer.setView({ ...BOX, sampling: { ...BOX.sampling, ...sampling } });
  await live.finish(() => live.open(BOX));
  const before = traces(live.device).length;
  await live.finish(() => aim({ samples: 11 }));
  expect(traces(live.device)[before].inputs.firstSample).toBe(8);
  expect(live.status.samples).toBe(11);

  await live.finish(() => aim({ samples: 1e6, noiseTarget: 0.2 }));
  expect(live.status.samples).toBe(16);
  await live.finish(() => aim({ samples: 1e6, timeLimit: 0.2 }));
  expect(live.status.elapsedMs).toBeGreaterThanOrEqual(200);

  aim({ samples: 1e6 });
  await live.until(() => live.status.phase === 'rendering');
  live.control({ paused: true });
  await live.until(() => live.status.phase === 'paused');
  const runs = radianceRuns(live);
  expect(await live.renderer.pick({ x: 24, y: 16 })).toMatchObject({ owner: { objectId: 'box' } });
  await new Promise((resolve) => setTimeout(resolve, 100));
  expect(radianceRuns(live)).toBe(runs);
});

test('rapid changes coalesce, and a resize is followed', async () => {
  const live = new LiveHarness();
  await live.finish(() => live.open(BOX));
  const frames = live.frames.length;
  await live.finish(() => {
    for (let i = 1; i <= 200; i++) live.renderer.setView(turned(BOX, i / 200));
    live.control({ window: { width: 30, height: 50 } });
  });
  expect(live.frames.length - frames).toBeLessThan(12);
  expect(live.picture).toMatchObject({ width: 30, height: 50 });
});

test('a material edit compiles only when it switches on a new feature', async () => {
  const live = new LiveHarness();
  const compilesAfter = async (material: Parameters<typeof shape>[2]): Promise<number> => {
    await live.finish(() => live.open({ ...BOX, objects: [shape('box', 'box', material)] }));
    return live.status.compiles;
  };
  const first = await compilesAfter({});
  expect(await compilesAfter({ baseColor: splat(0.2) })).toBe(first);
  // The trace kernel and the guide kernel.
  expect(await compilesAfter({ unlit: true })).toBe(first + 2);
  expect(await compilesAfter({})).toBe(first + 2);
  expect(await compilesAfter({ unlit: true })).toBe(first + 2);
});

test('the inspector replays the sample that the device rendered', async () => {
  const live = new LiveHarness();
  await live.finish(() => live.open(BOX));
  const { linear } = await live.renderer.stillsOfPresentScene()(
    { ...settingsOf(BOX, 48, 32, { samples: 1 }), firstSample: 5 },
    { outputs: ['linear'] },
  );
  const { path, rendered, width, height } = await live.renderer.inspect({ x: 25, y: 14 }, 5);
  expect([width, height, path.steps[0].hit?.owner?.objectId]).toEqual([48, 32, 'box']);
  expect(Object.values(rendered)).toEqual([...linear.data.subarray(4 * (14 * 48 + 25), 4 * (14 * 48 + 26))]);
  expect(largestDifference(Object.values(path.value), Object.values(rendered))).toBeLessThan(1e-4);
});
