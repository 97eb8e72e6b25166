// The denoiser's regression.
import { expect, test } from 'vitest';
import { NO_MOMENTS, predict, withPoint } from '../../../src/kernels/film/denoise/least-squares.ts';
import { vec4, type Vec4 } from '../../../src/math/vector.ts';

const plane = ({ x, y, z, w }: Vec4): Vec4 => vec4(1 + x - 2 * w, 2 + y + z, 3 - x + y - z + w, 0.5);

/** Features that lean on each other, and lie to one side of 0. */
const POINTS = Array.from({ length: 40 }, (_, i) => {
  const [a, b, c, d] = [1.1, 2.3, 3.7, 5.9].map((rate) => Math.sin(rate * i));
  return vec4(1 + a, 0.5 + b + 0.5 * a, c - 0.4 * b - 1, 0.7 + d + 0.3 * a + 0.3 * c);
});

const fitted = (points: Vec4[], weight: number) =>
  predict(points.reduce((sums, point) => withPoint(sums, point, plane(point), weight), NO_MOMENTS));

const near = (color: Vec4) =>
  Object.fromEntries(Object.entries(color).map(([name, value]) => [name, expect.closeTo(value, 2)]));

test('sure points give their plane, read where the features are 0', () => {
  expect(fitted(POINTS, 1e4).color).toEqual(near(vec4(1, 2, 3, 0.5)));
});

test('unsure points give their mean', () => {
  const points = [vec4(1, 0, 0, 0), vec4(3, 2, 0, 0)];
  expect(fitted(points, 1e-6).color).toEqual(near(plane(vec4(2, 1, 0, 0))));
});

test('points that are all alike give their colour, with more doubt the further they lie', () => {
  const [close, far] = [1, 2].map((x) => fitted([vec4(x, 0, 0, 0), vec4(x, 0, 0, 0)], 1));
  expect(close.color).toEqual(near(plane(vec4(1, 0, 0, 0))));
  expect([close.leverage, far.leverage]).toEqual([expect.closeTo(1, 2), expect.closeTo(4, 1)]);
});
