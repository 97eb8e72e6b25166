// Passes of surfaces, masks, light groups and relighting: in stills, through merges, and in the live picture.
import { afterAll, describe, expect, test } from 'vitest';
import { ONE, splat, vec3 } from '../../../src/math/vector.ts';
import { openDevice } from '../../../src/render/devices/open.ts';
import { Engine } from '../../../src/render/engine.ts';
import { liveGroups } from '../../../src/render/passes/groups.ts';
import { developState, mergeStates, type StillOptions, type StillSettings } from '../../../src/render/still.ts';
import { exrOf } from '../../../src/render/stills/exr.ts';
import { StillJob } from '../../../src/render/stills/job.ts';
import type { SceneDocument } from '../../../src/scene/document.ts';
import { changeLamp, removeObject } from '../../../src/scene/editing/edits.ts';
import { changeGain, gatherLights, renameObject } from '../../../src/scene/lighting/light-groups.ts';
import { PASS_KINDS } from '../../../src/scene/passes.ts';
import { lamp, lightGap, MANY_LIGHTS, maskIn, readLayers, type Exr } from '../../support/passes.ts';
import { BOX, largestDifference, pack, settingsOf, shape } from '../../support/stills.ts';
import { LiveHarness } from './live-harness.ts';

const device = await openDevice('webasm', { threads: 1 });
const engine = new Engine(device);
afterAll(() => device.dispose());

const ROUNDING = 1e-4;
const [WIDTH, HEIGHT] = [24, 20];
const sum = (values: Float32Array): number => values.reduce((total, value) => total + value, 0);

async function render(document: SceneDocument, more: Partial<StillSettings> = {}, options: Partial<StillOptions> = {}) {
  const scene = await pack({ ...document, output: more });
  const settings = { ...settingsOf(document, WIDTH, HEIGHT), ...more };
  return new StillJob(scene, settings, { outputs: ['linear'], sceneId: 'one', ...options }).run(engine);
}

async function layered(document: SceneDocument, more: Partial<StillSettings> = {}, options = {}): Promise<Exr> {
  const { linear, state } = await render(document, { passes: PASS_KINDS, ...more }, options);
  return readLayers(await exrOf(linear, state, PASS_KINDS, more.display ?? document.display));
}

const lightsIn = ({ channels }: Exr): string[] =>
  Object.keys(channels).flatMap((name) => /^light_(.*)\.R$/.exec(name)?.[1] ?? []);

function expectAlike(a: Exr, b: Exr): void {
  expect(Object.keys(a.channels)).toEqual(Object.keys(b.channels));
  // Things that cover a pixel equally may come in either order.
  for (const name of Object.keys(a.channels).filter((each) => !/^Crypto.*[RB]$/.test(each)))
    expect(largestDifference(a.channels[name], b.channels[name]), name).toBeLessThan(ROUNDING);
  expect(maskIn(a, 'CryptoObject', 'box')).toEqual(maskIn(b, 'CryptoObject', 'box'));
}

