// A shifted or level lens, the camera in a photographer's terms, and a path through saved views.
import { describe, expect, test } from 'vitest';
import type { Camera } from '../../../src/camera/camera.ts';
import { focalLengthOf, fovFor, stopOrRadius } from '../../../src/camera/lens.ts';
import { cameraRays, viewportOf } from '../../../src/camera/viewport.ts';
import { cameraRay } from '../../../src/kernels/camera.ts';
import { cornersOf, transformBounds } from '../../../src/math/bounds.ts';
import { addScaled, distance, vec2, vec3, ZERO } from '../../../src/math/vector.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { alongViews } from '../../../src/scene/motion/camera-path.ts';
import { frameShape } from '../../../src/scene/views/framing.ts';
import { projectionFor } from '../../../src/ui/stage/projection.ts';

const SIZE = { width: 80, height: 100 };
const CAMERA: Camera = { ...EMPTY_DOCUMENT.camera, eye: vec3(3, 1, 8), target: vec3(0, 5, 0) };

test('a shift moves p_1m by shares of the picture, and nothing else', () => {
  const { p1m, ...steps } = viewportOf(CAMERA, 80, 100);
  const { p1m: shifted, ...same } = viewportOf({ ...CAMERA, shift: vec2(0.25, -0.5) }, 80, 100);
  expect(same).toEqual(steps);
  expect(distance(shifted, addScaled(addScaled(p1m, steps.qx, 20), steps.qy, -50))).toBeLessThan(1e-12);
});

describe.each(['perspective', 'orthographic'] as const)('a level %s camera', (projection) => {
  const camera = { ...CAMERA, projection, level: true };

  test('keeps verticals upright and the target in the middle', () => {
    const view = projectionFor(camera, SIZE);
    expect(view.point(vec3(2, -3, 1))!.x).toBeCloseTo(view.point(vec3(2, 9, 1))!.x, 9);
    expect(view.point(camera.target)).toEqual({ x: expect.closeTo(40, 9), y: expect.closeTo(50, 9) });
  });

  test('has its marks drawn where its rays go, shifted too', () => {
    const shifted = { ...camera, shift: vec2(0.2, 0.3) };
    const ray = cameraRay(cameraRays(shifted, 80, 100), 10, 70, vec2(0, 0), vec2(0.5, 0.5));
    const place = projectionFor(shifted, SIZE).point(addScaled(ray.origin, ray.direction, 7));
    expect(place).toEqual({ x: expect.closeTo(10.5, 6), y: expect.closeTo(29.5, 6) });
  });

  test.each([true, false])('frames a shape to the margin asked for (level: %s)', (level) => {
    const box = { min: vec3(-1, 0, -1), max: vec3(1, 6, 1) };
    const view = projectionFor(
      frameShape({ ...camera, level }, (map) => transformBounds(map, box), 0.8, 0.1),
      SIZE,
    );
    const shares = cornersOf(box).flatMap((corner) => [view.point(corner)!.x / 80, view.point(corner)!.y / 100]);
    expect(Math.min(...shares.map((share) => Math.min(share, 1 - share)))).toBeCloseTo(0.1, 6);
  });
});

test('a 50 mm lens takes in 27° of a 3:2 picture’s height, and at f/2 is 25 mm across', () => {
  const fov = fovFor(CAMERA, 1.5, 50);
  expect(fov).toBeCloseTo(26.99, 2);
  expect(focalLengthOf({ ...CAMERA, fov }, 1.5)).toBeCloseTo(50, 9);
  expect(stopOrRadius(2, 50, 0.001)).toBeCloseTo(12.5, 9);
});

test('a path meets each view, starts gently, and goes round the subject and not through it', () => {
  const views = [vec3(0, 0, 4), vec3(4, 0, 0), vec3(-4, 0, -0.1)].map((eye, exposure) => ({
    name: '',
    camera: { ...CAMERA, eye, target: ZERO },
    exposure,
  }));
  const eyes = Array.from({ length: 101 }, (_, step) => alongViews(views, step / 100, 0).camera.eye);
  expect([eyes[0], eyes[50], eyes[100]]).toEqual(views.map(({ camera }) => camera.eye));
  for (const eye of eyes) expect(distance(eye, ZERO)).toBeCloseTo(4, 1);
  const steps = eyes.slice(1).map((eye, index) => distance(eye, eyes[index]));
  expect([steps[0] < 0.01, steps[99] < 0.01, Math.max(...steps) < 0.4]).toEqual([true, true, true]);
  expect(alongViews(views, 0.75, 0).exposure).toBeCloseTo(1.69, 1);
});
