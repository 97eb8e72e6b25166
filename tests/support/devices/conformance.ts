// What every back end must do. These checks throw on failure, so that they run in Node and in a browser's worker alike.
import { lowered, type Kernel, type LoweredKernel } from '../../../src/lowering/lowered.ts';
import type { Device, OnDevice, Rows } from '../../../src/render/device.ts';
import {
  algebra,
  angles,
  countUp,
  earlyReturns,
  exponentials,
  farItems,
  finiteness,
  fourOutputs,
  loops,
  memory,
  mutation,
  optional,
  records,
  TABLE_SLOTS,
  tail,
  type TestInputs,
} from './kernels.ts';
import { countLeaks } from './watertight.ts';

export type Check = (device: Device) => Promise<void>;

export function ensure(condition: boolean, message: string): void {
  if (!condition) throw new Error(message);
}

export async function ensureFails(work: () => unknown, message: RegExp): Promise<void> {
  const outcome = await Promise.resolve()
    .then(work)
    .then(() => 'no error', String);
  ensure(message.test(outcome), `Expected ${message}, but got: ${outcome}`);
}

/** Multiples of 1/1024, on which float32 and double precision take the same branches. */
function randomFloats(count: number, seed: number): Float32Array {
  let state = seed;
  return Float32Array.from(
    { length: count },
    () => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 22) / 1024,
  );
}

function testInputs(width: number, height: number, seed: number, tableSlots = TABLE_SLOTS): TestInputs {
  const noise = { width, height, data: randomFloats(4 * width * height, seed) };
  return {
    noise,
    table: randomFloats(4 * tableSlots, seed + 100),
    tuning: { offset: { x: 1, y: -2, z: seed }, flipped: seed % 2 === 0 },
    turns: 7,
  };
}

function upload(device: Device, inputs: TestInputs): OnDevice<TestInputs> {
  const { width, height, data } = inputs.noise;
  return { ...inputs, noise: device.createImage(width, height, data), table: device.createBuffer(inputs.table) };
}

const UNTOUCHED = -7;

/** Runs `scalar` on each set of inputs, and compares every pixel with `direct`. */
async function compare(
  device: Device,
  direct: Kernel<TestInputs>,
  scalar: LoweredKernel<TestInputs>,
  cases: [TestInputs, Rows?][],
  tolerance = 2e-6,
): Promise<void> {
  const program = device.compile(scalar);
  for (const [inputs, rows] of cases) {
    const { width, height } = inputs.noise;
    const uploaded = upload(device, inputs);
    const target = device.createImage(width, height, new Float32Array(4 * width * height).fill(UNTOUCHED));
    await program.run(target, uploaded, rows);
    const { data } = await device.read(target);
    for (let pixel = 0; pixel < width * height; pixel++) {
      const [x, y] = [pixel % width, Math.floor(pixel / width)];
      const value = !rows || (y >= rows.first && y < rows.first + rows.count) ? direct(x, y, inputs) : undefined;
      for (const [channel, axis] of (['x', 'y', 'z', 'w'] as const).entries()) {
        const [expected, actual] = [value?.[axis] ?? UNTOUCHED, data[4 * pixel + channel]];
        ensure(
          Math.abs(actual - expected) <= tolerance * Math.max(1, Math.abs(expected)),
          `Pixel ${x}, ${y} has ${axis} = ${actual}, not ${expected}.`,
        );
      }
    }
    for (const resource of [target, uploaded.noise, uploaded.table]) resource.dispose();
  }
  program.dispose();
}

/** Shading languages promise only about this much of their elementary functions. */
const GPU_TOLERANCE = 1e-3;

const agrees =
  (direct: Kernel<TestInputs>, scalar: LoweredKernel<TestInputs>, gpuTolerance?: number): Check =>
  (device) =>
    compare(
      device,
      direct,
      scalar,
      [1, 2].map((seed) => [testInputs(37, 23, seed)]),
      device.backend.startsWith('webg') ? gpuTolerance : undefined,
    );

const MEMORY = lowered(memory);
const OPTIONAL = lowered(optional);

