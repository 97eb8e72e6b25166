// Fog, cloudy solids and translucent sheets, against closed forms.
import { describe, expect, it } from 'vitest';
import { entering, leaving, OPEN_AIR, OUTDOORS } from '../../../src/kernels/media/nesting.ts';
import { evalPhase, samplePhase } from '../../../src/kernels/media/phase.ts';
import { normalize, splat, vec3, vec4, ZERO } from '../../../src/math/vector.ts';
import { chiSquare } from '../../support/chi-square.ts';
import { above, GROUND, PANE, slab, solid, sunAt } from '../../support/glass.ts';
import { bitmapOf, textureOf } from '../../support/materials.ts';
import { levelSquare, lightAt, packSmallScene, panoramaOf, tracePixel } from '../../support/small-scenes.ts';

const whiteSky = panoramaOf(4, 2, () => 1);
const seen = (scene, shot) => tracePixel(packSmallScene(scene), { camera: above(9, 0.01), samples: 2048, ...shot });
const expectNear = (found, expected, share) =>
  expect(Math.abs(found / expected - 1), `${found} for ${expected}`).toBeLessThan(share);
const henyeyGreenstein = (g, cosine) => (1 - g * g) / (4 * Math.PI * (1 + g * g - 2 * g * cosine) ** 1.5);

it.each([-0.7, 0, 0.3, 0.9])('samples the phase function with its own density at g = %f', (g) => {
  const heading = normalize(vec3(1, 2, -2));
  const { passed, summary } = chiSquare(
    { sample: (u) => samplePhase(g, heading, u), pdf: (wi) => evalPhase(g, heading, wi) },
    { axis: heading },
  );
  expect(passed, summary).toBe(true);
});

it('keeps the four innermost media in order', () => {
  const five = [3, 9, 1, 3, 5].reduce(entering, OUTDOORS);
  expect(five).toEqual(vec4(1, 3, 3, 5));
  expect([3, 9, 1].reduce(leaving, five)).toEqual(vec4(3, 5, OPEN_AIR, OPEN_AIR));
});

describe('fog', () => {
  const black = { ...GROUND, material: { baseColor: ZERO } };
  const fogOf = (density, anisotropy, albedo = 0.8) => ({
    fog: { density, color: splat(albedo), anisotropy, height: 2 },
  });

  it.each([
    [0.02, 0],
    [0.3, 0.6],
    [2, -0.4],
  ])('scatters the sun once at a density of %f and g = %f, also through a pane', (density, g) => {
    const [cosine, depth] = [Math.cos(0.6), 2 * density];
    const expected =
      (0.8 * henyeyGreenstein(g, -cosine) * (1 - Math.exp(-depth * (1 + 1 / cosine)))) / (1 + 1 / cosine);
    const scene = { lights: [sunAt(0.6)], things: [black], document: fogOf(density, g) };
    expectNear(seen(scene, { bounces: 1 }).x, expected, 0.01);
    const pane = { mesh: levelSquare(30, 10), material: { ...PANE, ior: 1, baseColor: splat(0.5) } };
    expectNear(seen({ ...scene, things: [black, pane] }, { bounces: 1, glassBounces: 1 }).x, expected / 2, 0.01);
  });

  it('shows a spot light’s shaft, and nothing beside it', () => {
    const scene = {
      lights: [lightAt(vec3(-1, 1, 0), vec3(1, 0, 0), { type: 'spot', innerAngle: 29.9, outerAngle: 30 })],
      things: [black],
      document: fogOf(1e-3, 0, 1),
    };
    // Thin fog along a line one unit from the lamp scatters density / 4π for each radian of the cone.
    expectNear(seen(scene, { bounces: 1, samples: 8192 }).x, (1e-3 / (4 * Math.PI)) * (Math.PI / 3), 0.02);
    expect(seen(scene, { bounces: 1, camera: above(9, 0.01, -1.5), samples: 64 }).x).toBe(0);
  });

  it('dims sunlight and sight, and loses nothing if it is white', () => {
    const ground = { ...GROUND, material: { baseColor: splat(1) } };
    expectNear(
      seen({ lights: [sunAt(0)], things: [ground], document: fogOf(0.25, 0, 0) }, { samples: 1 }).x,
      Math.exp(-1) / Math.PI,
      1e-3,
    );
    expectNear(
      seen({ panorama: whiteSky, things: [ground], document: fogOf(0.25, 0.5, 1) }, { bounces: 200 }).x,
      1,
      0.03,
    );
  });
});

describe('a cloudy solid', () => {
  const milk = (more) => ({ attenuationColor: vec3(0.5, 0.3, 0.1), attenuationDistance: 0.02, ...more });

  it('looks its colour, though each colour goes its own distance and no step is a bounce', () => {
    const scatterColor = vec3(0.7, 0.5, 0.3);
    const things = [slab(-10, 0, milk({ solid: true, diffuseTransmission: 1, scatterColor }))];
    const { x, y, z } = seen({ panorama: whiteSky, things }, { bounces: 2, samples: 4096 });
    [x / 0.7, y / 0.5, z / 0.3].forEach((ratio) => expectNear(ratio, 1, 0.06));
  });

  it('takes its colour from the texture where a path goes in', () => {
    const textures = { scatterColor: textureOf(bitmapOf(1, 1, () => [188, 188, 188, 255])) };
    const things = [slab(-10, 0, milk({ solid: true, diffuseTransmission: 1, scatterColor: splat(1), textures }))];
    expectNear(seen({ panorama: whiteSky, things }, { bounces: 2 }).y, 0.503, 0.06);
  });

  it('is lit by the sun through a clear skin as Chandrasekhar found', () => {
    // This colour has a single-scattering albedo of 0.5, for which H(1) = 1.2513 and H(0.8) = 1.2305.
    const things = [slab(-10, 0, solid(1, milk({ attenuationColor: splat(0.5), scatterColor: splat(0.1446) })))];
    const found = seen({ lights: [sunAt(Math.acos(0.8))], things }, { bounces: 0, glassBounces: 4, samples: 8192 }).x;
    expectNear(found, ((0.5 / (4 * Math.PI)) * 1.2513 * 1.2305 * 0.8) / 1.8, 0.02);
  });
});

it('glows on the far side of a translucent sheet, by its factor, colour and textures', () => {
  const textures = {
    diffuseTransmission: textureOf(bitmapOf(1, 1, () => [0, 0, 0, 102])),
    diffuseTransmissionColor: textureOf(bitmapOf(1, 1, () => [255, 0, 255, 255])),
  };
  const things = [
    { mesh: levelSquare(5), material: { diffuseTransmission: 0.5, diffuseTransmissionColor: splat(0.6), textures } },
  ];
  const { x, y } = seen({ lights: [sunAt(Math.PI - 0.5)], things }, { samples: 1 });
  expectNear(x, (0.5 * 0.4 * 0.6 * Math.cos(0.5)) / Math.PI, 1e-4);
  expect(y).toBe(0);
});