describe('light groups', () => {
  test('add up to the very picture that is traced without them, each with its own light', async () => {
    const file = await layered(MANY_LIGHTS);
    expect(lightsIn(file)).toEqual(['ember', 'environment', 'fill', 'key', 'panel', 'sun']);
    expect(lightGap(file)).toBeLessThan(ROUNDING);
    const colorsOf = (name: string): string =>
      ['R', 'G', 'B'].filter((color) => sum(file.channels[`light_${name}.${color}`]) > 0).join('');
    expect(lightsIn(file).map(colorsOf)).toEqual(['RG', 'RGB', 'B', 'R', 'RGB', 'G']);

    const [plain, split] = [await render(MANY_LIGHTS), await render(MANY_LIGHTS, { passes: ['lights'] })];
    expect(plain.state.passes).toBeUndefined();
    expect(largestDifference(plain.linear.data, split.linear.data)).toBeLessThan(ROUNDING);
  });

  test('can be gathered, written singly, and kept beside a denoised picture', async () => {
    const gathered = gatherLights(['key', 'fill'], 'Both lamps')(MANY_LIGHTS);
    const file = await layered(gathered, { display: { ...BOX.display, denoise: true } });
    expect(lightsIn(file)).toContain('Both_lamps');
    expect(lightGap(file)).toBeLessThan(ROUNDING);
    const { linear } = await render(gathered, { pass: 'light:both LAMPS' });
    expect(sum(linear.data.filter((_, i) => i % 4 === 2))).toBeCloseTo(sum(file.channels['light_Both_lamps.B']), 2);
    await expect(render(gathered, { pass: 'light:key' })).rejects.toThrow(/no light group "key".*Both lamps/);
  });

  test('a relit picture is that of the changed lights', async () => {
    const sampling = { ...BOX.sampling, samples: 512 };
    // The spot is seldom sampled, and its noise would hide an error.
    const scene = removeObject('fill')(MANY_LIGHTS);
    const mixed = changeGain('key', { strength: 3 })(changeGain('panel', { color: vec3(0, 1, 0.5) })(scene));
    const changed = changeLamp('key', { intensity: 12 })(changeLamp('panel', { color: vec3(0, 1, 0.5) })(scene));
    const [relit, truth] = [await render(mixed, { sampling }), await render(changed, { sampling })];
    for (const channel of [0, 1, 2]) {
      const [found, wanted] = [relit, truth].map(({ linear }) => sum(linear.data.filter((_, i) => i % 4 === channel)));
      expect(found / wanted).toBeCloseTo(1, 1.7);
    }
    expect(lightGap(await layered(mixed))).toBeLessThan(ROUNDING);
  });

  test('of too many, the strongest are kept apart, and any that is relit', async () => {
    const lamps = [1, 2, 3, 4, 5, 6, 7, 8].map((power) => lamp(`lamp ${power}`, 'point', ONE, ONE, power));
    const glowing = [0.01, 100].map((emissiveStrength) =>
      shape(`glow ${emissiveStrength}`, 'box', { emissive: ONE, emissiveStrength }),
    );
    const document = { ...BOX, objects: [...lamps, ...glowing, lamp('sun', 'directional', ONE, ONE, 0.1)] };
    const scene = await pack(document);
    const leftOut = (edited: SceneDocument): string[] => {
      const kept = liveGroups(scene, edited.display)!.map(({ name }) => name);
      return scene.lightGroups.map(({ name }) => name).filter((name) => !kept.includes(name));
    };
    expect(leftOut(changeGain('glow 100', { strength: 2 })(document))).toEqual([
      'lamp 1',
      'lamp 2',
      'lamp 3',
      'glow 0.01',
    ]);
    expect(leftOut(changeGain('lamp 1', { strength: 2 })(document))).toEqual([
      'lamp 2',
      'lamp 3',
      'lamp 4',
      'glow 0.01',
    ]);
  });

  test('a renamed lamp keeps its group and its gain', () => {
    const before = changeGain('key', { strength: 2 })(gatherLights(['fill'], 'Back')(MANY_LIGHTS));
    const after = renameObject('fill', 'Rim')(renameObject('key', 'Main')(before));
    expect(after.display.lightMix).toEqual([{ group: 'Main', strength: 2, color: ONE }]);
    expect(after.lightGroups).toEqual([{ name: 'Back', lights: ['Rim'] }]);
  });
});

