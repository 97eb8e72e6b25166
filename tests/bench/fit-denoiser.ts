// `npm run fit -- [SWEEPS]`: searches for better constants for the denoiser's filter, one at a time, from today's.
// Every other scene of the gallery is set aside, and only scores the result. Take the new ones if they win there too.
import { openDevice } from '../../src/render/devices/open.ts';
import { Engine } from '../../src/render/engine.ts';
import { DENOISE_TUNING, type DenoiseTuning } from '../../src/render/film/denoise-tuning.ts';
import { denoise, guideSamplesFor } from '../../src/render/film/denoise.ts';
import { Film } from '../../src/render/film/film.ts';
import { shotFor } from '../../src/render/film/shot.ts';
import type { PackedScene } from '../../src/packing/packed-scene.ts';
import type { SceneDocument } from '../../src/scene/document.ts';
import { GALLERY } from '../../src/scene/gallery/gallery.ts';
import { CASES } from '../support/cases.ts';
import { pack, referenceScene, relativeError } from '../support/stills.ts';

const AREA = { left: 0, bottom: 0, width: 96, height: 64 };
const SAMPLES = [1, 4, 16, 64];
const CONVERGED = 512;
const FACTORS = [1.5, 1 / 1.5];
/** A smaller gain is more likely chance than a better constant. */
const LEAST_GAIN = 1.002;

interface Trial {
  readonly film: Film;
  readonly truth: Float32Array;
}

const device = await openDevice('webasm');

async function trialsOf(document: SceneDocument, scene: PackedScene): Promise<Trial[]> {
  const engine = new Engine(device);
  engine.setScene(scene);
  // With no room, the filter works alone.
  const shot = { ...shotFor(document, AREA.width, AREA.height, scene), room: undefined };
  const filmOf = async (samples: number, seed: number): Promise<Film> => {
    const film = new Film(engine, AREA, { shot: { ...shot, seed }, firstSample: 0, measured: true, noiseTarget: 0 });
    while (!film.has(samples)) await film.addSamples(samples);
    return film;
  };
  const truth = (await device.read((await filmOf(CONVERGED, 1)).layers.get('mean'))).data.slice();
  const trials: Trial[] = [];
  for (const samples of SAMPLES) {
    const film = await filmOf(samples, 0);
    await film.guides(guideSamplesFor(samples));
    trials.push({ film, truth });
  }
  return trials;
}

/** The geometric mean, so that every scene and count has the same say. */
async function errorOf(trials: Trial[], tuning: DenoiseTuning): Promise<number> {
  let logs = 0;
  for (const { film, truth } of trials) {
    const { data } = await device.read(await denoise(film.layers, film.samples, { tuning }));
    logs += Math.log(relativeError(data, truth));
  }
  return Math.exp(logs / trials.length);
}

/** Each number in it, as its record and its key there. */
const numbersIn = (record: object): [Record<string, number>, string][] =>
  Object.entries(record).flatMap(([key, value]) =>
    typeof value === 'number' ? [[record as Record<string, number>, key]] : numbersIn(value),
  );

const [fitted, aside]: Trial[][] = [[], []];
for (const item of CASES.filter(({ name }) => name !== 'furnace')) {
  const { document, packed } = await referenceScene(item);
  fitted.push(...(await trialsOf(document, packed)));
}
for (const [index, { document }] of GALLERY.entries())
  (index % 2 === 0 ? fitted : aside).push(...(await trialsOf(document, await pack(document))));

const tuning = structuredClone(DENOISE_TUNING);
let best = await errorOf(fitted, tuning);
for (let sweep = 0; sweep < Number(process.argv[2] ?? 1); sweep++) {
  for (const [record, key] of numbersIn(tuning)) {
    for (const factor of FACTORS) {
      const before = record[key];
      record[key] = Number((before * factor).toPrecision(2));
      const error = await errorOf(fitted, tuning);
      if (error * LEAST_GAIN < best) {
        best = error;
        break;
      }
      record[key] = before;
    }
  }
}

console.dir(tuning, { depth: null });
for (const [name, trials] of Object.entries({ 'fitted to': fitted, 'set aside': aside })) {
  const ratio = (await errorOf(trials, tuning)) / (await errorOf(trials, DENOISE_TUNING));
  console.log(`On the scenes ${name}, these leave ${ratio.toFixed(3)} times today's error.`);
}
device.dispose();
