// The denoising network, on a room.
import { afterAll, expect, test } from 'vitest';
import { openDevice } from '../../../src/render/devices/open.ts';
import { Engine } from '../../../src/render/engine.ts';
import { denoise } from '../../../src/render/film/denoise.ts';
import { Film } from '../../../src/render/film/film.ts';
import { shotFor } from '../../../src/render/film/shot.ts';
import { renderStill } from '../../../src/render/still.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { STUDY, STUDY_VIEW, SUNNY } from '../../support/interiors.ts';
import { packSmallScene } from '../../support/small-scenes.ts';
import { settingsOf } from '../../support/stills.ts';

const device = await openDevice('webasm');
afterAll(() => device.dispose());
const scene = packSmallScene({ things: STUDY, panorama: SUNNY });
const document = { ...EMPTY_DOCUMENT, ...STUDY_VIEW };

const toned = (data) => data.filter((_, index) => index % 4 < 3).map((value) => Math.sqrt(value / (1 + value)));
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const error = (a, b) => mean(a.map((value, index) => (value - b[index]) ** 2));

async function still(width, height, sampling, options = {}) {
  const settings = settingsOf(document, width, height, sampling, true);
  return renderStill(device, scene, settings, { outputs: ['linear'], ...options });
}

test("at 4 samples it beats the filter, and keeps the room's brightness", async () => {
  const size = { width: 64, height: 48 };
  const truth = toned((await still(64, 48, { samples: 256, seed: 1 })).linear.data);
  const engine = new Engine(device);
  engine.setScene(scene);
  const shot = shotFor(document, size.width, size.height, scene);
  const film = new Film(
    engine,
    { left: 0, bottom: 0, ...size },
    { shot, firstSample: 0, measured: true, noiseTarget: 0 },
  );
  while (!film.has(4)) await film.addSamples(4);
  await film.guides(4);
  const filtered = toned((await device.read(await denoise(film.layers, 4))).data);
  const inferred = toned((await device.read(await film.denoise())).data);
  film.dispose();
  engine.dispose();
  expect(error(inferred, truth)).toBeLessThan(error(filtered, truth) / 1.5);
  expect(Math.abs(mean(inferred) / mean(truth) - 1)).toBeLessThan(0.02);
});

test('tiles leave no seams', async () => {
  const [whole, tiled] = [
    await still(400, 32, { samples: 4 }),
    await still(400, 32, { samples: 4 }, { tileSize: 200 }),
  ];
  const [a, b] = [whole, tiled].map(({ linear }) => toned(linear.data));
  expect(Math.max(...a.map((value, index) => Math.abs(value - b[index])))).toBeLessThan(2 / 255);
});
