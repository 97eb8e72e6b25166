// Whole paths, against answers that can be worked out by hand.
import { expect, it } from 'vitest';
import { compose, translation } from '../../../src/math/matrix.ts';
import { ONE, splat, vec3, ZERO } from '../../../src/math/vector.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { shapeMesh } from '../../../src/scene/meshes/shapes.ts';
import { ball, levelSquare, lightAt, packSmallScene, panoramaOf, tracePixel } from '../../support/small-scenes.ts';

const DOWN = vec3(0, -1, 0);
const ground = { mesh: levelSquare(50), material: { baseColor: splat(0.5) } };
const whiteSky = panoramaOf(4, 2, () => 1);
const lookingAt = (target, eye = vec3(target.x, target.y + 0.2, target.z + 0.2)) => ({ eye, target, fov: 0.01 });

/** The irradiance at a point of the ground. */
const irradiance = (scene, at = ZERO, samples = 1) =>
  (tracePixel(packSmallScene({ ...scene, things: [ground, ...(scene.things ?? [])] }), {
    camera: lookingAt(at),
    bounces: 1,
    samples,
  }).x *
    Math.PI) /
  0.5;

it('lights by I cos / d^2 from a point', () => {
  expect(irradiance({ lights: [lightAt(vec3(3, 4, 0), DOWN, { intensity: 50 })] })).toBeCloseTo((50 * 0.8) / 25, 3);
});

it('lights by I cos from a direction', () => {
  expect(irradiance({ lights: [lightAt(ZERO, vec3(4, -3, 0), { type: 'directional', intensity: 2 })] })).toBeCloseTo(
    2 * 0.6,
    4,
  );
});

it('fades a spot between its two cones', () => {
  const lights = [lightAt(vec3(0, 1, 0), DOWN, { type: 'spot', innerAngle: 20, outerAngle: 40 })];
  const cos = (angle) => Math.cos((angle * Math.PI) / 180);
  const strength = (angle) => irradiance({ lights }, vec3(Math.tan((angle * Math.PI) / 180), 0, 0)) / cos(angle) ** 3;
  expect(strength(15)).toBeCloseTo(1, 3);
  expect(strength(30)).toBeCloseTo(((cos(30) - cos(40)) / (cos(20) - cos(40))) ** 2, 3);
  expect(strength(41)).toBe(0);
});

const lamp = (material) => ({
  mesh: levelSquare(1, 1),
  material: { baseColor: ZERO, emissive: ONE, emissiveStrength: 2, ...material },
});
const UNDER_LAMP = 2 * 2 * Math.SQRT2 * Math.atan(Math.SQRT1_2);

it('lights by the form factor under a square lamp, but not from behind a single-sided one', () => {
  expect(irradiance({ things: [lamp()] }, ZERO, 1024) / UNDER_LAMP).toBeCloseTo(1, 2);
  expect(irradiance({ things: [lamp({ doubleSided: false })] }, ZERO, 16)).toBe(0);
});

it('counts a half-transparent lamp half', () => {
  expect(irradiance({ things: [lamp({ alphaMode: 'blend', alpha: 0.5 })] }, ZERO, 16_384) / UNDER_LAMP).toBeCloseTo(
    0.5,
    2,
  );
});

it('lets light through blended and masked sheets by their alpha', () => {
  const sheet = (y, material) => ({ mesh: levelSquare(1, y), material });
  const lights = [lightAt(ZERO, DOWN, { type: 'directional' })];
  const things = [
    sheet(1, { alphaMode: 'blend', alpha: 0.25 }),
    sheet(2, { alphaMode: 'blend', alpha: 0.5 }),
    sheet(3, { alphaMode: 'mask', alpha: 0.4 }),
  ];
  expect(irradiance({ lights, things })).toBeCloseTo(0.75 * 0.5, 4);
  expect(irradiance({ lights, things: [...things, sheet(4, { alphaMode: 'mask', alpha: 0.6 })] })).toBe(0);
});

it.each([0, 1, 2, 40])('sums %i bounces inside a glowing ball', (bounces) => {
  const scene = packSmallScene({
    things: [{ mesh: { ...ball(8), normals: undefined }, material: { baseColor: splat(0.6), emissive: ONE } }],
  });
  const { x } = tracePixel(scene, { camera: lookingAt(vec3(0.1, 0, 0)), bounces, samples: 2048 });
  expect(Math.abs(x / ((1 - 0.6 ** (bounces + 1)) / 0.4) - 1)).toBeLessThan(0.01);
});

it('absorbs by the distance travelled in a solid', () => {
  const material = {
    transmission: 1,
    solid: true,
    ior: 1,
    roughness: 0,
    attenuationColor: vec3(0.5, 0.25, 1),
    attenuationDistance: 1,
  };
  const scene = packSmallScene({
    things: [{ mesh: shapeMesh('box'), material, placements: [compose(ZERO, ZERO, splat(2))] }],
    panorama: whiteSky,
  });
  const { x, y, z } = tracePixel(scene, { camera: lookingAt(ZERO, vec3(0, 0, 5)) });
  [x / 0.25, y / 0.0625, z].forEach((ratio) => expect(ratio).toBeCloseTo(1, 2));
});

it('maps the environment with u = atan2(z, x) / 2π + 1/2 and +Y on top, and turns it like an object', () => {
  const seen = (target, rotation = 0) => {
    const document = { environment: { ...EMPTY_DOCUMENT.environment, rotation, strength: 2 } };
    return (
      tracePixel(packSmallScene({ panorama: panoramaOf(8, 4, (x, y) => x + 10 * y), document }), {
        camera: lookingAt(target, ZERO),
      }).x / 2
    );
  };
  expect(seen(vec3(1, 0, 0))).toBeCloseTo(3.5 + 15, 2);
  expect(seen(vec3(0, 1, 1))).toBeCloseTo(5.5 + 5, 2);
  expect(seen(vec3(0, 0, -1), 90)).toBeCloseTo(3.5 + 15, 2);
});

it('shows on a shadow-catching floor only the light that is taken away', () => {
  const things = [
    { mesh: shapeMesh('box'), material: { baseColor: ZERO }, placements: [translation(vec3(0, 0.5, 0))] },
  ];
  const scene = packSmallScene({
    things,
    panorama: whiteSky,
    document: { floor: { ...EMPTY_DOCUMENT.floor, kind: 'shadow' } },
  });
  const at = (z, showEnvironment) =>
    tracePixel(scene, { camera: lookingAt(vec3(0, 0, z)), showEnvironment, samples: 512 });
  // Right beside a wall, half the sky is hidden.
  expect(at(0.501, false).w).toBeCloseTo(0.5, 1);
  expect(at(0.501, false).x).toBe(0);
  expect(at(0.501, true).x).toBeCloseTo(0.5, 1);
  expect(at(100, false).w).toBeCloseTo(0, 6);
  expect(at(100, true).x).toBeCloseTo(1, 6);
});
