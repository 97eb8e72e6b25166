// Photon maps on a device, against closed forms.
import { afterAll, describe, expect, it } from 'vitest';
import { bucketOf, NO_PHOTONS } from '../../../src/kernels/caustics/map.ts';
import { compose } from '../../../src/math/matrix.ts';
import { ONE, splat, vec3, ZERO } from '../../../src/math/vector.ts';
import { planPhotons } from '../../../src/render/caustics/plan.ts';
import { openDevice } from '../../../src/render/devices/open.ts';
import { mergeStates, renderStill } from '../../../src/render/still.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { above, ALBEDO, globe, GROUND, reflectance, slab, solid, sunAt } from '../../support/glass.ts';
import { levelSquare, lightAt, packSmallScene, panoramaOf } from '../../support/small-scenes.ts';
import { largestDifference, settingsOf } from '../../support/stills.ts';

const device = await openDevice('webasm', { threads: 1 });
afterAll(() => device.dispose());

const SIDE = 16;
const DOWN = vec3(0, -1, 0);

function render(scene, view, sampling = {}, more = {}, options = {}) {
  const settings = settingsOf({ ...EMPTY_DOCUMENT, camera: { ...EMPTY_DOCUMENT.camera, ...view } }, SIDE, SIDE, {
    samples: 32,
    ...sampling,
  });
  return renderStill(
    device,
    packSmallScene({ ...scene, things: [GROUND, ...scene.things] }),
    { ...settings, ...more },
    { outputs: ['linear'], ...options },
  );
}

async function irradiance(scene, view, sampling?) {
  const { data } = (await render(scene, view, sampling)).linear;
  return (data.reduce((sum, value, index) => (index % 4 === 0 ? sum + value : sum), 0) / SIDE ** 2 / ALBEDO) * Math.PI;
}

const expectNear = (found, expected, share = 0.03) =>
  expect(Math.abs(found / expected - 1), `${found} for ${expected}`).toBeLessThan(share);

describe('a mirror at x = 0 adds the light of each lamp’s image', () => {
  const mirror = {
    mesh: levelSquare(1),
    material: { metallic: 1, roughness: 0 },
    placements: [compose(vec3(0, 1, 0), vec3(0, 0, 90), ONE)],
  };
  const view = above(0.3, 0.3, -0.4);
  /** From a lamp of unit intensity at (x, 1, 0). */
  const fromLampAt = (x) => (1 + (x + 0.4) ** 2) ** -1.5;
  const smallSun = panoramaOf(128, 64, (x, y) => (x === 0 && y === 13 ? 1000 : 0));
  const sunAngle = (Math.PI * 13.5) / 64;
  const filament = {
    mesh: levelSquare(0.02),
    material: { baseColor: ZERO, emissive: ONE, emissiveStrength: 625 },
    placements: [compose(vec3(-0.6, 1, 0), ZERO, ONE)],
  };

  it.each([
    ['sun', { lights: [sunAt(0.7)] }, 2 * Math.cos(0.7)],
    [
      'sun in a panorama',
      { panorama: smallSun },
      2 * 1000 * ((2 * Math.PI ** 2) / (128 * 64)) * Math.sin(sunAngle) * Math.cos(sunAngle),
    ],
    ['point light', { lights: [lightAt(vec3(-0.6, 1, 0), DOWN, {})] }, fromLampAt(-0.6) + fromLampAt(0.6)],
    [
      'spot light that faces it',
      { lights: [lightAt(vec3(-0.6, 1, 0), vec3(1, -1, 0), { type: 'spot', innerAngle: 18, outerAngle: 20 })] },
      fromLampAt(0.6),
    ],
    ['small emitter', { things: [filament] }, fromLampAt(-0.6) ** (4 / 3) + fromLampAt(0.6) ** (4 / 3)],
  ])('%s', async (_, scene, expected) => {
    expectNear(
      await irradiance({ ...scene, things: [mirror, ...(scene.things ?? [])] }, view, { samples: 96 }),
      expected,
    );
  });

  it('but not with caustics off, nor past the limit on bounces', async () => {
    const scene = { lights: [sunAt(0.7)], things: [mirror] };
    expectNear(await irradiance(scene, view, { samples: 4, caustics: false }), Math.cos(0.7), 0.01);
    expectNear(await irradiance(scene, view, { samples: 4, bounces: 1, glassBounces: 0 }), Math.cos(0.7), 0.01);
  });
});

const pool = { lights: [sunAt(0.7)], things: [slab(-0.5, 0.5, solid(1.33))] };
const POOL_FLOOR = (Math.cos(0.7) * (1 - reflectance(0.7, 1.33)) * (1 - reflectance(0, 1.33))) / 1.33 ** 2;

