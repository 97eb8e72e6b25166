import { expect, it } from 'vitest';
import { facetAt } from '../../../src/kernels/geometry/facet.ts';
import { intersect, NEAREST } from '../../../src/kernels/geometry/intersect.ts';
import { rayFrom } from '../../../src/kernels/geometry/ray.ts';
import { openWorld } from '../../../src/kernels/world.ts';
import { compose, IDENTITY, transformPoint } from '../../../src/math/matrix.ts';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  normalize,
  ONE,
  scale,
  splat,
  sub,
  vec3,
  ZERO,
} from '../../../src/math/vector.ts';
import { seededRandom } from '../../support/chi-square.ts';
import { ball, levelSquare, meshOf, packSmallScene } from '../../support/small-scenes.ts';

/** Möller and Trumbore's test, which shares nothing with the kernel's. */
function distanceTo([a, b, c], origin, direction) {
  const [ab, ac, ao] = [sub(b, a), sub(c, a), sub(origin, a)];
  const [p, q] = [cross(direction, ac), cross(ao, ab)];
  const { x: u, y: v, z: t } = scale(vec3(dot(ao, p), dot(direction, q), dot(ac, q)), 1 / dot(ab, p));
  return u >= 0 && v >= 0 && u + v <= 1 && t > 0 ? t : Infinity;
}

it.each([1, 2, 3, 4])('finds what brute force finds, among instances of any scale (seed %i)', (seed) => {
  const random = seededRandom(seed);
  const point = (reach) => scale(vec3(random() - 0.5, random() - 0.5, random() - 0.5), 2 * reach);
  const stretch = () => (0.3 + random()) * (random() < 0.3 ? -1 : 1);
  const things = [1, 7, 300].map((count) => {
    const corners = Array.from({ length: count }, () => point(1)).flatMap((center) =>
      [0, 1, 2].map(() => add(center, point(0.3))),
    );
    const placements = [0, 1, 2, 3].map(() => compose(point(1.5), point(180), vec3(stretch(), stretch(), stretch())));
    return { corners, placements, mesh: meshOf(corners.flatMap(({ x, y, z }) => [x, y, z])) };
  });
  const triangles = things.flatMap(({ corners, placements }) =>
    placements.flatMap((m) =>
      Array.from({ length: corners.length / 3 }, (_, i) =>
        corners.slice(3 * i, 3 * i + 3).map((p) => transformPoint(m, p)),
      ),
    ),
  );
  const world = openWorld(packSmallScene({ things }).buffers);

  let hits = 0;
  for (let i = 0; i < 400; i++) {
    const origin = point(2.5);
    // Every fourth ray runs along an axis, where a box test divides by zero.
    const direction = i % 4 ? normalize(sub(point(1), origin)) : [vec3(1, 0, 0), vec3(0, -1, 0), vec3(0, 0, 1)][i % 3];
    const expected = Math.min(...triangles.map((triangle) => distanceTo(triangle, origin, direction)));
    const hit = intersect(world, rayFrom(origin, direction), NEAREST);
    expect(hit.found).toBe(expected < Infinity);
    expect(intersect(world, rayFrom(origin, direction), { ...NEAREST, anyOpaque: true }).found).toBe(hit.found);
    if (!hit.found) continue;
    hits++;
    expect(hit.t).toBeCloseTo(expected, 3);
    expect(distance(facetAt(world, hit).position, addScaled(origin, direction, expected))).toBeLessThan(1e-3);
    expect(
      intersect(world, { ...rayFrom(origin, direction), tMax: 0.99 * expected }, { ...NEAREST, anyOpaque: true }).found,
    ).toBe(false);
  }
  expect(hits).toBeGreaterThan(150);
});

it('keeps the outside in front under a mirroring scale', () => {
  const world = openWorld(
    packSmallScene({ things: [{ mesh: ball(16), placements: [compose(ZERO, ZERO, vec3(-1, 3, 1))] }] }).buffers,
  );
  expect(
    facetAt(world, intersect(world, rayFrom(vec3(5, 0.1, 0.1), vec3(-1, 0, 0)), NEAREST)).normal.x,
  ).toBeGreaterThan(0.9);
});

it('sorts many triangles that all lie in one place', () => {
  const mesh = { ...levelSquare(1), indices: Uint32Array.from({ length: 3000 }, (_, i) => i % 3) };
  const world = openWorld(packSmallScene({ things: [{ mesh, placements: [IDENTITY, IDENTITY, IDENTITY] }] }).buffers);
  expect(intersect(world, rayFrom(vec3(-0.5, 2, 0.5), vec3(0, -1, 0)), NEAREST).t).toBeCloseTo(2, 6);
});

it('finds nothing in an empty scene, or one scaled to nothing', () => {
  for (const things of [[], [{ mesh: ball(8), placements: [compose(ZERO, ZERO, splat(0))] }]]) {
    expect(
      intersect(openWorld(packSmallScene({ things }).buffers), rayFrom(ONE, normalize(splat(-1))), NEAREST).found,
    ).toBe(false);
  }
});
