import { describe, expect, it } from 'vitest';
import { cameraRays, stepForCenterAngle, viewportFor } from '../../../src/camera/viewport.ts';
import { cameraRay } from '../../../src/kernels/camera.ts';
import { radians } from '../../../src/math/scalar.ts';
import {
  addScaled,
  combine,
  cross,
  distance,
  dot,
  length,
  normalize,
  scale,
  sub,
  vec2,
  vec3,
  ZERO,
} from '../../../src/math/vector.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { seededRandom } from '../../support/chi-square.ts';

const CENTER = vec2(0, 0);
const ahead = { eye: ZERO, target: vec3(0, 0, -1), up: vec3(0, 1, 0) };
const expectSame = (a, b) => expect(distance(a, b)).toBeLessThan(1e-12);

function randomView(seed) {
  const random = seededRandom(seed);
  const point = () => vec3(random() * 8 - 4, random() * 8 - 4, random() * 8 - 4);
  return { ...EMPTY_DOCUMENT.camera, eye: point(), target: point(), up: point(), fov: 10 + 120 * random() };
}

/** r_ij, for a horizontal angle between the centres of the edge pixels. */
function rayOf(view, theta, k, m, i, j) {
  const pinhole = { eye: view.eye, lensX: ZERO, lensY: ZERO, focusDistance: 1, orthographicDistance: 0, near: 0 };
  return cameraRay(
    { ...pinhole, ...viewportFor(view, stepForCenterAngle(theta, k), k, m) },
    i - 1,
    j - 1,
    CENTER,
    CENTER,
  ).direction;
}

it('gives the worked example', () => {
  expectSame(viewportFor(ahead, stepForCenterAngle(Math.PI / 2, 3), 3, 3).p1m, vec3(-1, -1, -1));
  expectSame(rayOf(ahead, Math.PI / 2, 3, 3, 2, 2), vec3(0, 0, -1));
  expectSame(rayOf(ahead, Math.PI / 2, 3, 3, 3, 3), scale(vec3(1, 1, -1), 1 / Math.sqrt(3)));
});

describe.each([1, 2, 3, 4, 5])('the view of seed %i', (seed) => {
  const view = randomView(seed);

  it('equals the widely quoted form with i reversed, on a square picture', () => {
    const [k, theta] = [7, radians(view.fov)];
    const t = normalize(sub(view.target, view.eye));
    const b = normalize(cross(view.up, t));
    const v = cross(t, b);
    const g = Math.tan(theta / 2);
    for (let cell = 0; cell < k * k; cell++) {
      const [i, j] = [(cell % k) + 1, Math.floor(cell / k) + 1];
      const quoted = normalize(
        combine(t, b, v, vec3(1, -g + (2 * g * (i - 1)) / (k - 1), -g + (2 * g * (j - 1)) / (k - 1))),
      );
      expectSame(rayOf(view, theta, k, k, k + 1 - i, j), quoted);
    }
  });

  it('equals a camera matrix built by Gram-Schmidt', () => {
    const [width, height, jitter] = [9, 4, vec2(0.25, -0.5)];
    const z = normalize(sub(view.eye, view.target));
    const y = normalize(addScaled(view.up, z, -dot(view.up, z)));
    const half = Math.tan(radians(view.fov) / 2);
    for (let cell = 0; cell < width * height; cell++) {
      const [column, row] = [cell % width, Math.floor(cell / width)];
      const ndc = vec2((2 * (column + 0.5 + jitter.x)) / width - 1, (2 * (row + 0.5 + jitter.y)) / height - 1);
      const expected = normalize(combine(cross(y, z), y, z, vec3((ndc.x * half * width) / height, ndc.y * half, -1)));
      expectSame(cameraRay(cameraRays(view, width, height), column, row, jitter, CENTER).direction, expected);
    }
  });

  it('brings all of a thin lens to one point of the sharp plane', () => {
    const camera = cameraRays({ ...view, aperture: 0.3, focusDistance: 2.5 }, 8, 8);
    const rays = [vec2(0.5, 0.5), vec2(0.9, 0.1), vec2(0.4, 0.7)].map((lens) => cameraRay(camera, 1, 6, CENTER, lens));
    const focused = rays.map(({ origin, direction }) => addScaled(origin, direction, 2.5 / dot(direction, camera.tn)));
    expect(distance(rays[1].origin, view.eye)).toBeCloseTo(0.3 * 0.8, 12);
    expectSame(focused[1], focused[0]);
    expectSame(focused[2], focused[0]);
  });

  it('has parallel orthographic rays that match the perspective ones at the target', () => {
    const reach = distance(view.eye, view.target);
    const [flat, deep] = ['orthographic', 'perspective'].map((projection) =>
      cameraRay(cameraRays({ ...view, projection }, 8, 5), 7, 1, CENTER, CENTER),
    );
    expectSame(flat.direction, normalize(sub(view.target, view.eye)));
    expectSame(
      addScaled(flat.origin, flat.direction, reach),
      addScaled(deep.origin, deep.direction, reach / dot(deep.direction, flat.direction)),
    );
  });
});

it.each([
  ['looking along up', { ...ahead, target: vec3(0, 5, 0) }, 3, 3, vec3(0, 1, 0)],
  ['looking against up', { ...ahead, target: vec3(0, -5, 0) }, 3, 3, vec3(0, -1, 0)],
  ['looking along an up that is not Y', { ...ahead, up: vec3(0, 0, 1) }, 3, 3, vec3(0, 0, -1)],
  ['no up', { ...ahead, up: ZERO }, 3, 3, vec3(0, 0, -1)],
  ['the eye on the target', { ...ahead, target: ZERO }, 3, 3, vec3(0, 0, -1)],
  ['one column', ahead, 1, 3, vec3(0, 0, -1)],
  ['one row', ahead, 3, 1, vec3(0, 0, -1)],
])('has square pixels and a true centre ray with %s', (_, view, k, m, forward) => {
  const { qx, qy, tn } = viewportFor(view, stepForCenterAngle(1, k), k, m);
  expect(length(qx)).toBeGreaterThan(0);
  expectSame(cross(qx, qy), scale(tn, -dot(qx, qx)));
  expectSame(rayOf(view, 1, k, m, (k + 1) / 2, (m + 1) / 2), forward);
});

describe('a camera that was composed for a wide picture', () => {
  const composed = { ...EMPTY_DOCUMENT.camera, ...ahead, fov: 90, aspect: 2, near: 3 };
  const cornerRay = (k: number, m: number) =>
    cameraRay(cameraRays(composed, k, m), k - 1, m - 1, vec2(0.5, 0.5), CENTER);

  it.each([
    [20, 10, 2, 1],
    [10, 10, 2, 2],
    [40, 10, 4, 1],
  ])('shows all of that in %d x %d pixels', (k, m, x, y) => {
    expectSame(cornerRay(k, m).direction, normalize(vec3(x, y, -1)));
  });

  it('starts its rays on the near plane', () => {
    const { direction, tMin } = cornerRay(20, 10);
    expect(direction.z * tMin).toBeCloseTo(-3, 12);
  });
});
