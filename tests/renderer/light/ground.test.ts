// A panorama that is projected onto the ground.
import { expect, it } from 'vitest';
import { compose, translation } from '../../../src/math/matrix.ts';
import { ONE, splat, vec3, ZERO } from '../../../src/math/vector.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { shapeMesh } from '../../../src/scene/meshes/shapes.ts';
import { lampAt, levelSquare, packSmallScene, panoramaOf, tracePixel } from '../../support/small-scenes.ts';

const floor = { ...EMPTY_DOCUMENT.floor, kind: 'shadow' } as const;
const environment = { ...EMPTY_DOCUMENT.environment, ground: { center: ZERO, height: 2, radius: 20 } };
const pebble = {
  mesh: shapeMesh('box'),
  material: { baseColor: ZERO },
  placements: [compose(vec3(0, 0.005, 9), ZERO, splat(0.01))],
};
const seen = (scene, eye, target, samples = 1) => tracePixel(scene, { camera: { eye, target, fov: 0.001 }, samples });

/** White above. Below, its radiance is a tenth of the angle under the horizon, in half turns. */
const panorama = panoramaOf(4, 360, (_, y) => (y < 180 ? 1 : (y + 0.5 - 180) / 3600));
const dip = (across, down) => Math.atan2(down, across) / Math.PI / 10;

it('keeps each point of the ground and of the dome where it is, from any eye', () => {
  const scene = packSmallScene({ things: [pebble], panorama, document: { floor, environment } });
  for (const eye of [vec3(0, 2, 0), vec3(-5, 7, 3), vec3(9, 0.5, -4)]) {
    expect(seen(scene, eye, vec3(3, 0, 0)).x).toBeCloseTo(dip(3, 2), 4);
    expect(seen(scene, eye, vec3(0, 1, -Math.sqrt(399))).x).toBeCloseTo(dip(Math.sqrt(399), 1), 4);
  }
});

it('shows the same ground in a mirror', () => {
  const material = { baseColor: ONE, metallic: 1, roughness: 0 };
  const mirror = { mesh: levelSquare(0.01), material, placements: [compose(vec3(0, 1, 0), vec3(0, 0, -90), ONE)] };
  const scene = packSmallScene({ things: [pebble, mirror], panorama, document: { floor, environment } });
  expect(seen(scene, vec3(3, 2, 0), vec3(0, 1, 0), 256).x / dip(3, 2)).toBeCloseTo(1, 1);
});

it('takes the model’s shadow', () => {
  const box = { ...pebble, placements: [translation(vec3(0, 0.5, 0))] };
  const scene = packSmallScene({ things: [box], panorama, document: { floor, environment } });
  // Right beside a wall, half the sky is hidden.
  expect(seen(scene, vec3(0, 1, 2), vec3(0, 0, 0.501), 256).x / dip(0.501, 2)).toBeCloseTo(0.5, 1);
});

it('leaves a shadow-catching floor clear under a large softbox', () => {
  const objects = [lampAt(vec3(0, 2, 0), ZERO, { type: 'rectangle', intensity: 9 }, splat(4))];
  const scene = packSmallScene({ things: [pebble], objects, document: { floor } });
  expect(
    tracePixel(scene, { camera: { eye: vec3(0, 1, 1), target: ZERO, fov: 0.001 }, samples: 64, showEnvironment: false })
      .w,
  ).toBeCloseTo(0, 4);
});
