// The 360° camera.
import { expect, it } from 'vitest';
import { cameraRays } from '../../../src/camera/viewport.ts';
import { cameraRay } from '../../../src/kernels/camera.ts';
import { panoramicPixel } from '../../../src/kernels/panoramic.ts';
import { distance, normalize, vec2, vec3, ZERO } from '../../../src/math/vector.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';

const tilted = {
  ...EMPTY_DOCUMENT.camera,
  projection: 'panorama',
  eye: ZERO,
  target: vec3(0, -3, -1),
  aperture: 1,
} as const;
const rays = cameraRays(tilted, 8, 4);
const through = (x, y) => cameraRay(rays, x, y, vec2(0, 0), vec2(0.9, 0.2)).direction;

it('has the target’s bearing in the middle, its right on the right, and a level horizon', () => {
  const expected = [
    [3.5, 1.5, vec3(0, 0, -1)],
    [5.5, 1.5, vec3(1, 0, 0)],
    [-0.5, 1.5, vec3(0, 0, 1)],
    [1.5, 2.5, vec3(-1, 1, 0)],
    [6, -0.5, vec3(0, -1, 0)],
  ] as const;
  for (const [x, y, direction] of expected) expect(distance(through(x, y), normalize(direction))).toBeLessThan(1e-12);
});

it('finds the pixel of each direction again', () => {
  for (let pixel = 0; pixel < 32; pixel++) {
    const { x, y } = panoramicPixel(rays, through(pixel % 8, pixel >> 3));
    expect(Math.hypot(x - (pixel % 8), y - (pixel >> 3))).toBeLessThan(1e-9);
  }
});
