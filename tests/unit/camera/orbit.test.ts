// Orbit, pan and zoom move the picture the way the pointer moved.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Camera } from '../../../src/camera/camera.ts';
import { orbit, pan, zoom } from '../../../src/camera/orbit.ts';
import { viewBasis } from '../../../src/camera/viewport.ts';
import { distance, dot, vec3, ZERO, type Vec3 } from '../../../src/math/vector.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';

const FRONT: Camera = { ...EMPTY_DOCUMENT.camera, eye: vec3(0, 0, 2), target: ZERO, fov: 90 };
const near = (x: number, y: number, z: number): Vec3 => ({
  x: expect.closeTo(x),
  y: expect.closeTo(y),
  z: expect.closeTo(z),
});

test('a drag to the right swings the eye left, and a drag down raises it', () => {
  expect(orbit(FRONT, Math.PI / 2, 0).eye).toEqual(near(-2, 0, 0));
  expect(orbit(FRONT, 0, Math.PI / 6).eye).toEqual(near(0, 1, Math.sqrt(3)));
  expect(orbit({ ...FRONT, eye: vec3(0, -2, 0), up: vec3(0, 0, 3) }, Math.PI / 2, 0).eye).toEqual(near(-2, 0, 0));
});

test('orbiting keeps the distance, and never tips the picture over the pole', () => {
  const angle = fc.double({ min: -7, max: 7, noNaN: true });
  fc.assert(
    fc.property(fc.array(angle, { maxLength: 8 }), (tilts) => {
      const camera = tilts.reduce((moved, down) => orbit(moved, 0, down), FRONT);
      expect(distance(camera.eye, camera.target)).toBeCloseTo(2);
      expect(dot(viewBasis(camera).bn, vec3(1, 0, 0))).toBeCloseTo(1);
    }),
    { seed: 1 },
  );
});

test('a camera that looks straight down, or sits on its target, can be moved', () => {
  expect(orbit({ ...FRONT, eye: vec3(0, 2, 0) }, 0, -Math.PI / 2).eye).toEqual(near(0, 0, 2));
  expect(zoom({ ...FRONT, eye: ZERO }, 2).eye).toEqual(near(0, 0, 2));
});

test('panning keeps the target under the pointer', () => {
  expect(pan(FRONT, 0.5, 0.25)).toMatchObject({ eye: near(-2, 1, 2), target: near(-2, 1, 0) });
});

test('zooming keeps the sharp plane where it is, and never reaches the target', () => {
  expect(zoom({ ...FRONT, focusDistance: 3 }, 0.5)).toMatchObject({ eye: near(0, 0, 1), focusDistance: 2 });
  expect(zoom(FRONT, 0).eye.z).toBeGreaterThan(0);
});
