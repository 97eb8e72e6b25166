// A camera is found again from the edges that it saw.
import { expect, test } from 'vitest';
import type { Camera } from '../../../src/camera/camera.ts';
import { matchedCamera, type Pair } from '../../../src/camera/vanishing-points.ts';
import { viewBasis } from '../../../src/camera/viewport.ts';
import { radians } from '../../../src/math/scalar.ts';
import { distance, dot, sub, vec2, vec3, type Vec2, type Vec3 } from '../../../src/math/vector.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';

const START = EMPTY_DOCUMENT.camera;

function edgesSeenBy(camera: Camera): [Pair, Pair] {
  const { bn, vn, tn } = viewBasis(camera);
  const seen = (point: Vec3): Vec2 => {
    const offset = sub(point, camera.eye);
    const height = 2 * Math.tan(radians(camera.fov) / 2) * dot(offset, tn);
    return vec2(dot(offset, bn) / height, dot(offset, vn) / height);
  };
  const [a, b, c, d] = [vec3(-1, 0, -1), vec3(1, 0, -1), vec3(-1, 0, 1), vec3(1, 0, 1)].map(seen);
  return [
    [
      [a, b],
      [d, c],
    ],
    [
      [a, c],
      [b, d],
    ],
  ];
}

test.each([
  { eye: vec3(3, 1.6, 5), fov: 55 },
  { eye: vec3(-2, 6, 4), fov: 20 },
  { eye: vec3(3, 2, 5), fov: 40, up: vec3(0.1, 1, 0) },
])('the lens and the axes of %j', (change) => {
  const taken = { ...START, ...change };
  const found = matchedCamera(START, 1.5, ...edgesSeenBy(taken))!;
  expect(found.fov).toBeCloseTo(taken.fov, 4);
  for (const axis of ['tn', 'bn'] as const)
    expect(distance(viewBasis(found)[axis], viewBasis(taken)[axis])).toBeLessThan(1e-6);
});

test('edges that stay parallel leave the lens alone, and two pairs that are one tell nothing', () => {
  const [alongX, alongZ] = edgesSeenBy({ ...START, eye: vec3(0, 2, 5), fov: 60 });
  expect(matchedCamera(START, 1.5, alongX, alongZ)?.fov).toBeCloseTo(START.fov);
  expect(matchedCamera(START, 1.5, alongZ, alongZ)).toBeUndefined();
});
