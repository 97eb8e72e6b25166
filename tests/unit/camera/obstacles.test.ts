// A walker keeps out of furniture and walls, and can still reach every room.
import { expect, test } from 'vitest';
import { cellAt, lastOpen, OPEN, walkAmong } from '../../../src/camera/obstacles.ts';
import { IDENTITY } from '../../../src/math/matrix.ts';
import { vec3, type Vec3 } from '../../../src/math/vector.ts';
import { obstacleGrid } from '../../../src/scene/views/obstacle-grid.ts';
import { block, slabs } from '../../support/interiors.ts';

const EYE_HEIGHT = 1.5;
/** Two rooms with a wall at x = 0, a wardrobe against the far wall of one, and a porch's worth of grid outside. */
const HOUSE = obstacleGrid(
  [...slabs(), block([-0.06, 0, -2], [0.06, 2.5, 2]), block([1, 0, -2], [2.5, 2.2, -1.2])].map(
    ({ mesh, placements = [IDENTITY] }) => ({ mesh, placements }),
  ),
  { min: vec3(-5, -1, -4), max: vec3(5, 4, 4) },
  EYE_HEIGHT,
);

function walked(from: Vec3, step: Vec3, count = 200): Vec3 {
  let eye = from;
  for (let index = 0; index < count; index++) {
    eye = walkAmong(HOUSE, eye, step, EYE_HEIGHT);
    expect(cellAt(HOUSE, eye)).toBe(OPEN);
  }
  return eye;
}

test.each([0.02, 0.15, 3])('steps of %f stop before a wardrobe, an outer wall and the ceiling', (pace) => {
  expect(walked(vec3(1.7, 1.5, 1), vec3(0, 0, -pace)).z).toBeCloseTo(-0.95, 0);
  expect(walked(vec3(1.7, 1.5, 1), vec3(0, 0, -pace)).z).toBeGreaterThan(-1.2);
  expect(walked(vec3(1, 1.5, 1), vec3(pace, 0, 0)).x).toBeLessThan(3);
  expect(walked(vec3(1, 1.5, 1), vec3(0, pace, 0)).y).toBeLessThan(2.5);
});

test('an inner wall lets the walker through to the next room, and at a slant is slid along', () => {
  expect(walked(vec3(1.5, 1.5, 1), vec3(-0.05, 0, 0)).x).toBeLessThan(-2.5);
  const slid = walked(vec3(0.6, 1.5, -0.5), vec3(-0.02, 0, 0.04), 40);
  expect([slid.x > 0, slid.z > 1]).toEqual([true, true]);
});

test('a glide that aims into the wardrobe ends before it', () => {
  const end = lastOpen(HOUSE, vec3(1.7, 1.5, 1), vec3(1.7, 1.5, -1.6));
  expect([end.z > -1.2, end.z < -0.7]).toEqual([true, true]);
});
