// A device that calls kernels directly, so that whole renders go through the checks that tests put into them.
import type { Kernel } from '../../../src/lowering/lowered.ts';
import type { Pixels } from '../../../src/math/records.ts';
import { imagesOf, type Device, type DeviceBuffer, type DeviceImage } from '../../../src/render/device.ts';

const EXPORTS: Record<string, unknown> = Object.assign(
  {},
  ...Object.values(import.meta.glob<object>('../../../src/kernels/**/*.ts', { eager: true })),
);

export interface DirectDevice extends Device {
  /** The names of the kernels that it has run. */
  readonly ran: Set<string>;
}

export function directDevice(): DirectDevice {
  const contents = new WeakMap<object, Float32Array | Pixels>();
  const ran = new Set<string>();
  const pixelsOf = (image: DeviceImage): Pixels => contents.get(image) as Pixels;

  function hold<Handle extends DeviceBuffer | DeviceImage>(handle: Handle, content: Float32Array | Pixels): Handle {
    contents.set(handle, content);
    return handle;
  }

  /** Films and the like may come along with the inputs, and are left as they are. */
  function unwrap(value: unknown): unknown {
    if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) !== Object.prototype) return value;
    return (
      contents.get(value) ?? Object.fromEntries(Object.entries(value).map(([name, field]) => [name, unwrap(field)]))
    );
  }

  return {
    backend: 'cpu',
    software: false,
    threads: 1,
    maxBufferSlots: 2 ** 23,
    maxImagePixels: 2 ** 23,
    ran,
    counters: { compiles: 0, resources: 0 },
    lost: new Promise(() => {}),
    createBuffer: (data) => hold({ slots: data.length / 4, dispose() {} }, data.slice()),
    createImage: (width, height, data) =>
      hold(
        { width, height, dispose() {} },
        { width, height, data: data?.slice() ?? new Float32Array(4 * width * height) },
      ),
    compile: ({ name, targets }) => ({
      async run(target, given, some) {
        ran.add(name);
        const [kernel, inputs] = [EXPORTS[name] as Kernel<unknown>, unwrap(given)];
        const [{ width, height }] = imagesOf(target);
        const rows = some ?? { first: 0, count: height };
        for (let pixel = rows.first * width; pixel < (rows.first + rows.count) * width; pixel++) {
          const result = kernel(pixel % width, Math.floor(pixel / width), inputs);
          const outputs = targets.length > 0 ? targets.map((key) => [result[key], target[key]]) : [[result, target]];
          for (const [{ x, y, z, w }, image] of outputs) {
            if (![x, y, z, w].map(Math.fround).every(Number.isFinite))
              throw new RangeError(`${name} gave ${[x, y, z, w].join(', ')}.`);
            pixelsOf(image).data.set([x, y, z, w], 4 * pixel);
          }
        }
      },
      dispose() {},
    }),
    async finish() {},
    read: async (image) => ({ ...pixelsOf(image), data: pixelsOf(image).data.slice() }),
    present: () => Promise.reject(new Error('There is no screen.')),
    dispose() {},
  };
}
