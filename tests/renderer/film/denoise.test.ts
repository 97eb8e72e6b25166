// The denoiser, against converged pictures from another renderer.
import { afterAll, expect, test } from 'vitest';
import { loadSlot } from '../../../src/math/records.ts';
import { splat, vec3 } from '../../../src/math/vector.ts';
import { openDevice } from '../../../src/render/devices/open.ts';
import { Engine } from '../../../src/render/engine.ts';
import { Film } from '../../../src/render/film/film.ts';
import { shotFor } from '../../../src/render/film/shot.ts';
import { renderStill } from '../../../src/render/still.ts';
import type { SceneDocument } from '../../../src/scene/document.ts';
import { CASES } from '../../support/cases.ts';
import { BOX, pack, referencePicture, referenceScene, relativeError, settingsOf, shape } from '../../support/stills.ts';

const device = await openDevice('webasm');
afterAll(() => device.dispose());

const LEAST_GAINS: Record<string, number> = { cornell: 14, 'sun-knot': 4, textured: 6 };

const total = (data: Float32Array, channel: number): number =>
  data.reduce((sum, value, i) => (i % 4 === channel ? sum + value : sum), 0);

test.each(CASES)('at 16 samples it cuts the error on $name, and keeps the light', async (item) => {
  const { document, packed } = await referenceScene(item);
  const { linear, state } = await renderStill(
    device,
    packed,
    settingsOf(document, item.width, item.height, { samples: 16 }, true),
    { outputs: ['linear'] },
  );
  const truth = referencePicture(item);
  expect(relativeError(state.mean, truth) / relativeError(linear.data, truth)).toBeGreaterThanOrEqual(
    LEAST_GAINS[item.name] ?? 1,
  );
  expect(total(linear.data, 1) / total(state.mean, 1)).toBeCloseTo(1, 1);
});

test('at one sample, as in a moving frame, a lamp does not bleed into the ceiling', async () => {
  const [cornell] = CASES;
  const { document, packed } = await referenceScene(cornell);
  const { linear, state } = await renderStill(
    device,
    packed,
    settingsOf(document, cornell.width, cornell.height, { samples: 1 }, true),
    { outputs: ['linear'] },
  );
  expect(relativeError(linear.data, referencePicture(cornell))).toBeLessThan(
    relativeError(state.mean, referencePicture(cornell)) / 5,
  );
});

test('it fades out as the picture converges', async () => {
  const scene = await pack(BOX);
  const changeAt = async (samples: number): Promise<number> => {
    const { linear, state } = await renderStill(device, scene, settingsOf(BOX, 32, 24, { samples }, true), {
      outputs: ['linear'],
    });
    return Math.sqrt(relativeError(linear.data, state.mean));
  };
  expect(await changeAt(4)).toBeGreaterThan(0.03);
  expect(await changeAt(4096)).toBeLessThan(0.002);
});

test('it cleans a caught shadow, which is only alpha', async () => {
  const document: SceneDocument = {
    ...BOX,
    floor: { ...BOX.floor, kind: 'shadow' },
    background: { kind: 'transparent', color: splat(0) },
  };
  const scene = await pack(document);
  const truth = (
    await renderStill(device, scene, settingsOf(document, 64, 48, { samples: 256, seed: 1 }), { outputs: [] })
  ).state.mean;
  const { linear, state } = await renderStill(device, scene, settingsOf(document, 64, 48, { samples: 4 }, true), {
    outputs: ['linear'],
  });
  const alphaError = (data: Float32Array): number =>
    total(
      data.map((value, i) => (value - truth[i]) ** 2),
      3,
    );
  expect(alphaError(linear.data)).toBeLessThan(alphaError(state.mean) / 3);
});

test('glass puts no noise into the guides, whether by reflecting or by splitting colours', async () => {
  const glass = shape('ball', 'sphere', {
    baseColor: splat(1),
    metallic: 0,
    roughness: 0,
    specular: 1,
    transmission: 1,
    solid: true,
    dispersion: 1,
  });
  const document: SceneDocument = {
    ...BOX,
    objects: [glass],
    floor: { kind: 'solid', color: splat(0.2), roughness: 1 },
  };
  const scene = await pack(document);
  const camera = { ...document.camera, eye: vec3(0, 3, 0.1), target: vec3(0, 0, 0), fov: 8 };
  const engine = new Engine(device);
  engine.setScene(scene);
  const shot = shotFor({ ...document, camera }, 24, 24, scene);
  const film = new Film(
    engine,
    { left: 0, bottom: 0, width: 24, height: 24 },
    { shot, firstSample: 0, measured: true, noiseTarget: 0 },
  );
  const guides = await device.read((await film.guides(1)).color);
  film.dispose();
  engine.dispose();
  const albedos = Array.from({ length: 24 * 24 }, (_, pixel) => loadSlot(guides.data, pixel)).flatMap(({ x, y, z }) => [
    x,
    y,
    z,
  ]);
  expect(Math.min(...albedos)).toBeGreaterThan(0.15);
  expect(Math.max(...albedos)).toBeLessThan(0.3);
});
