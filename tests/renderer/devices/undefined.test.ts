// No kernel reads out of bounds, or computes a NaN or an infinity: WGSL and GLSL ES promise nothing of either.
import { describe, expect, test, vi } from 'vitest';
import type { Camera } from '../../../src/camera/camera.ts';
import { orbit } from '../../../src/camera/orbit.ts';
import { PHOTONS_PER_ROW } from '../../../src/kernels/caustics/photon.ts';
import { accumulateKernel } from '../../../src/kernels/film/accumulate.ts';
import { encodeLight } from '../../../src/kernels/film/denoise/light.ts';
import { splat, vec3, ZERO } from '../../../src/math/vector.ts';
import type { PackedScene } from '../../../src/packing/packed-scene.ts';
import { Engine } from '../../../src/render/engine.ts';
import { Preview } from '../../../src/render/live/render-worker/preview.ts';
import { CHANNELS } from '../../../src/render/live/types.ts';
import { StillJob } from '../../../src/render/stills/job.ts';
import { EMPTY_DOCUMENT, TONE_MAPS, type SceneDocument } from '../../../src/scene/document.ts';
import { PASS_KINDS } from '../../../src/scene/passes.ts';
import { CASES } from '../../support/cases.ts';
import { directDevice } from '../../support/devices/direct-device.ts';
import { solid } from '../../support/glass.ts';
import { MANY_LIGHTS } from '../../support/passes.ts';
import { BOX, pack, referenceScene, settingsOf, shape } from '../../support/stills.ts';

// Called directly, the least that a real map has would take minutes.
vi.mock(import('../../../src/render/caustics/plan.ts'), async (original) => {
  const plan = await original();
  return {
    ...plan,
    planPhotons: (...given: Parameters<typeof plan.planPhotons>) => {
      const planned = plan.planPhotons(...given);
      return planned && { ...planned, count: PHOTONS_PER_ROW };
    },
  };
});

describe('called directly, a kernel throws when it', () => {
  const image = (value: number) => ({ width: 2, height: 2, data: new Float32Array(16).fill(value) });
  const inputs = { mean: image(1), batch: image(1), before: 1, added: 1, masked: false, statistics: image(0) };

  test.each([
    ['reads past the end of a row', () => accumulateKernel(2, 0, inputs), 'column 2 of 2'],
    ['reads between pixels', () => accumulateKernel(0, 0.5, inputs), 'row 0.5 of 2'],
    ['reads an infinity', () => accumulateKernel(0, 0, { ...inputs, mean: image(Infinity) }), 'read Infinity'],
    ['divides by zero', () => accumulateKernel(0, 0, { ...inputs, added: 0 }), /accumulate\.ts:\d+ divided by 0/],
    [
      'overflows float32',
      () => accumulateKernel(0, 0, { ...inputs, batch: image(1e30), added: 1e-10 }),
      /vector\.ts:\d+ computed/,
    ],
    [
      'takes the root of a negative number',
      () => encodeLight({ color: { ...splat(1), w: 1 }, variance: -1 }),
      /light\.ts:\d+ computed NaN/,
    ],
  ])('%s', (_, call, message) => expect(call).toThrow(message));
});

async function renderStill(
  scene: PackedScene,
  document: SceneDocument,
  width: number,
  height: number,
  samples: number,
): Promise<Set<string>> {
  const device = directDevice();
  const settings = settingsOf(document, width, height, { samples, noiseTarget: 0.05 }, true);
  await new StillJob(scene, settings, { outputs: ['linear', 'display'], tileSize: 16 }).run(new Engine(device));
  return device.ran;
}

test.each(CASES)('a denoised still of $name', async (item) => {
  const { document, packed } = await referenceScene(item);
  expect(await renderStill(packed, document, 19, 7, 2)).toContain('traceKernel');
});

test('every pass, of a scene with every kind of light', async () => {
  const device = directDevice();
  const output = { passes: PASS_KINDS };
  const document = { ...MANY_LIGHTS, objects: [...MANY_LIGHTS.objects, shape('ball', 'sphere', solid(), 1.2)], output };
  const settings = { ...settingsOf(document, 9, 6, { samples: 2 }), ...output };
  await new StillJob(await pack(document), settings, { outputs: [] }).run(new Engine(device));
  expect([...device.ran]).toEqual(expect.arrayContaining(['splitKernel', 'surfacesKernel', 'photonKernel']));
});

const glowing = (strength: number): SceneDocument => ({
  ...BOX,
  objects: [shape('lamp', 'sphere', { emissive: splat(1), emissiveStrength: strength })],
});

const EXTREMES: Record<string, SceneDocument> = {
  'nothing at all': { ...EMPTY_DOCUMENT, environment: { ...BOX.environment, source: { kind: 'none' } } },
  'a black box in the dark': {
    ...BOX,
    objects: [shape('box', 'box', { baseColor: ZERO })],
    environment: { ...BOX.environment, strength: 0 },
  },
  'a blinding lamp': glowing(1e9),
  'a faint lamp in the dark': { ...glowing(1e-12), environment: { ...BOX.environment, strength: 0 } },
  'a shadow on a transparent background': {
    ...BOX,
    floor: { ...BOX.floor, kind: 'shadow' },
    background: { ...BOX.background, kind: 'transparent' },
  },
  'every layer of material': {
    ...BOX,
    objects: [0, 1].map((roughness) =>
      shape(
        `ball ${roughness}`,
        'sphere',
        {
          roughness,
          specular: 1,
          metallic: 0.3,
          transmission: 0.5,
          clearcoat: 1,
          sheenColor: splat(1),
          iridescence: 1,
          anisotropy: 1,
          dispersion: 1,
          solid: true,
        },
        roughness - 0.5,
      ),
    ),
  },
};

describe.each(Object.entries(EXTREMES))('%s', (_, document) => {
  test('as a still that settles, down to one pixel', async () => {
    const scene = await pack(document);
    expect(await renderStill(scene, document, 9, 6, 24)).toContain('settleKernel');
    await renderStill(scene, document, 1, 1, 2);
  });

  test('live, from cameras that turn, stand inside it and lie in its planes, in every view', async () => {
    const scene = await pack(document);
    const device = directDevice();
    const preview = new Preview(new Engine(device), () => Promise.resolve());
    const cameras: Camera[] = [
      document.camera,
      orbit(document.camera, 90, 0),
      { ...document.camera, eye: ZERO, target: vec3(0, 0, -1) },
      { ...document.camera, eye: ZERO, target: vec3(1, 0, 0) },
      { ...document.camera, eye: ZERO, target: vec3(-1, 0, 0) },
      { ...document.camera, eye: vec3(0, 1e6, 0), target: ZERO },
      { ...document.camera, projection: 'orthographic' },
      document.camera,
    ];
    for (const [index, camera] of cameras.entries()) {
      const display = {
        ...document.display,
        denoise: index > 0,
        exposure: index % 2 ? 20 : -20,
        toneMap: TONE_MAPS[index % TONE_MAPS.length],
      };
      for (const channel of CHANNELS) {
        await preview.step(
          { scene, view: { ...document, camera, display }, window: { width: 9, height: 7 }, channel, paused: true },
          new AbortController().signal,
        );
      }
    }
    expect([...device.ran]).toEqual(expect.arrayContaining(['reprojectKernel', 'channelKernel', 'displayKernel']));
  });
});
