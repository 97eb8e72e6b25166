// Mending the winding of meshes without normals, and smoothing them by angle.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dot, normalize, vec3, type Vec3 } from '../../../src/math/vector.ts';
import type { Mesh } from '../../../src/scene/model.ts';
import { areaVector, cornerAt, triangleOf } from '../../../src/scene/topology/edges.ts';
import { smoothed } from '../../../src/scene/topology/smoothing.ts';
import { rewound } from '../../../src/scene/topology/winding.ts';
import { ball, meshOf } from '../../support/small-scenes.ts';
import { soupOf, turnedOver } from '../../support/soups.ts';

const BALL = soupOf(ball(16));
const cornersOf = (mesh: Mesh): Vec3[] => Array.from(mesh.indices, (_, corner) => cornerAt(mesh, corner));
const normalsOf = ({ normals, indices }: Mesh): Vec3[] => cornersOf({ positions: normals!, indices });
const worstAngle = (a: Vec3[], b: Vec3[]): number =>
  Math.max(...a.map((v, i) => (Math.acos(Math.min(dot(v, b[i]), 1)) * 180) / Math.PI));
const faceNormalsOf = (mesh: Mesh): Vec3[] =>
  Array.from(mesh.indices, (_, corner) => normalize(areaVector(mesh, triangleOf(corner))));
const piece = (mesh: Mesh, first: number, end?: number): Mesh => ({
  ...mesh,
  indices: mesh.indices.slice(3 * first, end && 3 * end),
});

/** A wall along z through these points in x and y. It faces to the left of their path. */
function extruded(profile: readonly (readonly [number, number])[]): Mesh {
  const indices = profile.slice(1).flatMap((_, i) => [0, 1, 2, 2, 1, 3].map((k) => 2 * i + k));
  return soupOf(
    meshOf(
      profile.flatMap(([x, y]) => [x, y, 0, x, y, 1]),
      indices,
    ),
  );
}

describe('winding', () => {
  test('of a closed surface is mended to face out, even if most of it faces in', () =>
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 7 }), fc.nat(9), (tenths, shift) => {
        expect(cornersOf(rewound(turnedOver(BALL, (i) => (7 * i + shift) % 10 < tenths)))).toEqual(cornersOf(BALL));
      }),
      { seed: 3, numRuns: 12 },
    ));

  test('of a room with a few wrong faces is mended to face in', () => {
    expect(cornersOf(rewound(turnedOver(BALL, (i) => i % 20 > 0)))).toEqual(cornersOf(turnedOver(BALL, () => true)));
  });

  test('of an open surface follows the greater area, not the greater count', () => {
    const sheet = extruded([
      [0, 0],
      [9, 0],
      [10, 0],
      [11, 0],
    ]);
    expect(cornersOf(rewound(turnedOver(sheet, (i) => i > 1)))).toEqual(cornersOf(sheet));
  });

  const SQUARE = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];
  test.each([
    ['a ball', BALL],
    ['a ball that is all inside out', turnedOver(BALL, () => true)],
    ['faces back to back', meshOf(SQUARE, [0, 1, 2, 0, 2, 3, 1, 0, 3, 1, 3, 2])],
    ['a face that is there twice', meshOf(SQUARE, [0, 1, 2, 0, 2, 3, 0, 1, 2, 0, 2, 3])],
    ['three faces on one edge', meshOf([...SQUARE, 0, 0, 1], [0, 1, 2, 0, 1, 3, 0, 1, 4])],
    ['collapsed and broken triangles', meshOf([...SQUARE, NaN, 0, Infinity], [0, 1, 2, 0, 1, 1, 0, 0, 0, 4, 4, 3])],
  ])('of %s is left alone', (_, mesh) => expect(rewound(mesh)).toBe(mesh));
});

describe('smoothing', () => {
  test('gives a ball of loose triangles the normals of a sphere, and adds no vertices', () => {
    const [mesh] = smoothed([BALL], 30);
    expect(worstAngle(normalsOf(mesh), cornersOf(BALL))).toBeLessThan(2);
    expect(mesh.positions).toBe(BALL.positions);
  });

  test('leaves no seam between the parts of one surface, nor where rounding has parted its sides', () => {
    const shifted = { ...BALL, positions: BALL.positions.map((value) => (value === 0 ? 1e-9 : value)) };
    const halves = smoothed([piece(BALL, 0, 100), piece(shifted, 100)], 30);
    expect(worstAngle(halves.flatMap(normalsOf), cornersOf(BALL))).toBeLessThan(2);
  });

  test.each([
    [44, true],
    [45, true],
    [46, false],
  ])('at %i degrees, whether an eight-sided prism keeps its edges is %s', (degrees, isSharp) => {
    const prism = extruded(
      Array.from({ length: 9 }, (_, i) => [Math.cos((-i * Math.PI) / 4), Math.sin((-i * Math.PI) / 4)] as const),
    );
    const expected = isSharp ? faceNormalsOf(prism) : cornersOf(prism).map(({ x, y }) => vec3(x, y, 0));
    expect(worstAngle(normalsOf(smoothed([prism], degrees)[0]), expected)).toBeLessThan(0.1);
  });

  test('splits the vertices along a crease, with their other attributes', () => {
    const fold = {
      ...meshOf([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], [0, 1, 2, 1, 0, 3]),
      uv0: Float32Array.of(1, 2, 3, 4, 5, 6, 7, 8),
    };
    const [mesh] = smoothed([fold], 30);
    expect([cornersOf(mesh), worstAngle(normalsOf(mesh), faceNormalsOf(fold))]).toEqual([cornersOf(fold), 0]);
    expect(Array.from(mesh.indices, (vertex) => mesh.uv0![2 * vertex])).toEqual([1, 3, 5, 3, 1, 7]);
  });

  test('keeps a wide face flat beside a narrow fillet', () => {
    const plate = extruded([
      [0, 0],
      [1, 0],
      [1.02, -0.007],
    ]);
    expect(worstAngle(normalsOf(smoothed([plate], 30)[0]).slice(0, 6), faceNormalsOf(plate))).toBeLessThan(1);
  });

  test('treats each side of a two-sided surface by itself', () => {
    const both = { ...BALL, indices: Uint32Array.of(...BALL.indices, ...BALL.indices.toReversed()) };
    const expected = cornersOf(both).map(({ x, y, z }, corner) =>
      corner < BALL.indices.length ? vec3(x, y, z) : vec3(-x, -y, -z),
    );
    expect(worstAngle(normalsOf(smoothed([both], 30)[0]), expected)).toBeLessThan(2);
  });
});
