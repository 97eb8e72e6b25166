// Opens a back end by name, or the best one that works here. Each is loaded only when it is tried.
import { BACKENDS, type Backend, type Device } from '../device.ts';
import { silenceFor, within } from '../timeouts.ts';
import { DriverDevice } from './driver.ts';
import { probe } from './probe.ts';

/** In seconds, for loading a back end and opening its device. */
const OPENING_TIMEOUT = 20;

export interface DeviceOptions {
  /** For webasm; by default one for each core. */
  readonly threads?: number;
  /** With no other back end to move on to, it is worth waiting longer for this one. */
  readonly only?: Backend;
}

export interface DeviceChoice extends DeviceOptions {
  readonly exclude?: readonly Backend[];
  /** Told what is tried and how that goes, for a bug report. */
  readonly onNote?: (backend: Backend, note: string) => void;
}

/** Rejects if the back end is not available; it never falls back to another. */
export async function openDevice(backend: Backend, { threads, only }: DeviceOptions = {}): Promise<Device> {
  const longTimeout = only !== undefined;
  switch (backend) {
    case 'webgpu':
      return new DriverDevice(await (await import('./webgpu.ts')).openWebgpu(), longTimeout);
    case 'webgl2':
      return new DriverDevice((await import('./webgl2.ts')).openWebgl2(), longTimeout);
    case 'webasm':
      return new DriverDevice((await import('./webasm/webasm.ts')).openWebasm(threads), longTimeout);
    case 'cpu':
      return new DriverDevice((await import('./cpu.ts')).openCpu(), longTimeout);
  }
}

function inTime(opening: Promise<Device>): Promise<Device> {
  return within(OPENING_TIMEOUT, opening, () => {
    opening.then(
      (device) => device.dispose(),
      () => undefined,
    );
    throw new Error(`While opening, ${silenceFor(OPENING_TIMEOUT)}.`);
  });
}

/**
 * The first to pass the probe of: a real GPU, webasm, an emulated GPU, cpu. Rejects with each one's reason if none
 * does.
 */
export async function openBestDevice(choice: DeviceChoice = {}, open = openDevice): Promise<Device> {
  const waiting = BACKENDS.filter(
    (backend) => (choice.only ?? backend) === backend && !choice.exclude?.includes(backend),
  );
  const reasons: string[] = [];
  for (let backend = waiting.shift(); backend; backend = waiting.shift()) {
    let device: Device | undefined;
    try {
      choice.onNote?.(backend, 'Opening.');
      device = await inTime(open(backend, choice));
      choice.onNote?.(backend, `Opened: ${JSON.stringify(device.details ?? {})}`);
      if (device.software && waiting.includes('webasm')) {
        choice.onNote?.(backend, 'It is emulated, so webasm comes first.');
        waiting.splice(waiting.includes('cpu') ? -1 : waiting.length, 0, backend);
      } else {
        await probe(device);
        choice.onNote?.(backend, 'It drew the test picture rightly.');
        return device;
      }
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      choice.onNote?.(backend, `Failed: ${reason}`);
      reasons.push(`${backend}: ${reason}`);
    }
    device?.dispose();
  }
  throw new Error(['No back end works here.', ...reasons].join(' '));
}
