// Light through panes and slabs, solids within solids, and the backdrop behind them, against closed forms.
import { describe, expect, it } from 'vitest';
import { compose } from '../../../src/math/matrix.ts';
import { ONE, splat, vec3, ZERO } from '../../../src/math/vector.ts';
import { sortPhotons } from '../../../src/render/caustics/sort.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import {
  above,
  ALBEDO,
  globe,
  GROUND,
  PANE,
  reflectance,
  slab,
  solid,
  sunAt,
  throughPile,
  tinted,
} from '../../support/glass.ts';
import { bitmapOf, textureOf } from '../../support/materials.ts';
import { ball, levelSquare, lightAt, packSmallScene, panoramaOf, tracePixel } from '../../support/small-scenes.ts';

const whiteSky = panoramaOf(4, 2, () => 1);
const sheet = (y, material) => ({ mesh: levelSquare(30, y), material });
const lightBox = sheet(-1, { baseColor: ZERO, emissive: ONE });

/** With an empty photon map, so that shadow rays take only the light that is theirs. */
function seen(scene, shot = {}) {
  const packed = packSmallScene(scene);
  const { map, lookup } = sortPhotons(
    { position: [], power: [], wi: [] },
    { radius: 1, focus: ZERO, reach: 1 },
    0,
    packed.buffers.lookup,
  );
  return tracePixel(
    { ...packed, buffers: { ...packed.buffers, lookup } },
    { camera: above(9, 0.01), bounces: 32, samples: 1024, photons: map, ...shot },
  );
}

const irradiance = (scene, shot = {}) =>
  (seen({ ...scene, things: [GROUND, ...scene.things] }, { camera: above(0.5, 0.01), ...shot }).x * Math.PI) / ALBEDO;
const expectNear = (found, expected, share = 0.01) =>
  expect(Math.abs(found / expected - 1), `${found} for ${expected}`).toBeLessThan(share);

describe('aiming at a light through glass', () => {
  const lights = [sunAt(0.8)];

  it('takes a pane’s Fresnel loss, tint and texture, in one sample', () => {
    const textures = { transmission: textureOf(bitmapOf(1, 1, () => [153, 0, 0, 255])) };
    const things = [sheet(1, { ...PANE, baseColor: splat(0.8), textures })];
    expectNear(
      irradiance({ lights, things }, { samples: 1, bounces: 2 }),
      Math.cos(0.8) * 0.8 * 0.6 * (1 - reflectance(0.8, 1.5)),
      1e-3,
    );
  });

  it('crosses a thin slab, with its absorption along the refracted way', () => {
    const inside = 0.02 / Math.cos(Math.asin(Math.sin(0.8) / 1.5));
    const found = irradiance({ lights, things: [slab(1, 1.02, solid(1.5, tinted(1e-4)))] }, { samples: 1, bounces: 3 });
    expectNear(found, Math.cos(0.8) * (1 - reflectance(0.8, 1.5)) ** 2 * 1e-4 ** inside, 2e-3);
  });

  it('does not pass off a straight shadow for the caustic of a ball or a thick slab', () => {
    for (const glass of [globe(vec3(-2 * Math.tan(0.8), 2, 0), 1, solid()), slab(1, 2, solid())])
      expect(irradiance({ lights, things: [glass] }, { samples: 4, bounces: 3 })).toBe(0);
  });

  it('reaches a lamp in a bulb', () => {
    const hollow = {
      ...globe(vec3(0, 2, 0), 0.49, solid()),
      mesh: { ...ball(48), indices: ball(48).indices.toReversed() },
      placements: [compose(vec3(0, 2, 0), ZERO, splat(0.49))],
    };
    const scene = {
      lights: [lightAt(vec3(0.1, 2, 0), vec3(0, -1, 0), { intensity: 4 })],
      things: [globe(vec3(0, 2, 0), 0.5, solid()), hollow],
    };
    expectNear(irradiance(scene, { samples: 4, bounces: 3 }), 0.96 ** 2);
  });

  it('counts the sky and an emitter once, though scattered rays find them too', () => {
    const passing =
      Array.from(
        { length: 200 },
        (_, i) => ((i + 0.5) / 100) * (1 - reflectance(Math.acos((i + 0.5) / 200), 1.5)),
      ).reduce((a, b) => a + b) / 200;
    const wide = (y, material) => ({ mesh: levelSquare(500, y), material });
    const bumpySky = panoramaOf(8, 4, (_, y) => (y < 2 ? 1 : 0));
    expectNear(irradiance({ panorama: whiteSky, things: [wide(1, PANE)] }, { bounces: 2 }), Math.PI * passing);
    expectNear(irradiance({ panorama: bumpySky, things: [wide(1, PANE)] }, { bounces: 2 }), Math.PI * passing, 0.04);
    expectNear(
      irradiance(
        { things: [wide(1, PANE), wide(2, { baseColor: ZERO, emissive: ONE })] },
        { bounces: 2, samples: 4096 },
      ),
      Math.PI * passing,
      0.02,
    );
  });

  it('counts each crossing against an explicit limit, and none within the allowance for glass', () => {
    const scene = { lights, things: [sheet(1, PANE), sheet(2, PANE)] };
    expect(irradiance(scene, { samples: 1, bounces: 2 })).toBe(0);
    expect(irradiance(scene, { samples: 1, bounces: 3 })).toBeGreaterThan(0.5);
    expect(irradiance(scene, { samples: 1, bounces: 1, glassBounces: 2 })).toBeGreaterThan(0.5);
  });

  it('takes an upright solid of one quad for a pane', () => {
    const window = {
      mesh: levelSquare(30),
      material: solid(),
      placements: [compose(vec3(-1, 0, 0), vec3(0, 0, 90), ONE)],
    };
    expectNear(
      irradiance({ lights, things: [window] }, { samples: 1, bounces: 2 }),
      Math.cos(0.8) * (1 - reflectance(Math.PI / 2 - 0.8, 1.5)),
    );
  });
});

