// The light field lowers a room's noise, and changes nothing else.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { histogramDensity, HISTOGRAM_SLOTS, sampleHistogram } from '../../../src/kernels/guiding/directions.ts';
import { exploreKernel } from '../../../src/kernels/guiding/explore.ts';
import { NO_PHOTONS } from '../../../src/kernels/caustics/map.ts';
import { translation } from '../../../src/math/matrix.ts';
import { sum } from '../../../src/math/statistics.ts';
import { normalize, splat, vec2, vec3 } from '../../../src/math/vector.ts';
import { sortPhotons } from '../../../src/render/caustics/sort.ts';
import { openDevice } from '../../../src/render/devices/open.ts';
import { Engine } from '../../../src/render/engine.ts';
import { Film } from '../../../src/render/film/film.ts';
import { shotFor } from '../../../src/render/film/shot.ts';
import { writeHistogram } from '../../../src/render/guiding/histogram.ts';
import { learntFor } from '../../../src/render/guiding/light-field.ts';
import { generationStarts, showsRoom } from '../../../src/render/guiding/plan.ts';
import { inspect } from '../../../src/render/live/render-worker/inspect.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { seededRandom } from '../../support/chi-square.ts';
import { globe, solid } from '../../support/glass.ts';
import { FURNITURE, ROOM, STUDY, STUDY_VIEW, SUNNY } from '../../support/interiors.ts';
import { levelSquare, lightAt, packSmallScene } from '../../support/small-scenes.ts';

const SIZE = { width: 48, height: 32 };
const WHOLE = { left: 0, bottom: 0, ...SIZE };
const [GUIDED] = generationStarts(SIZE);
const VIEW = { ...EMPTY_DOCUMENT, ...STUDY_VIEW };

let device;
beforeAll(async () => (device = await openDevice('webasm')));
afterAll(() => device.dispose());

function open(small) {
  const scene = packSmallScene(small);
  const engine = new Engine(device);
  engine.setScene(scene);
  return { scene, engine, shot: shotFor(VIEW, SIZE.width, SIZE.height, scene) };
}

async function greens(engine, shot, firstSample, samples, rectangle = WHOLE) {
  const film = new Film(engine, rectangle, { shot, firstSample, measured: false, noiseTarget: 0 });
  while (!film.has(samples)) await film.addSamples(samples);
  const { data } = await device.read(film.layers.get('mean'));
  film.dispose();
  return Array.from(data).filter((_, index) => index % 4 === 1);
}

const mean = (values) => sum(values, (value) => value) / values.length;

test.each([0, 1, 2, 3, 4, 5])('a histogram gives directions with the density that it claims (face %i)', (face) => {
  const random = seededRandom(face + 1);
  const buffer = new Float32Array(4 * (HISTOGRAM_SLOTS + 3));
  writeHistogram(
    Float32Array.from({ length: 256 }, () => 0.2 + random() ** 4),
    0.1,
    buffer,
    3,
  );
  const axis = [0, 1, 2].map((index) => (index === face >> 1 ? 1 - 2 * (face % 2) : 0));
  const towards = normalize(vec3(axis[0] + 0.3, axis[1] - 0.2, axis[2] + 0.1));
  // A cap of half a radian, whose solid angle is known.
  const area = mean(
    Array.from({ length: 40_000 }, (_, i) => {
      const d = sampleHistogram(buffer, 3, face, vec2((i + 0.5) / 40_000, (i * 0.618034) % 1));
      return d.x * towards.x + d.y * towards.y + d.z * towards.z > Math.cos(0.5)
        ? 1 / histogramDensity(buffer, 3, face, d)
        : 0;
    }),
  );
  expect(area / (2 * Math.PI * (1 - Math.cos(0.5)))).toBeCloseTo(1, 1.6);
});

test('a closed room whose every surface glows has the radiance of the closed form', async () => {
  const material = { baseColor: splat(0.6), emissive: splat(1), doubleSided: true };
  const { engine, shot } = open({ things: [ROOM, ...FURNITURE].map((thing) => ({ ...thing, material })) });
  expect(await learntFor(engine, shot, GUIDED)).toBeDefined();
  expect(mean(await greens(engine, shot, GUIDED, 32)) / (1 / (1 - 0.6))).toBeCloseTo(1, 2);
  engine.dispose();
});

test('a thing on a floor under the sky is no room, and learns nothing', async () => {
  const { scene, engine, shot } = open({
    things: [{ mesh: levelSquare(50) }, ...STUDY.slice(-6, -1)],
    panorama: SUNNY,
  });
  expect(showsRoom(scene.buffers, shot.camera, SIZE)).toBe(false);
  const { compiles } = device.counters;
  expect(await learntFor(engine, shot, 1e6)).toBeUndefined();
  expect(device.counters.compiles).toBe(compiles);
  engine.dispose();
});

