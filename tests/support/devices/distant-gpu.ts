// A GPU that is quick but slow to answer, on a test's own clock. It draws nothing, and only keeps account of its time.
import type { Device, DeviceImage } from '../../../src/render/device.ts';

export interface Timing {
  readonly pathsPerMs: number;
  /** When the answer about work that ends at `doneAt` arrives. */
  readonly answerAt: (doneAt: number) => number;
}

export interface Dispatch {
  readonly inputs: Record<string, unknown>;
  readonly queuedAt: number;
  readonly startsAt: number;
  readonly endsAt: number;
}

export interface DistantGpu extends Device {
  /** Of the kernels that take samples. The others take no time. */
  readonly traces: Dispatch[];
  /** The share of the time since `from` that it has spent tracing. */
  busyShare(from: number): number;
}

/** With `software`, the engine waits for each slice in turn. */
export function distantGpu({ pathsPerMs, answerAt }: Timing, software = false): DistantGpu {
  const traces: Dispatch[] = [];
  const counters = { compiles: 0, resources: 0 };
  const freeAt = (): number => Math.max(traces.at(-1)?.endsAt ?? 0, performance.now());
  const finish = (): Promise<void> =>
    new Promise((resolve) => setTimeout(resolve, answerAt(freeAt()) - performance.now()));
  return {
    backend: 'webgpu',
    software,
    threads: 1,
    maxBufferSlots: 2 ** 23,
    maxImagePixels: 2 ** 23,
    counters,
    lost: new Promise(() => {}),
    traces,
    finish,
    createBuffer: (data) => ({ slots: data.length / 4, dispose() {} }),
    createImage: (width, height) => ({ width, height, dispose() {} }),
    compile() {
      counters.compiles++;
      return {
        async run(target, given, rows) {
          const inputs = given as Record<string, unknown>;
          if (typeof inputs.sampleCount !== 'number') return;
          const { width, height } = ('width' in target ? target : Object.values(target)[0]) as DeviceImage;
          const paths = width * (rows?.count ?? height) * inputs.sampleCount;
          traces.push({
            inputs,
            queuedAt: performance.now(),
            startsAt: freeAt(),
            endsAt: freeAt() + paths / pathsPerMs,
          });
        },
        dispose() {},
      };
    },
    read: ({ width, height }) => finish().then(() => ({ width, height, data: new Float32Array(4 * width * height) })),
    present: () => Promise.reject(new Error('There is no screen.')),
    dispose() {},
    busyShare(from) {
      const now = performance.now();
      return (
        traces.reduce(
          (sum, { startsAt, endsAt }) => sum + Math.max(Math.min(endsAt, now) - Math.max(startsAt, from), 0),
          0,
        ) /
        (now - from)
      );
    },
  };
}