describe('passes', () => {
  test('do not depend on tiles, and survive a checkpoint and a merge', async () => {
    const whole = await layered(MANY_LIGHTS);
    expectAlike(await layered(MANY_LIGHTS, {}, { tileSize: 12 }), whole);

    const part = (firstSample: number, samples: number, passes: StillSettings['passes'] = PASS_KINDS) =>
      render(MANY_LIGHTS, { passes, firstSample, sampling: { ...BOX.sampling, samples } });
    const state = mergeStates([(await part(3, 5)).state, (await part(0, 3)).state]);
    const { linear } = await developState(device, state, MANY_LIGHTS, ['linear']);
    expectAlike(readLayers(await exrOf(linear, state, PASS_KINDS, BOX.display)), whole);

    const resume = (await part(0, 3)).state;
    expect((await render(MANY_LIGHTS, { pass: 'depth' }, { resume: structuredClone(resume) })).resumedSamples).toBe(3);
    expectAlike(await layered(MANY_LIGHTS, {}, { resume }), whole);

    const bare = (await part(8, 1, [])).state;
    expect(() => mergeStates([state, bare])).toThrow('other passes');
    const lacking = (await part(0, 3, [])).state;
    expect((await render(MANY_LIGHTS, { pass: 'depth' }, { resume: lacking })).resumedSamples).toBe(0);
  });

  test('hold the surface in the world, far from its origin too, and masks that cover each part', async () => {
    const far = 5000;
    const document: SceneDocument = {
      ...BOX,
      objects: [shape('box', 'box', { baseColor: vec3(0.8, 0.3, 0.2) }, far), shape('ball', 'sphere', {}, far + 1.1)],
      camera: { ...BOX.camera, eye: vec3(far, 0, 4), target: vec3(far, 0, 0), fov: 40 },
      floor: { ...BOX.floor, kind: 'shadow' },
    };
    const file = await layered(document);
    const at = (pixel: number, ...names: string[]): number[] => names.map((name) => file.channels[name][pixel]);
    const near = (...values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 1.4));
    const pixel = (2 * 3.5 * Math.tan(Math.PI / 9)) / HEIGHT;
    const onBox = 7 * WIDTH + 9;
    expect(at(onBox, 'albedo.R', 'albedo.G', 'albedo.B')).toEqual(near(0.8, 0.3, 0.2));
    expect(at(onBox, 'normal.X', 'normal.Y', 'normal.Z', 'depth.Z')).toEqual(near(0, 0, 1, 3.5));
    expect(at(onBox, 'position.X', 'position.Y', 'position.Z')).toEqual(near(far - 2.5 * pixel, 2.5 * pixel, 0.5));
    expect(at(WIDTH * (HEIGHT - 1), 'depth.Z', 'albedo.R', 'CryptoObject00.G')).toEqual([0, 0, 0]);

    const box = maskIn(file, 'CryptoObject', 'box');
    expect(sum(box) * pixel ** 2).toBeCloseTo(1, 1);
    expect([box[onBox], maskIn(file, 'CryptoObject', 'ball')[onBox]]).toEqual([1, 0]);
    expect(maskIn(file, 'CryptoMaterial', 'box')).toEqual(box);
    expect(sum((await render(document, { pass: 'part:BO*' })).linear.data.filter((_, i) => i % 4 === 0))).toBe(
      sum(box),
    );
    await expect(render(document, { pass: 'part:lid' })).rejects.toThrow('None of the parts is called "lid"');
  });
});

test('a caustic belongs to the light whose photons made it, and a caught shadow to the environment', async () => {
  const document: SceneDocument = {
    ...BOX,
    objects: [
      shape('ball', 'sphere', { baseColor: ONE, transmission: 1, roughness: 0, solid: true, specular: 1 }),
      lamp('red', 'point', vec3(-0.3, 3, -1.5), vec3(1, 0, 0), 9),
      lamp('blue', 'directional', splat(0), vec3(0, 0, 1), 1),
    ],
    environment: { ...BOX.environment, source: { kind: 'none' } },
  };
  expect((await pack(document)).features).toContain('caustics');
  const file = await layered(document);
  expect(lightsIn(file)).toEqual(['blue', 'red']);
  expect(largestDifference(file.channels['light_red.R'], file.channels.R)).toBeLessThan(ROUNDING);
  expect(largestDifference(file.channels['light_blue.B'], file.channels.B)).toBeLessThan(ROUNDING);

  const caught = await layered({ ...MANY_LIGHTS, floor: { ...BOX.floor, kind: 'shadow' } });
  expect(lightsIn(caught)).not.toContain('other');
  expect(lightGap(caught)).toBeLessThan(ROUNDING);
});

test('the live picture is relit with no new samples, and is then the still of that mix', async () => {
  let traces = 0;
  const live = new LiveHarness({ onRun: ({ inputs }) => (traces += Number('sampleCount' in inputs)) });
  const document = { ...MANY_LIGHTS, display: { ...BOX.display, denoise: true, lightMix: [] } };
  const first = await live.finish(() => live.open(document));
  const tracesBefore = traces;

  const mixed = changeGain('panel', { strength: 0 })(changeGain('key', { strength: 4 })(document));
  const { width, height, data } = await live.finish(() => live.renderer.setView(mixed));
  expect(largestDifference(data, first.data)).toBeGreaterThan(0.2);
  expect((await live.finish(() => live.renderer.setView(document))).data).toEqual(first.data);
  expect([traces, live.status.samples]).toEqual([tracesBefore, 8]);

  const { display } = await live.renderer.stillsOfPresentScene()(settingsOf(mixed, width, height, {}, true), {
    outputs: ['display'],
  });
  const onScreen = display.data.map((_, i) =>
    Math.round(255 * data[(height - 1 - Math.floor(i / (4 * width))) * 4 * width + (i % (4 * width))]),
  );
  expect(largestDifference(onScreen, display.data)).toBeLessThanOrEqual(1);
});