export const CHECKS: Record<string, Check> = {
  'records, spread and destructuring': agrees(records, lowered(records)),
  'early returns and assigned parameters': agrees(earlyReturns, lowered(earlyReturns)),
  'nested loops with break and continue': agrees(loops, lowered(loops)),
  'records changed in place': agrees(mutation, lowered(mutation)),
  'every kind of fetch': agrees(memory, MEMORY),
  'algebraic functions': agrees(algebra, lowered(algebra)),
  'exponentials and logarithms': agrees(exponentials, lowered(exponentials), GPU_TOLERANCE),
  trigonometry: agrees(angles, lowered(angles), GPU_TOLERANCE),
  'all features, unless told otherwise': agrees(optional, OPTIONAL, GPU_TOLERANCE),

  'Number.isFinite tells NaN and infinities from all else'(device) {
    const noise = {
      width: 2,
      height: 1,
      data: Float32Array.of(NaN, Infinity, -Infinity, 0, 3.4e38, -3.4e38, 1e-40, -1),
    };
    return compare(device, finiteness, lowered(finiteness), [[{ ...testInputs(2, 1, 1), noise }]], 0);
  },

  async 'several waits may be under way, and a read is not changed by later runs'(device) {
    const inputs = upload(device, testInputs(1, 1, 3));
    const [target, program] = [device.createImage(1, 1, Float32Array.of(5, 6, 7, 8)), device.compile(OPTIONAL, [])];
    const waits = [device.read(target), device.finish()] as const;
    await program.run(target, inputs);
    const later = device.read(target);
    for (const resource of [target, program, inputs.table, inputs.noise]) resource.dispose();
    const [before, , after] = await Promise.all([...waits, later, device.finish()]);
    ensure(
      `${before.data.join()} ${after.data.join()}` === '5,6,7,8 0,1,0,0',
      `The pixel is ${before.data.join()}, then ${after.data.join()}.`,
    );
  },

  'a long loop runs to its end': (device) =>
    compare(device, countUp, lowered(countUp), [[{ ...testInputs(2, 1, 1), turns: 200_000 }]], 0),

  async 'no ray leaks through the edges of a closed mesh'(device) {
    const leaks = await countLeaks(device);
    ensure(leaks === 0, `${leaks} rays leaked.`);
    ensure((await countLeaks(device, 2)) > 0, 'A hole went unnoticed.');
  },

  async 'features that are off are left out'(device) {
    const inputs = upload(device, testInputs(1, 1, 3));
    const [target, program] = [device.createImage(1, 1), device.compile(OPTIONAL, [])];
    // Buffers that only those features read are not even bound.
    for (const unused of [inputs.table, inputs.noise]) unused.dispose();
    await program.run(target, inputs);
    const { data } = await device.read(target);
    ensure(data.join() === '0,1,0,0', `The pixel is ${data.join()}.`);
    for (const resource of [target, program]) resource.dispose();
  },

  async 'one program serves any sizes and rows, and leaves other rows alone'(device) {
    const { compiles, resources } = device.counters;
    await compare(device, memory, MEMORY, [
      [testInputs(1, 1, 1)],
      [testInputs(130, 71, 2, 3 * 4096), { first: 9, count: 50 }],
      [testInputs(5, 9, 3, 300_001), { first: 3, count: 1 }],
      [testInputs(3, 4, 4), { first: 4, count: 0 }],
    ]);
    ensure(
      device.counters.compiles === compiles + 1 && device.counters.resources === resources,
      JSON.stringify(device.counters),
    );
  },

  async 'a kernel fills up to four images at once, in the rows that it is given'(device) {
    const program = device.compile(lowered(fourOutputs));
    // The second has more rows than WebGPU stages at once.
    for (const [width, height] of [
      [7, 5],
      [515, 260],
    ]) {
      const inputs = { ...testInputs(width, height, 1), turns: 2 };
      const uploaded = upload(device, inputs);
      const [d, c, b, a] = [1, 2, 3, 4].map(() =>
        device.createImage(width, height, new Float32Array(4 * width * height).fill(UNTOUCHED)),
      );
      await program.run({ d, c, b, a }, uploaded, { first: 1, count: height - 2 });
      await ensureFails(() => program.run({ a, b: a, c, d }, uploaded), /an image for each of its outputs/);
      for (const [name, image] of Object.entries({ a, b, c, d })) {
        const { data } = await device.read(image);
        for (let pixel = 0; pixel < width * height; pixel += width > 7 ? 37 : 1) {
          const [x, y] = [pixel % width, Math.floor(pixel / width)];
          const value = y > 0 && y < height - 1 ? fourOutputs(x, y, inputs)[name] : undefined;
          const off = ['x', 'y', 'z', 'w'].some(
            (axis, i) => !(Math.abs(data[4 * pixel + i] - (value?.[axis] ?? UNTOUCHED)) < 1e-4),
          );
          ensure(!off, `Pixel ${x}, ${y} of ${name} is ${data.subarray(4 * pixel, 4 * pixel + 4).join()}.`);
        }
      }
      for (const resource of [a, b, c, d, uploaded.noise, uploaded.table]) resource.dispose();
    }
    program.dispose();
  },

  async 'a new image is black, even in memory that was used before'(device) {
    device.createImage(9, 9, new Float32Array(324).fill(1)).dispose();
    const image = device.createImage(9, 9);
    ensure(
      (await device.read(image)).data.every((value) => value === 0),
      'It is not black.',
    );
    image.dispose();
  },

  async 'misuse is refused with the cause'(device) {
    const inputs = upload(device, testInputs(2, 2, 1));
    const [target, program] = [device.createImage(2, 2), device.compile(MEMORY)];
    await ensureFails(() => device.createImage(8192, 8192), /8192 x 8192 pixels is too large/);
    await ensureFails(() => device.createImage(0, 4), /cannot be 0 x 4/);
    await ensureFails(
      () => device.createBuffer(new Float32Array(4 * device.maxBufferSlots + 4)),
      /A buffer of \d+ MB is too large.* at most \d+ MB/,
    );
    await ensureFails(() => program.run(inputs.noise, inputs), /cannot read the image that it writes/);
    await ensureFails(() => program.run(target, inputs, { first: 1, count: 2 }), /do not fit an image of 2 rows/);
    inputs.table.dispose();
    await ensureFails(() => program.run(target, inputs), /after it was disposed/);
    for (const resource of [target, program, inputs.noise]) resource.dispose();
  },

  async 'the last slot that a float can address, and lists beyond it, are read exactly'(device) {
    const table = new Float32Array(4 * (2 ** 24 + 64));
    table.set(randomFloats(4 * 80, 5), 4 * (2 ** 24 - 16));
    await compare(device, tail, lowered(tail), [[{ ...testInputs(2, 1, 1), table, turns: 2 ** 24 - 2 }]], 0);
    await compare(device, farItems, lowered(farItems), [[{ ...testInputs(8, 2, 1), table, turns: 2 ** 24 + 4 }]], 0);
  },
};
