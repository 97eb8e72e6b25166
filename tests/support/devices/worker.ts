// Runs one check on one back end, in a worker as the app does.
import { expose } from 'comlink';
import type { Backend, Device } from '../../../src/render/device.ts';
import { openBestDevice, type DeviceChoice } from '../../../src/render/devices/open.ts';
import { CHECKS, ensure, ensureFails } from './conformance.ts';
import { traceOnDefaultLimits } from './default-limits.ts';

const devices = new Map<Backend, Device>();

/** Takes away the GPU context or device that was opened last. */
let loseGpu = (): void => {};

function intercept<Owner, Name extends keyof Owner>(owner: Owner, name: Name, onResult: (result: never) => void): void {
  const original = owner[name] as (...args: unknown[]) => never;
  owner[name] = function (this: Owner, ...args: unknown[]) {
    const result = original.apply(this, args);
    onResult(result);
    return result;
  } as Owner[Name];
}

intercept(OffscreenCanvas.prototype, 'getContext', (context: object) => {
  if (context instanceof WebGL2RenderingContext)
    loseGpu = () => context.getExtension('WEBGL_lose_context')!.loseContext();
});
intercept(
  GPUAdapter.prototype,
  'requestDevice',
  (device: Promise<GPUDevice>) => (loseGpu = () => void device.then((gpu) => gpu.destroy())),
);

async function deviceFor(only: Backend): Promise<Device> {
  if (!devices.has(only)) devices.set(only, await openBestDevice({ only }));
  return devices.get(only)!;
}

const api = {
  /** Software GPUs get kernels without branches, so this is the only way to try what a real one gets. Call it first. */
  poseAsHardware(): void {
    Object.defineProperty(GPUAdapter.prototype, 'info', {
      value: { isFallbackAdapter: false, architecture: '', description: '' },
    });
    const { prototype } = WebGL2RenderingContext;
    const getParameter = Reflect.get(prototype, 'getParameter');
    prototype.getParameter = function (name) {
      const value = getParameter.call(this, name);
      return typeof value === 'string' ? 'A real GPU' : value;
    };
  },

  traceOnDefaultLimits,

  checks: Object.keys(CHECKS),

  check: async (backend: Backend, name: string): Promise<void> => CHECKS[name](await deviceFor(backend)),

  async choose(choice: DeviceChoice): Promise<Pick<Device, 'backend' | 'software'>> {
    const device = await openBestDevice(choice);
    device.dispose();
    return { backend: device.backend, software: device.software };
  },

  /** The bytes that a canvas shows for an image, top row first. */
  async present(backend: Backend, width: number, values: number[]): Promise<number[]> {
    const [device, height] = [await deviceFor(backend), values.length / 4 / width];
    const context = new OffscreenCanvas(width, height).getContext('2d')!;
    context.drawImage(await device.present(device.createImage(width, height, new Float32Array(values))), 0, 0);
    return [...context.getImageData(0, 0, width, height).data];
  },

  async survivesLoss(only: Backend): Promise<void> {
    const device = await openBestDevice({ only });
    const image = device.createImage(2, 2);
    loseGpu();
    ensure((await device.lost).message.length > 0, 'The loss came with no reason.');
    await ensureFails(() => device.read(image), /device was lost/);
    image.dispose();
    device.dispose();
    (await openBestDevice({ only })).dispose();
  },
};

export type DeviceWorker = typeof api;
expose(api);