describe('solids within solids', () => {
  it.each([
    ['overlaps', 0.98],
    ['exactly touches', 1],
  ])('gives water that %s its glass the relative index', (_, bottom) => {
    for (const things of [
      [slab(0, 1, solid(1.8)), slab(bottom, 2, solid(1.33), 29)],
      [slab(0, 1, solid(1.33)), slab(bottom, 2, solid(1.8), 29)],
    ]) {
      expectNear(seen({ things: [lightBox, ...things] }).x, throughPile(1.33, 1.8 / 1.33, 1.8));
    }
  });

  it('lets ice displace tea, also where it stands out of it', () => {
    const things = (top) => [lightBox, slab(0, 3, solid(1, tinted(0.5))), slab(2, top, solid(1), 1)];
    expectNear(seen({ things: things(2.5) }).x, 0.5 ** 2.5);
    expectNear(seen({ things: things(4) }).x, 0.5 ** 2);
  });

  it('makes a bubble of a solid with an index of 1', () => {
    expectNear(
      seen({ things: [lightBox, slab(0, 3, solid()), slab(1, 2, solid(1), 5)] }).x,
      throughPile(1.5, 1.5, 1.5, 1.5),
    );
  });

  it('knows what a camera under water is in, and shows it the sky brighter by the index squared', () => {
    expectNear(
      seen(
        { things: [sheet(1, { baseColor: ZERO, emissive: ONE }), slab(0, 12, solid(1.33, tinted(0.9)))] },
        { samples: 1 },
      ).x,
      0.9 ** 8,
      1e-3,
    );
    const camera = { eye: vec3(0, -1, 0), target: ZERO, up: vec3(0, 0, 1), fov: 0.01 };
    const scene = { panorama: whiteSky, things: [sheet(0, solid(1.33)), sheet(-2, { baseColor: ZERO })] };
    expectNear(seen(scene, { camera }).x, 1.33 ** 2 * (1 - reflectance(0, 1.33)), 0.004);
  });

  it('shows a lamp under water dimmer by the index squared', () => {
    expectNear(seen({ things: [lightBox, slab(-2, 1, solid(1.33))] }).x, (1 - reflectance(0, 1.33)) / 1.33 ** 2, 0.004);
  });

  it.each([
    [
      'wound inside out',
      [{ ...slab(0, 1, solid()), mesh: { ...slab(0, 1, {}).mesh, indices: slab(0, 1, {}).mesh.indices.toReversed() } }],
    ],
    ['open', [{ mesh: { ...ball(16), indices: ball(16).indices.slice(0, 300) }, material: solid() }]],
    ['nested seven deep', [1, 2, 3, 4, 5, 6, 7].map((layer) => globe(ZERO, layer / 2, solid(1.2 + 0.05 * layer)))],
    ['six slabs in a row', [0, 1, 2, 3, 4, 5].map((y) => slab(y, y + 0.5, solid()))],
  ])('vanishes under a white sky with the default bounces when it is %s', (_, things) => {
    const { bounces, glassBounces } = EMPTY_DOCUMENT.sampling;
    expectNear(
      seen({ panorama: whiteSky, things }, { camera: above(9, 0.4), bounces, glassBounces, samples: 256 }).x,
      1,
    );
  });
});

describe('the backdrop', () => {
  const behind = { showEnvironment: false, backdrop: vec3(0.2, 0.4, 0.8) };

  it('shows through a pane, which keeps its reflection', () => {
    const { x, w } = seen({ panorama: whiteSky, things: [sheet(0, PANE)] }, behind);
    [x, w].forEach((value) => expectNear(value, 0.04, 0.03));
  });

  it('is tinted by tinted glass', () => {
    const { x, y, z, w } = seen(
      { things: [sheet(0, { ...PANE, ior: 1, baseColor: vec3(1, 0.5, 0.25) })] },
      { ...behind, samples: 1 },
    );
    [x + 0.2 * (1 - w), y + 0.4 * (1 - w), z + 0.8 * (1 - w)].forEach((value) => expectNear(value, 0.2, 1e-4));
  });

  it('shows where a shadow-catching floor is seen through glass', () => {
    const document = { floor: { ...EMPTY_DOCUMENT.floor, kind: 'shadow' } };
    const things = [sheet(1, { ...PANE, ior: 1 }), globe(vec3(25, 0.1, 0), 0.1, {})];
    expect(seen({ panorama: whiteSky, things, document }, { ...behind, samples: 16 }).w).toBeCloseTo(0, 3);
  });
});
