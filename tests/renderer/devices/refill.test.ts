// A kernel whose lanes take up new pixels as they finish gives each pixel what it would have had.
import { expect, it } from 'vitest';
import { lowered } from '../../../src/lowering/lowered.ts';
import { specialize } from '../../../src/lowering/optimize.ts';
import { refillLanes } from '../../../src/lowering/refill.ts';
import { accumulateKernel } from '../../../src/kernels/film/accumulate.ts';
import { openBestDevice } from '../../../src/render/devices/open.ts';
import { TRACE } from '../../../src/render/engine.ts';
import { seededRandom } from '../../support/chi-square.ts';
import { unevenKernel } from '../../support/devices/uneven-kernel.ts';

const UNEVEN = lowered(unevenKernel);
const [WIDTH, HEIGHT, UNTOUCHED] = [37, 11, 7];

const refilled = (kernel, features = []) =>
  refillLanes(
    specialize(kernel, features),
    kernel.inputs.map(({ name }) => name),
  );

it('rewrites the kernels that spend their time in a loop, and no others', () => {
  expect(refilled(UNEVEN)).toBeDefined();
  expect(refilled(TRACE, ['guiding', 'environment'])).toBeDefined();
  expect(refilled(lowered(accumulateKernel))).toBeUndefined();
});

it.each([
  { threads: 1, first: 0, count: HEIGHT },
  { threads: 3, first: 2, count: 7 },
  { threads: 2, first: 10, count: 1 },
])('fills $count rows from row $first and no others, on $threads threads', async ({ threads, ...rows }) => {
  const random = seededRandom(threads);
  const whole = (below) => Math.floor(below * random());
  const pixels = Array.from({ length: WIDTH * HEIGHT }, () => [whole(4), whole(40), Number(random() < 0.3), whole(9)]);
  const plan = { width: WIDTH, height: HEIGHT, data: Float32Array.from(pixels.flat()) };
  const device = await openBestDevice({ only: 'webasm', threads });
  try {
    const blank = () =>
      device.createImage(
        WIDTH,
        HEIGHT,
        plan.data.map(() => UNTOUCHED),
      );
    const targets = { walked: blank(), place: blank() };
    const inputs = { plan: device.createImage(WIDTH, HEIGHT, plan.data), step: 3 };
    await device.compile(UNEVEN, ['guiding']).run(targets, inputs, rows);
    for (const [name, image] of Object.entries(targets)) {
      const expected = pixels.flatMap((_, pixel) => {
        const [x, y] = [pixel % WIDTH, Math.floor(pixel / WIDTH)];
        if (y < rows.first || y >= rows.first + rows.count) return Array(4).fill(UNTOUCHED);
        return Object.values(unevenKernel(x, y, { plan, step: 3 })[name]);
      });
      expect([...(await device.read(image)).data]).toEqual(expected);
    }
  } finally {
    device.dispose();
  }
});