it.each([true, false])('lights the floor of a pool, seen through the water, with caustics %s', async (caustics) => {
  expectNear(await irradiance(pool, above(2, 1), { caustics }), POOL_FLOOR);
});

it('moves a shadow as the water bends the sun', async () => {
  const raft = {
    mesh: levelSquare(1),
    material: { baseColor: ZERO },
    placements: [compose(vec3(-1, 0.501, 0), ZERO, ONE)],
  };
  const [bent, straight] = [Math.asin(Math.sin(0.7) / 1.33), 0.7].map((angle) => 0.5 * Math.tan(angle));
  const scene = { ...pool, things: [...pool.things, raft] };
  expectNear(await irradiance(scene, above(2, 0.06, (bent + straight) / 2), { samples: 128 }), POOL_FLOOR, 0.1);
  expect(await irradiance(scene, above(2, 0.06, bent - 0.06))).toBeLessThan(0.02 * POOL_FLOOR);
});

it('focuses the sun through a ball by the lens formula', async () => {
  // The focus lies 1.5 radii from the centre, so at 2.25 radii the middle of the beam is half as wide as it came in.
  const scene = { lights: [sunAt(0)], things: [globe(vec3(0, 2.25, 0), 1, solid())] };
  expectNear(await irradiance(scene, above(0.1, 0.12), { samples: 64 }), 4 * 0.96 ** 2, 0.05);
});

it('gives the same picture in tiles, and from parts that split a map’s samples', async () => {
  const view = above(2, 1);
  const whole = await render(pool, view, { samples: 10 });
  const tiled = await render(pool, view, { samples: 10 }, {}, { tileSize: 8 });
  const parts = [
    await render(pool, view, { samples: 3 }),
    await render(pool, view, { samples: 7 }, { firstSample: 3 }),
  ];
  const merged = await render(
    pool,
    view,
    { samples: 10 },
    {},
    { resume: mergeStates(parts.map(({ state }) => state)) },
  );
  expect(merged.resumedSamples).toBe(10);
  for (const other of [tiled, merged])
    expect(largestDifference(other.linear.data, whole.linear.data)).toBeLessThan(1e-6);
});

it('is left out of a scene that lacks either glass and mirrors or a sharp light', () => {
  const has = (scene) => packSmallScene(scene).features.includes('caustics');
  expect(has(pool)).toBe(true);
  expect(
    has({
      ...pool,
      things: [globe(ZERO, 1, { metallic: 1, roughness: 0.5 }), globe(splat(3), 1, { specular: 1, roughness: 0 })],
    }),
  ).toBe(false);
  expect(has({ panorama: panoramaOf(8, 4, (_, y) => 4 - y), things: pool.things })).toBe(false);
});

describe('the radius of gathering', () => {
  const ball = globe(vec3(0, 1, 0), 1, solid());
  const lamp = (side, x = 0) => ({
    mesh: levelSquare(side / 2),
    material: { baseColor: ZERO, emissive: ONE },
    placements: [compose(vec3(x, 5, 0), ZERO, ONE)],
  });
  const camera = { ...EMPTY_DOCUMENT.camera, eye: vec3(0, 1, 10), target: vec3(0, 1, 0), fov: 40 };
  const radiusWith = (things, lights = []) =>
    planPhotons(packSmallScene({ things: [ball, ...things], lights }), camera, { width: 100, height: 100 }).radius;

  it('is a third of the blur that a wide lamp gives', () => {
    // The far side of the ball is 5 from the lamp.
    for (const side of [2, 3]) expectNear(radiusWith([lamp(side)]), side / 5 / 3, 0.02);
  });

  it('stays small while any light is narrow', () => {
    const small = radiusWith([lamp(0.01)]);
    expect(small).toBeLessThan(radiusWith([lamp(3)]) / 3);
    expectNear(radiusWith([lamp(3), lamp(0.01, 2)]), small);
    expectNear(radiusWith([lamp(3)], [sunAt(0)]), small);
  });
});

it.each([1024, 2048, 65_536, 2 ** 20])('never searches one of %i buckets twice', (bucketCount) => {
  for (const y of [-1, 0, 1023]) {
    for (const z of [-1, 0, 1023]) {
      const buckets = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) =>
        bucketOf({ ...NO_PHOTONS, bucketCount }, corner & 1, y + ((corner >> 1) & 1), z + (corner >> 2), 3),
      );
      expect(new Set(buckets).size).toBe(8);
    }
  }
});
