// Opens a back end by name, or the best one that works here. Each is loaded only when it is tried.
import { BACKENDS, type Backend, type Device } from '../device.ts';
import { DriverDevice } from './driver.ts';
import { probe } from './probe.ts';

export interface DeviceOptions {
  /** For webasm; by default one for each core. */
  readonly threads?: number;
}

export interface DeviceChoice extends DeviceOptions {
  readonly only?: Backend;
  readonly exclude?: readonly Backend[];
}

/** Rejects if the back end is not available; it never falls back to another. */
export async function openDevice(backend: Backend, { threads }: DeviceOptions = {}): Promise<Device> {
  switch (backend) {
    case 'webgpu':
      return new DriverDevice(await (await import('./webgpu.ts')).openWebgpu());
    case 'webgl2':
      return new DriverDevice((await import('./webgl2.ts')).openWebgl2());
    case 'webasm':
      return new DriverDevice((await import('./webasm/webasm.ts')).openWebasm(threads));
    case 'cpu':
      return new DriverDevice((await import('./cpu.ts')).openCpu());
  }
}

/** The first to pass the probe of: a real GPU, webasm, an emulated GPU, cpu. Rejects with each one's reason if none does. */
export async function openBestDevice(choice: DeviceChoice = {}, open = openDevice): Promise<Device> {
  const waiting = BACKENDS.filter((backend) => (choice.only ?? backend) === backend && !choice.exclude?.includes(backend));
  const reasons: string[] = [];
  for (let backend = waiting.shift(); backend; backend = waiting.shift()) {
    let device: Device | undefined;
    try {
      device = await open(backend, choice);
      if (device.software && waiting.includes('webasm')) {
        waiting.splice(waiting.includes('cpu') ? -1 : waiting.length, 0, backend);
      } else {
        await probe(device);
        return device;
      }
    } catch (error) {
      reasons.push(`${backend}: ${error instanceof Error ? error.message : String(error)}`);
    }
    device?.dispose();
  }
  throw new Error(['No back end works here.', ...reasons].join(' '));
}
