// A panorama of the largest size fits the buffer that WebGPU guarantees, and loses nothing by it.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packRadiance, unpackRadiance } from '../../../src/kernels/lights/compact-texel.ts';
import { environmentToward, sampleEnvironment } from '../../../src/kernels/lights/environment.ts';
import { openWorld } from '../../../src/kernels/world.ts';
import { fract } from '../../../src/math/scalar.ts';
import { abs, maxComponent, sub, vec2, vec3 } from '../../../src/math/vector.ts';
import { packSmallScene } from '../../support/small-scenes.ts';

test('a compact texel is right to an eight-thousandth of its brightest channel', () => {
  // Anything smaller is zero to a GPU.
  const channel = fc.oneof(fc.constantFrom(0, 1), fc.float({ min: 2 ** -126, max: 2 ** 20, noNaN: true }));
  fc.assert(
    fc.property(channel, channel, channel, (x, y, z) => {
      const packed = packRadiance(vec3(x, y, z));
      const found = unpackRadiance(vec2(Math.fround(packed.x), Math.fround(packed.y)));
      expect(maxComponent(abs(sub(found, vec3(x, y, z))))).toBeLessThanOrEqual(Math.max(x, y, z) / 8000);
    }),
    { seed: 7, numRuns: 300 },
  );
});

test('4096 x 2048 texels with a full quadtree fit 128 MiB, and are sampled as they shine', () => {
  // Every other column is lit, so that no branch of the tree is empty, and one texel is a sun.
  const [width, height, sunColumn, sunRow, sun] = [4096, 2048, 1001, 700, 4e6];
  const data = new Float32Array(3 * width * height);
  for (let at = 0; at < data.length; at += 6) data[at + 1] = 2;
  data[3 * (sunRow * width + sunColumn)] = sun;
  const { buffers, features, warnings } = packSmallScene({ panorama: { width, height, data } });
  expect(buffers.environment.byteLength).toBeLessThanOrEqual(128 * 2 ** 20);
  expect([features, warnings]).toEqual([expect.arrayContaining(['largeEnvironment']), []]);

  const world = openWorld(buffers);
  const [polar, azimuth] = [(Math.PI * (sunRow + 0.5)) / height, 2 * Math.PI * ((sunColumn + 0.5) / width - 0.5)];
  const toSun = vec3(Math.sin(polar) * Math.cos(azimuth), Math.cos(polar), Math.sin(polar) * Math.sin(azimuth));
  expect(environmentToward(world, toSun).radiance.x / sun).toBeCloseTo(1, 5);

  const samples = Array.from({ length: 4000 }, (_, i) =>
    sampleEnvironment(world, vec2((i + 0.5) / 4000, fract(i * 0.6180339887))),
  );
  const power = (channel: 'x' | 'y'): number =>
    samples.reduce((sum, { radiance, pdf }) => sum + radiance[channel] / pdf, 0) / samples.length;
  expect(power('x') / ((sun * 2 * Math.PI * Math.PI * Math.sin(polar)) / (width * height))).toBeCloseTo(1, 1.5);
  expect(power('y') / (4 * Math.PI)).toBeCloseTo(1, 1.5);
});