describe('a study with a window, a sun, steel legs, a hidden lamp and a point light', () => {
  const lights = [lightAt(vec3(0, 2.2, -1.5), vec3(0, -1, 0), { intensity: 0.2 })];
  let study;
  beforeAll(() => (study = open({ things: STUDY, panorama: SUNNY, lights })));
  afterAll(() => study.engine.dispose());

  test('has the same light, and much less noise', async () => {
    const { engine, shot } = study;
    const pairs = [];
    for (const way of [shot, { ...shot, room: undefined }])
      pairs.push([await greens(engine, way, GUIDED, 96), await greens(engine, way, GUIDED + 96, 96)]);
    const [guided, plain] = pairs.map(([a, b]) => ({
      light: mean([...a, ...b].map((value) => Math.min(value, 2))),
      noise: mean(a.map((value, i) => ((value - b[i]) / (value + b[i])) ** 2)),
    }));
    expect(Math.abs(guided.light / plain.light - 1)).toBeLessThan(0.015);
    expect(plain.noise / guided.noise).toBeGreaterThan(1.5);
  });

  test('gives a sample the same value in any tile, and after any other samples', async () => {
    const { scene, engine, shot } = study;
    const whole = await greens(engine, shot, GUIDED + 1, 1);
    const other = new Engine(device);
    other.setScene(scene);
    const row = await greens(other, shot, GUIDED + 1, 1, { left: 8, bottom: 5, width: 20, height: 1 });
    other.dispose();
    expect(row).toEqual(whole.slice(5 * SIZE.width + 8, 5 * SIZE.width + 28));
  });

  test('is replayed by the ray inspector, and explored within what shaders promise', async () => {
    const { scene, engine, shot } = study;
    let agreeing = 0;
    for (let x = 0; x < 40; x++) {
      const { path, rendered } = await inspect(engine, scene, VIEW, SIZE, { x, y: (7 * x) % 32 }, GUIDED);
      agreeing += Number(Math.abs(path.value.y - rendered.y) <= 0.01 * rendered.y);
    }
    expect(agreeing).toBeGreaterThan(36);

    const { lookup } = await learntFor(engine, shot, GUIDED);
    const settings = { ...shot, scene: { ...scene.buffers, lookup }, photons: NO_PHOTONS };
    const last = new Float32Array(8 * 64);
    for (let run = 0; run < 3; run++) {
      for (let x = 0; x < 64; x++) {
        const { place, turn } = exploreKernel(x, 0, { settings, ...SIZE, run, last, count: 64 });
        last.set(Object.values(place), 4 * x);
        last.set(Object.values(turn), 4 * (64 + x));
      }
    }
    expect(last.filter((pdf, index) => index > 256 && index % 4 === 3 && pdf > 0).length).toBeGreaterThan(24);
  });
});

describe('a room with a ball of glass, lit by panels under its ceiling', () => {
  const roomWith = (side) =>
    open({
      things: [
        { ...ROOM, material: { baseColor: splat(0.7) } },
        globe(vec3(0.8, 0.6, 0), 0.5, solid()),
        ...[-2, 0, 2].map((x) => ({
          mesh: levelSquare(side / 2),
          placements: [translation(vec3(x, 2.2, 0))],
          material: { baseColor: splat(0), emissive: splat(1), emissiveStrength: 4 / side ** 2, doubleSided: true },
        })),
      ],
    });
  async function mapsOf({ engine, shot }) {
    const film = new Film(engine, WHOLE, { shot, firstSample: 0, measured: false, noiseTarget: 0 });
    const maps = [(await film.tablesFor(0)).map, (await film.tablesFor(GUIDED)).map];
    film.dispose();
    return maps.map(({ radius }) => radius > 0);
  }

  test('has photons if they are small and bright', async () => {
    const room = roomWith(0.2);
    expect(await mapsOf(room)).toEqual([true, true]);
    room.engine.dispose();
  });

  test('has none if they are wide and dim, and the same light as with them', async () => {
    const room = roomWith(1.1);
    const { engine, shot } = room;
    expect(shot.photonPlan).toBeDefined();
    expect(await mapsOf(room)).toEqual([false, false]);
    const withPhotons = mean(await greens(engine, { ...shot, room: undefined }, 0, 64));
    for (const first of [0, GUIDED])
      expect(Math.abs(mean(await greens(engine, shot, first, 64)) / withPhotons - 1)).toBeLessThan(0.01);
    engine.dispose();
  });
});

test('the few photons of glossy metal are gathered more widely, and many are not', () => {
  const plan = { focus: vec3(0, 0, 0), reach: 4, radius: 0.05, glossy: true };
  function radiusFor(landed, more) {
    const power = new Float32Array(4 * 100_000).fill(1, 0, 4 * landed);
    const traced = { power, position: power.map((_, at) => (at * 0.618034) % 1), wi: power };
    return sortPhotons(traced, { ...plan, ...more }, 0, new Float32Array(4)).map.radius;
  }
  expect(radiusFor(100)).toBeCloseTo(0.2);
  expect(radiusFor(16_000)).toBeCloseTo(0.1);
  expect(radiusFor(100_000)).toBeCloseTo(0.05);
  expect(radiusFor(100, { glossy: false })).toBeCloseTo(0.05);
});
