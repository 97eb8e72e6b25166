import { expect, it } from 'vitest';
import { samplerFor, SEQUENCE_LENGTH, shiftedPoint, tabulatedPoint } from '../../../src/kernels/sampler.ts';
import { openWorld } from '../../../src/kernels/world.ts';
import { packSmallScene } from '../../support/small-scenes.ts';

const world = openWorld(packSmallScene({}).buffers);
const range = (count) => Array.from({ length: count }, (_, i) => i);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const pointAt = (x, y, sample, dimension, seed = 0) =>
  shiftedPoint(world, samplerFor(world, x, y, sample, seed), dimension);

it('depends on each of pixel, sample, dimension and seed, and on nothing else', () => {
  const base = [5, 9, 3, 2, 7];
  const changed = [...base.keys()].map((at) => base.with(at, base[at] + 1));
  const others = [...changed, base.with(2, 3 + SEQUENCE_LENGTH), base.with(4, 7 + 4096), [9, 5, 3, 2, 7]];
  expect(new Set([base, ...others].map((args) => JSON.stringify(pointAt(...args)))).size).toBe(others.length + 1);
  expect(pointAt(...base)).toEqual(pointAt(...base));
});

it.each([2, 6, 10])('puts one of 2^%i points in each cell of every such grid', (bits) => {
  for (const dimension of [0, 3, 40]) {
    const points = range(2 ** bits).map((sample) =>
      tabulatedPoint(world, samplerFor(world, 11, 4, sample, 1), dimension),
    );
    for (let across = 0; across <= bits; across++) {
      const cells = points.map(({ x, y }) => `${Math.floor(x * 2 ** across)} ${Math.floor(y * 2 ** (bits - across))}`);
      expect(new Set(cells).size).toBe(2 ** bits);
    }
    for (const part of ['z', 'w'])
      expect(new Set(points.map((point) => Math.floor(point[part] * 2 ** bits))).size).toBe(2 ** bits);
  }
});

it('gives numbers in [0, 1) that float32 holds exactly', () => {
  const values = range(2000).flatMap((i) => Object.values(pointAt(i, 3 * i, 7 * i, i % 100, i)));
  expect(values.every((value) => value >= 0 && value < 1 && Math.fround(value) === value)).toBe(true);
});

it('leaves dimensions, and neighbouring pixels, unrelated', () => {
  const correlation = (a, b) => Math.abs(12 * mean(range(20_000).map((i) => (a(i).x - 0.5) * (b(i).x - 0.5))));
  const at = (dx, dy, dimension) => (i) =>
    pointAt((i % 50) + dx, (Math.floor(i / 50) % 50) + dy, Math.floor(i / 2500), dimension);
  expect(correlation(at(0, 0, 2), at(0, 0, 2))).toBeGreaterThan(0.9);
  for (const other of [at(0, 0, 3), at(0, 0, 4), at(1, 0, 2), at(0, 1, 2)])
    expect(correlation(at(0, 0, 2), other)).toBeLessThan(0.03);
});

it('integrates a smooth function far better than random numbers would', () => {
  const errors = range(200).map(
    (x) =>
      mean(
        range(256)
          .map((sample) => pointAt(x, 0, sample, 2))
          .map((u) => u.x * u.y),
      ) - 0.25,
  );
  const randomVariance = (1 / 9 - 1 / 16) / 256;
  expect(mean(errors.map((error) => error ** 2))).toBeLessThan(randomVariance / 20);
});
