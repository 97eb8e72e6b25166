import { expect, test } from 'vitest';
import { viewBasis } from '../../../src/camera/viewport.ts';
import { destination, lookAround, step } from '../../../src/camera/walk.ts';
import { distance, vec3, type Vec3 } from '../../../src/math/vector.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';

const STANDING = { ...EMPTY_DOCUMENT.camera, eye: vec3(1, 1.5, 0), target: vec3(1, 1.5, -2) };
const expectAt = (found: Vec3, ...expected: [number, number, number]): void =>
  expect(distance(found, vec3(...expected))).toBeLessThan(1e-9);

test('looking around leaves the eye where it is', () => {
  const { eye, target } = lookAround(STANDING, Math.PI / 2, 0);
  expectAt(eye, 1, 1.5, 0);
  expectAt(target, 3, 1.5, 0);
  expect(viewBasis(lookAround(STANDING, 0, 9)).tn.y).toBeCloseTo(-1);
});

test('steps are level and follow the heading, even when looking straight down', () => {
  for (const down of [0, 0.7, 9]) expectAt(step(lookAround(STANDING, Math.PI / 2, down), vec3(1, 0, 2)).eye, 3, 1.5, 1);
});

test('a step slides along a fence, and one from outside it may come nearer', () => {
  const fence = { min: vec3(0, 0, -1), max: vec3(5, 3, 5) };
  expectAt(step(STANDING, vec3(2, 0, 9), fence).eye, 3, 1.5, -1);
  expectAt(step(STANDING, vec3(1, 0, 0), { ...fence, min: vec3(4, 0, -1) }).eye, 2, 1.5, 0);
});

test('a walk ends over a floor, and short of a wall', () => {
  expectAt(destination(STANDING.eye, vec3(4, -0.5, 4), 1.5), 4, 1, 4);
  expectAt(destination(STANDING.eye, vec3(1, 2, -5), 1.5), 1, 1.5, -4.1);
  expectAt(destination(STANDING.eye, vec3(1, 2.5, 0), 1.5), 1, 1.5, 0);
});
