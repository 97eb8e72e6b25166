// The render worker's heart without a worker: frames are read back instead of shown.
import { expect, onTestFinished, vi } from 'vitest';
import type { Pixels } from '../../../src/math/records.ts';
import { AssetLoader } from '../../../src/formats/opening/scene-assets.ts';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import type { Backend, Device } from '../../../src/render/device.ts';
import { openDevice } from '../../../src/render/devices/open.ts';
import { Renderer, type Controls } from '../../../src/render/live/render-worker/renderer.ts';
import { STARTING, type Notice } from '../../../src/render/live/types.ts';
import type { SceneDocument } from '../../../src/scene/document.ts';
import { watch, type Run, type WatchedDevice } from './watched-device.ts';

export interface HarnessOptions {
  readonly sketches?: boolean;
  readonly window?: Controls['window'];
  /** What the back ends claim to be, best first. All are webasm underneath. */
  readonly backends?: readonly (Partial<Device> & { backend: Backend })[];
  readonly onRun?: (run: Run, device: WatchedDevice) => void;
}

export class LiveHarness {
  readonly renderer: Renderer;
  readonly devices: WatchedDevice[] = [];
  readonly frames: Pixels[] = [];
  readonly sketches: Pixels[] = [];
  readonly notices: Notice[] = [];
  status = STARTING;
  controls: Controls;
  private readonly packer = new ScenePacker();
  private readonly loader = new AssetLoader(() => Promise.reject(new Error('These scenes have no files.')));

  constructor({
    window = { width: 48, height: 32 },
    backends = [{ backend: 'webasm' }],
    onRun,
    sketches,
  }: HarnessOptions = {}) {
    this.controls = { window, channel: 'color', paused: false, stillsOnly: false };
    this.renderer = new Renderer(
      {
        open: async (exclude) => {
          const claims = backends.find(({ backend }) => !exclude.includes(backend));
          if (!claims) throw new Error('No back end works.');
          const device: WatchedDevice = watch(await openDevice('webasm', { threads: 1 }), claims, (run) =>
            onRun?.(run, device),
          );
          this.devices.push(device);
          return device;
        },
        screen: async (device, image) => void this.frames.push(await device.read(image)),
        sketchScreen: sketches ? async (device, image) => void this.sketches.push(await device.read(image)) : undefined,
        onStatus: (status) => (this.status = status),
        onNotice: (notice) => this.notices.push(notice),
      },
      this.controls,
    );
    onTestFinished(() => this.renderer.dispose());
  }

  get device(): WatchedDevice {
    return this.devices.at(-1)!;
  }

  get picture(): Pixels {
    return this.frames.at(-1)!;
  }

  /** `spareSlots` makes the scene that much larger. */
  async open(document: SceneDocument, spareSlots = 0): Promise<void> {
    const update = this.packer.pack(document, await this.loader.load(document));
    const tables = new Float32Array(update.buffers.tables!.length + 4 * spareSlots);
    tables.set(update.buffers.tables!);
    await this.renderer.setScene({ ...update, buffers: { ...update.buffers, tables } }, document);
  }

  control(changes: Partial<Controls>): void {
    this.controls = { ...this.controls, ...changes };
    this.renderer.setControls(this.controls);
  }

  until(condition: () => boolean): Promise<void> {
    return vi.waitFor(() => expect(condition(), JSON.stringify([this.status, this.notices])).toBe(true), {
      timeout: 90_000,
      interval: 2,
    });
  }

  /** Makes a change, and waits for the finished picture that follows from it. */
  async finish(change: () => unknown): Promise<Pixels> {
    const { frames } = this.status;
    await change();
    await this.until(() => this.status.frames > frames && this.status.phase === 'done');
    return this.picture;
  }
}
