// Every kind of light goes through the same chi-square harness as the lobes.
import { describe, expect, it } from 'vitest';
import { facetAt } from '../../../src/kernels/geometry/facet.ts';
import { intersect, NEAREST } from '../../../src/kernels/geometry/intersect.ts';
import { rayFrom } from '../../../src/kernels/geometry/ray.ts';
import { NONE } from '../../../src/kernels/layouts.ts';
import { ENVIRONMENT_LIGHT, hasNoSize, NO_GLOSS, type Receiver } from '../../../src/kernels/lights/light.ts';
import { emitterDensity, sampleLights, skyLight } from '../../../src/kernels/lights/sample-lights.ts';
import { openWorld } from '../../../src/kernels/world.ts';
import { compose } from '../../../src/math/matrix.ts';
import { ONE, splat, sub, vec3, ZERO } from '../../../src/math/vector.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { chiSquare, seededRandom } from '../../support/chi-square.ts';
import { lampAt, levelSquare, lightAt, meshOf, packSmallScene, panoramaOf } from '../../support/small-scenes.ts';

const UP = vec3(0, 1, 0);
const random = seededRandom(5);

const lamp = (position, rotation, size, material = {}) => ({
  mesh: levelSquare(1),
  placements: [compose(position, rotation, size)],
  material: { emissive: ONE, ...material },
});
const lamps = Array.from({ length: 12 }, (_, i) =>
  lamp(vec3(3 * Math.cos(i / 2), 1 + (i % 3), 3 * Math.sin(i / 2)), vec3(40 * i, 0, 25 * i), splat(0.5), {
    emissiveStrength: 1 + 20 * random(),
  }),
);
const patchySky = panoramaOf(13, 7, (x, y) => ((x * 7 + y * 3) % 5) ** 3);
const halfLit = {
  image: { width: 2, height: 1, data: Uint8Array.of(0, 0, 0, 255, 255, 255, 255, 255) },
  uvSet: 0,
  wrapU: 'clamp',
  wrapV: 'clamp',
  filter: 'nearest',
  transform: [1, 0, 0, 0, 1, 0],
};
const points = [
  lightAt(vec3(1, 2, 0), UP, { intensity: 9 }),
  lightAt(vec3(-1, 3, 0), vec3(0, -1, 0), { type: 'spot', intensity: 30 }),
];
const suns = [1, 4].map((intensity) => lightAt(ZERO, vec3(intensity, -2, 0), { type: 'directional', intensity }));

function tiles(across) {
  const corner = (tile, [x, z]) => [((tile % across) + x) / across, 1, (Math.floor(tile / across) + z) / across];
  return meshOf(
    Array.from({ length: across ** 2 }, (_, tile) =>
      [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 0],
        [1, 1],
        [0, 1],
      ].flatMap((at) => corner(tile, at)),
    ).flat(),
  );
}

const LIGHTS = {
  'an odd-sized environment': { panorama: patchySky },
  'a turned environment': {
    panorama: patchySky,
    document: { environment: { ...EMPTY_DOCUMENT.environment, rotation: -77, strength: 3 } },
  },
  'an environment that is bright at its pole and seam': {
    panorama: panoramaOf(8, 4, (x, y) => (y === 0 || x === 0 ? 9 : 0)),
  },
  'a mirrored, stretched lamp': { things: [lamp(vec3(0, 2, 0), vec3(20, 10, 0), vec3(-2, 1, 0.7))] },
  'a textured lamp': { things: [lamp(vec3(0, 1, 0), ZERO, ONE, { textures: { emissive: halfLit } })] },
  'a rectangle light': { objects: [lampAt(vec3(1, 2, 0), ZERO, { type: 'rectangle' }, vec3(3, 1, 1))] },
  'a disc light': { objects: [lampAt(vec3(0, 1, 1), ZERO, { type: 'disc' }, splat(2))] },
  'many lamps': { things: lamps },
  'many lamps in a highlight': { things: lamps, gloss: { share: 1, alpha: 0.1, toViewer: vec3(0.8, 0.6, 0) } },
  'a lamp of more triangles than there may be lights': { things: [{ mesh: tiles(47), material: { emissive: ONE } }] },
  'all kinds together': { things: lamps.slice(0, 3), panorama: patchySky, lights: [...points, ...suns] },
};

