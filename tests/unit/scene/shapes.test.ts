// The built-in shapes are sound solids.
import { describe, expect, test } from 'vitest';
import { cross, dot, length, normalize, sub, vec3, type Vec3 } from '../../../src/math/vector.ts';
import { SHAPES, type Shape } from '../../../src/scene/document.ts';
import { shapeMesh } from '../../../src/scene/meshes/shapes.ts';

function triangles(shape: Shape, attribute: 'positions' | 'normals'): Vec3[][] {
  const { indices, [attribute]: values = [] } = shapeMesh(shape);
  const corner = (at: number): Vec3 =>
    vec3(values[3 * indices[at]], values[3 * indices[at] + 1], values[3 * indices[at] + 2]);
  return Array.from({ length: indices.length / 3 }, (_, index) => [
    corner(3 * index),
    corner(3 * index + 1),
    corner(3 * index + 2),
  ]);
}

describe.each(SHAPES)('%s', (shape) => {
  test('fills the width of the unit cube, has UVs, and is built once', () => {
    const { positions, uv0 = [] } = shapeMesh(shape);
    const reach = positions.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    expect(reach).toBeLessThanOrEqual(0.5);
    expect(reach).toBeGreaterThan(0.49);
    expect(uv0.length / 2).toBe(positions.length / 3);
    expect([...uv0].every((value) => value >= 0 && value <= 1)).toBe(true);
    expect(shapeMesh(shape)).toBe(shapeMesh(shape));
  });

  test('has unit normals close to those of its faces', () => {
    const faces = triangles(shape, 'positions').map(([a, b, c]) => normalize(cross(sub(b, a), sub(c, a))));
    const strays = triangles(shape, 'normals').flatMap((normals, index) =>
      normals.filter((normal) => !(Math.abs(length(normal) - 1) < 1e-6 && dot(normal, faces[index]) > 0.98)),
    );
    expect(strays.length).toBe(0);
  });
});

test.each(SHAPES.filter((shape) => shape !== 'plane'))(
  '%s is watertight: each edge is walked exactly once each way',
  (shape) => {
    const edges = triangles(shape, 'positions').flatMap((corners) => {
      const [a, b, c] = corners.map(({ x, y, z }) => `${x},${y},${z}`);
      return [
        [a, b],
        [b, c],
        [c, a],
      ];
    });
    const walked = new Set(edges.map(([from, to]) => `${from} ${to}`));
    expect(walked.size).toBe(edges.length);
    expect(edges.filter(([from, to]) => !walked.has(`${to} ${from}`))).toEqual([]);
  },
);

const signedVolume = (shape: Shape): number =>
  triangles(shape, 'positions').reduce((sum, [a, b, c]) => sum + dot(a, cross(b, c)) / 6, 0);

test.each<[Shape, number]>([
  ['sphere', Math.PI / 6],
  ['box', 1],
  ['cylinder', Math.PI / 4],
  ['cone', Math.PI / 12],
  ['torus', 2 * Math.PI ** 2 * 0.36 * 0.14 ** 2],
])('%s encloses its true volume', (shape, volume) => {
  expect(signedVolume(shape) / volume).toBeCloseTo(0.997, 2);
});

test('the knot and the gem face outwards, and the plane faces up', () => {
  expect(signedVolume('knot')).toBeGreaterThan(0);
  expect(signedVolume('gem')).toBeGreaterThan(0);
  expect(triangles('plane', 'normals')[0][0]).toEqual(vec3(0, 1, 0));
});

test('the gem is convex, so its facets are flat', () => {
  const faces = triangles('gem', 'positions');
  const heights = triangles('gem', 'normals').flatMap(([normal], index) =>
    faces.flat().map((corner) => dot(sub(corner, faces[index][0]), normal)),
  );
  expect(heights.reduce((most, height) => Math.max(most, height))).toBeLessThan(1e-6);
});
