// What is drawn over the picture lines up with what the renderer traces, and dragged or added things go where they
// should.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Camera } from '../../../src/camera/camera.ts';
import { cameraRays } from '../../../src/camera/viewport.ts';
import { cameraRay } from '../../../src/kernels/camera.ts';
import { compose } from '../../../src/math/matrix.ts';
import { addScaled, distance, negate, normalize, ONE, splat, sub, vec2, vec3, ZERO } from '../../../src/math/vector.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { aimedAt } from '../../../src/scene/editing/transforming.ts';
import { freeSpot, standingPivot } from '../../../src/ui/objects/placing.ts';
import { pointOnAxis, pointOnPlane } from '../../../src/ui/stage/drag-geometry.ts';
import { projectionFor } from '../../../src/ui/stage/projection.ts';

const SIZE = { width: 320, height: 200 };
const UP = vec3(0, 1, 0);
const CAMERA: Camera = { ...EMPTY_DOCUMENT.camera, eye: vec3(2, 3, 5), target: vec3(0.5, 0, -1) };

describe.each(['perspective', 'orthographic'] as const)('a %s projection', (projection) => {
  const camera = { ...CAMERA, projection };
  const view = projectionFor(camera, SIZE);

  it("puts every point of a pixel's ray on that pixel", () => {
    fc.assert(
      fc.property(fc.nat(319), fc.nat(199), fc.integer({ min: 1, max: 50 }), (x, y, along) => {
        const ray = cameraRay(cameraRays(camera, SIZE.width, SIZE.height), x, y, vec2(0, 0), vec2(0, 0));
        const place = view.point(addScaled(ray.origin, ray.direction, along))!;
        expect(place.x).toBeCloseTo(x + 0.5, 6);
        expect(place.y).toBeCloseTo(SIZE.height - y - 0.5, 6);
      }),
      { seed: 1 },
    );
  });

  it('keeps a dragged point under the pointer', () => {
    const [start, end] = [vec3(0.2, 0.4, 0), vec3(1.5, 0.4, 0)];
    const sight = view.lineOfSight(view.point(end)!);
    expect(distance(pointOnPlane(sight, start, UP)!, end)).toBeLessThan(1e-9);
    expect(distance(pointOnAxis(sight, { origin: start, direction: vec3(1, 0, 0) })!, end)).toBeLessThan(1e-9);
    expect(pointOnAxis(sight, { origin: start, direction: sight.direction })).toBeUndefined();
    expect(pointOnPlane(sight, vec3(0, 100, 0), UP)).toBeUndefined();
  });

  it('cuts off what is behind the eye', () => {
    const behind = addScaled(vec3(3, 0, 0), camera.eye, 3);
    expect(view.point(behind)).toBeUndefined();
    expect(view.segment(behind, addScaled(behind, UP, 1))).toBeUndefined();
    const [from, to] = view.segment(camera.target, behind)!;
    expect(Math.hypot(from.x - 160, from.y - 100)).toBeLessThan(1e-9);
    expect(Math.hypot(to.x - 160, to.y - 100)).toBeLessThan(400);
  });
});

describe('placing', () => {
  it("aims a light's -Z at a point", () => {
    for (const to of [vec3(1, -2, 3), vec3(0, -1, 0), vec3(-4, 1, 0)]) {
      expect(distance(negate(compose(ZERO, aimedAt(ONE, to), ONE).z), normalize(sub(to, ONE)))).toBeLessThan(1e-9);
    }
  });

  it('puts a new object on the ground, in view, beside what is there', () => {
    const camera = { ...CAMERA, target: ZERO };
    const spot = freeSpot(camera, [{ min: splat(-0.5), max: splat(0.5) }], 0.6, 1.6);
    expect(spot.y).toBe(-0.5);
    expect(Math.max(Math.abs(spot.x), Math.abs(spot.z))).toBeGreaterThanOrEqual(0.8);
    const place = projectionFor(camera, SIZE).point(spot)!;
    expect([place.x > 0 && place.x < SIZE.width, place.y > 0 && place.y < SIZE.height]).toEqual([true, true]);
  });

  it('takes the least crowded spot when none is free', () => {
    const spot = freeSpot({ ...CAMERA, target: ZERO }, [{ min: vec3(-1.5, -0.5, -1.5), max: splat(1.5) }], 1, 1.6);
    expect(Math.max(Math.abs(spot.x), Math.abs(spot.z))).toBeGreaterThan(1);
  });

  it.each([
    ['a narrow picture', 0.45, { min: splat(-0.9), max: splat(0.9) }],
    ['a view of something tall, whose foot is out of sight', 1.6, { min: vec3(-1, -30, -1), max: splat(1) }],
  ])('keeps a new object inside %s', (_, aspect, box) => {
    const camera = { ...CAMERA, eye: vec3(0, 1, 6), target: ZERO };
    const { x, y } = projectionFor(camera, { width: aspect, height: 1 }).point(freeSpot(camera, [box], 0.6, aspect))!;
    expect([x > 0 && x < aspect, y > 0 && y < 1]).toEqual([true, true]);
  });

  it('stands a model on the middle of its base, whichever axis is up', () => {
    const bounds = { min: vec3(0, 10, 100), max: vec3(2, 20, 300) };
    expect([standingPivot(bounds, 'y'), standingPivot(bounds, 'z')]).toEqual([vec3(1, 10, 200), vec3(1, 100, -15)]);
  });
});
