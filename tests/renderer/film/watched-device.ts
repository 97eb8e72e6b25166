// A real device with faults and limits that a test controls, and a record of its runs.
import type { PathSettings } from '../../../src/kernels/trace-inputs.ts';
import type { LoweredKernel } from '../../../src/lowering/lowered.ts';
import { addScaled, dot } from '../../../src/math/vector.ts';
import { imagesOf, type Device, type Program } from '../../../src/render/device.ts';

export interface Run {
  readonly kernel: string;
  readonly pixels: number;
  readonly inputs: Record<string, unknown>;
}

export interface WatchedDevice extends Device {
  readonly runs: Run[];
  lose(reason: string): void;
}

export function watch(real: Device, overrides: Partial<Device> = {}, onRun?: (run: Run) => void): WatchedDevice {
  const runs: Run[] = [];
  let lostBecause: string | undefined;
  let announce: (cause: Error) => void;

  function compile<Inputs>(kernel: LoweredKernel<Inputs>, features: Parameters<Device['compile']>[1]): Program<Inputs> {
    const program = real.compile(kernel, features);
    return {
      dispose: () => program.dispose(),
      async run(target, inputs, rows) {
        const [image] = imagesOf(target);
        const run = {
          kernel: kernel.name,
          pixels: image.width * (rows?.count ?? image.height),
          inputs: inputs as Record<string, unknown>,
        };
        runs.push(run);
        onRun?.(run);
        if (lostBecause !== undefined) throw new Error(lostBecause);
        await program.run(target, inputs, rows);
      },
    };
  }

  function lose(reason: string): void {
    lostBecause = reason;
    announce(new Error(reason));
  }

  const own: Record<PropertyKey, unknown> = {
    runs,
    compile,
    lose,
    lost: new Promise<Error>((resolve) => (announce = resolve)),
    ...overrides,
  };
  return new Proxy(real, {
    get(target, key) {
      const value: unknown = key in own ? own[key] : Reflect.get(target, key);
      return typeof value === 'function' && !(key in own) ? value.bind(target) : value;
    },
  }) as WatchedDevice;
}

export const traces = (device: WatchedDevice): Run[] => device.runs.filter(({ inputs }) => 'sampleCount' in inputs);

/** Tells a full-size pass from a preview's: half of the picture's rows lead from the bottom one to the view's axis. */
export function tracesPictureOfHeight(inputs: Run['inputs'], height: number): boolean {
  if (!inputs.settings) return false;
  const { p1m, qy } = (inputs.settings as PathSettings).camera;
  return Math.abs(dot(addScaled(p1m, qy, (height - 1) / 2), qy)) < 0.1 * dot(qy, qy);
}