function litBy(scene) {
  const { buffers, origin } = packSmallScene(scene);
  return {
    world: openWorld(buffers),
    receiver: {
      position: sub(vec3(0.1, 0, 0.2), origin),
      normal: UP,
      transmits: false,
      gloss: scene.gloss ?? NO_GLOSS,
      region: NONE,
    } satisfies Receiver,
  };
}

/** Over every emitter along the direction, since light sampling does not know which hides which. */
function densitiesToward({ world, receiver }, wi) {
  const densities = [skyLight(world, receiver, wi).pdf];
  for (let hit = intersect(world, rayFrom(receiver.position, wi), NEAREST); hit.found;) {
    densities.push(emitterDensity(world, receiver, facetAt(world, hit), hit.triangle));
    hit = intersect(world, { ...rayFrom(receiver.position, wi), tMin: hit.t * 1.0001 }, NEAREST);
  }
  return densities;
}

describe.each(Object.entries(LIGHTS))('%s', (_, scene) => {
  const lit = litBy(scene);
  const { world, receiver } = lit;
  const sample = (u) => {
    const light = sampleLights(world, receiver, u);
    return light.pdf > 0 && !hasNoSize(light) ? light : undefined;
  };

  it('is sampled with the density that a scattered ray finds', () => {
    const pdf = (wi) => densitiesToward(lit, wi).reduce((sum, density) => sum + density);
    const { passed, summary } = chiSquare({ sample: (u) => sample(u)?.wi, pdf }, { axis: UP, samples: 8000 });
    expect(passed, summary).toBe(true);
  });

  it('reports that density, and the same radiance, with each sample', () => {
    const samples = Array.from({ length: 200 }, () => sample(vec3(random(), random(), random()))).filter(Boolean);
    expect(samples.length).toBeGreaterThan(50);
    for (const { kind, wi, pdf, radiance } of samples) {
      expect(Math.min(...densitiesToward(lit, wi).map((density) => Math.abs(density / pdf - 1)))).toBeLessThan(1e-3);
      if (kind === ENVIRONMENT_LIGHT) expect(skyLight(world, receiver, wi).radiance.x).toBeCloseTo(radiance.x, 3);
    }
  });
});

it('picks the light that a highlight reflects, of two that are alike', () => {
  const lights = [-3, 3].map((x) => lightAt(vec3(0.1 + x, 4, 0.2), UP, { intensity: 9 }));
  const chanceOfFirst = (gloss) => {
    const { world, receiver } = litBy({ lights, gloss });
    return [0, 0.999].map((u) => sampleLights(world, receiver, vec3(0.5, 0.5, u))).find(({ wi }) => wi.x < 0).pdf;
  };
  expect(chanceOfFirst(NO_GLOSS)).toBeCloseTo(0.5, 3);
  expect(chanceOfFirst({ share: 1, alpha: 0.1, toViewer: vec3(0.6, 0.8, 0) })).toBeGreaterThan(0.99);
  expect(chanceOfFirst({ share: 1, alpha: 0.1, toViewer: vec3(-0.6, 0.8, 0) })).toBeLessThan(0.01);
});

it('picks each light with no size as often as it says', () => {
  const { world, receiver } = litBy(LIGHTS['all kinds together']);
  const picks = Array.from({ length: 20_000 }, (_, i) =>
    sampleLights(world, receiver, vec3(0.5, 0.5, (i + 0.5) / 20_000)),
  ).filter(hasNoSize);
  const chances = [...new Set(picks.map(({ pdf }) => pdf))];
  expect(chances).toHaveLength(4);
  for (const chance of chances)
    expect(picks.filter(({ pdf }) => pdf === chance).length / 20_000).toBeCloseTo(chance, 3);
});
