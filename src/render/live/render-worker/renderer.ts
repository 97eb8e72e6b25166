// The heart of the render worker: it keeps the live picture going, and fits stills and inspections in between its
// slices.
import { cameraRays } from '../../../camera/viewport.ts';
import { messageOf } from '../../../formats/errors.ts';
import type { Size } from '../../../math/size.ts';
import { applyUpdate, type PackedScene, type SceneUpdate } from '../../../packing/packed-scene.ts';
import { SceneTooLargeError } from '../../capacity.ts';
import type { Engine } from '../../engine.ts';
import { FinishingCache, type DecodeFinishing, type FinishingFiles } from '../../finishing/files.ts';
import { meterScene } from '../../light-meter.ts';
import { nextTask } from '../../next-task.ts';
import { pickAt } from '../../replay.ts';
import { isViewOfRoom, meterRoom } from '../../room-meter.ts';
import { StillJob } from '../../stills/job.ts';
import type { RenderStill, View } from '../../stills/types.ts';
import { texelBudgetOf } from '../../texture-budget.ts';
import { DeviceKeeper, type OpenDevice } from './device-keeper.ts';
import { inspect } from './inspect.ts';
import type { Screen } from './live-picture.ts';
import { Preview, type PreviewRequest } from './preview.ts';
import { fullSize } from './resolution.ts';
import { sameJson } from '../same-json.ts';
import { Sketcher } from './sketcher.ts';
import {
  STARTING,
  type Inspection,
  type LiveStatus,
  type Notice,
  type Picked,
  type Pixel,
  type Vantage,
} from '../types.ts';

/** Compiling blocks this thread, and a canvas reaches the screen only between tasks, at a refresh. */
const SKETCH_DELIVERY_MS = 40;

export interface Controls extends Omit<PreviewRequest, 'scene' | 'view'> {
  /** A paused picture still follows the camera. With this there is no picture at all. */
  readonly stillsOnly: boolean;
}

export interface RendererHost {
  readonly open: OpenDevice;
  readonly screen: Screen;
  /** Where a new model's quick likeness goes. Without this none is made. */
  readonly sketchScreen?: Screen;
  /** Without this, backplates and LUTs are left out. */
  readonly decode?: DecodeFinishing;
  readonly onStatus: (status: LiveStatus) => void;
  readonly onNotice: (notice: Notice) => void;
}

export class Renderer {
  private readonly host: RendererHost;
  private readonly keeper: DeviceKeeper;
  private readonly finishing: FinishingCache | undefined;
  private finishingFault: unknown;
  /** What the packer believes is here. It differs from `scene` when that was refused. */
  private received: PackedScene | undefined;
  private scene: PackedScene | undefined;
  private view: View | undefined;
  private controls: Controls;
  private preview: Preview | undefined;
  private sketcher: Sketcher | undefined;
  /** Aborted, and replaced, at each change. */
  private change = new AbortController();
  private status = STARTING;
  private frames = 0;
  private stopped = false;

  constructor(host: RendererHost, controls: Controls) {
    this.host = host;
    this.controls = controls;
    this.finishing = host.decode && new FinishingCache(host.decode);
    this.keeper = new DeviceKeeper(
      host.open,
      () => this.wake(),
      (message) => host.onNotice({ kind: 'recovered', message }),
    );
    void this.loop();
  }

  setControls(controls: Controls): void {
    if (sameJson(controls, this.controls)) return;
    this.controls = controls;
    this.wake();
  }

  setView(view: View): void {
    if (sameJson(view, this.view)) return;
    this.view = view;
    this.wake();
  }

  /**
   * Takes the `view`, if there is one, at the same moment. Rejects, and keeps the last scene, if no back end can hold
   * this one.
   */
  async setScene(update: SceneUpdate, view?: View): Promise<void> {
    const scene = (this.received = applyUpdate(this.received, update));
    const adopt = (): void => {
      this.scene = scene;
      this.view = view ?? this.view;
      this.wake();
    };
    // It may have been the last scene that no back end could run.
    this.keeper.forgive();
    if (this.keeper.suits(scene)) adopt();
    else await this.interject(scene, () => Promise.resolve(adopt()));
  }

  /** Waits for a device, if none is open yet. */
  async texelBudget(): Promise<number> {
    return texelBudgetOf(
      this.keeper.preferred ?? (await this.keeper.use(undefined, 'loss only', ({ device }) => Promise.resolve(device))),
    );
  }

  async pick({ x, y }: Pixel): Promise<Picked | undefined> {
    const { scene, view } = this;
    const { device } = this.keeper;
    if (!scene || !view || !device) return undefined;
    const { width, height } = fullSize(this.controls.window, device);
    return pickAt(scene, cameraRays(view.camera, width, height, scene.origin), x, y);
  }

  async inspect(pixel: Pixel, sample: number, from?: Vantage): Promise<Inspection> {
    const { scene, view } = this.shown();
    const camera = from?.camera ?? view.camera;
    return this.interject(scene, (engine) =>
      inspect(engine, scene, { ...view, camera }, from ?? fullSize(this.controls.window, engine.device), pixel, sample),
    );
  }

  /** The exposure that suits the scene as it is now seen. */
  async meter(): Promise<number> {
    const { scene, view } = this.shown();
    const aspect = this.controls.window.width / this.controls.window.height;
    if (!isViewOfRoom(scene, view, aspect)) return meterScene(scene, view, aspect).exposure;
    return this.interject(scene, (engine) => {
      engine.setScene(scene);
      return meterRoom(engine, scene, view, aspect);
    });
  }

  /** Later edits do not reach these stills. The live picture waits while one is made. */
  stillsOfPresentScene(): RenderStill {
    const { scene } = this.shown();
    return async (settings, options) => {
      const job = new StillJob(scene, { ...settings, files: await this.finishing?.filesOf(settings) }, options);
      return this.interject(scene, (engine) => {
        this.report('exporting');
        return job.run(engine);
      });
    };
  }

  async dispose(): Promise<void> {
    this.stopped = true;
    this.wake();
    await this.keeper.dispose();
  }

  private shown(): { scene: PackedScene; view: View } {
    const { scene, view } = this;
    if (!scene || !view) throw new Error('There is no scene yet.');
    return { scene, view };
  }

  private wake(): void {
    const { change } = this;
    this.change = new AbortController();
    change.abort();
  }

  private interject<Result>(scene: PackedScene, work: (engine: Engine) => Promise<Result>): Promise<Result> {
    const result = this.keeper.use(scene, 'loss only', work);
    this.wake();
    return result;
  }

  private async loop(): Promise<void> {
    while (!this.stopped) {
      const { signal } = this.change;
      const waitMs = await this.keeper
        .use(this.scene, 'any error', (engine) => this.step(engine, signal))
        .catch((error: unknown) => this.fail(error));
      await (waitMs > 0 ? waitFor(signal, waitMs) : nextTask());
    }
  }

  private async step(engine: Engine, signal: AbortSignal): Promise<number> {
    const { scene, view, controls } = this;
    if (signal.aborted) return 0;
    if (!scene || !view || controls.stillsOnly) {
      this.report(scene ? 'paused' : 'loading');
      return Infinity;
    }
    if (this.preview?.engine !== engine) this.preview = new Preview(engine, this.show);
    const working = controls.paused ? 'paused' : 'rendering';
    this.report(engine.mustCompile(scene) ? 'compiling' : working);
    const request = { ...controls, scene, view: { ...view, files: await this.filesOf(view) } };
    if (this.sketcher?.engine !== engine) this.sketcher = new Sketcher(engine);
    if (this.host.sketchScreen && (await this.sketcher.drawIfNew(request, this.host.sketchScreen)))
      return SKETCH_DELIVERY_MS;
    const waitMs = await this.preview.step(request, signal).catch((error: unknown) => {
      if (signal.aborted && error === signal.reason) return 0;
      throw error;
    });
    this.report(waitMs === Infinity && !signal.aborted && !controls.paused ? 'done' : working);
    return waitMs;
  }

  /** The live picture goes on without a file that cannot be read, and says so once. */
  private async filesOf(view: View): Promise<FinishingFiles | undefined> {
    return this.finishing?.filesOf(view).catch((error: unknown) => {
      if (error !== this.finishingFault)
        this.host.onNotice({ kind: 'recovered', message: `Left out ${messageOf(error)}.` });
      this.finishingFault = error;
      return undefined;
    });
  }

  private readonly show: Screen = async (device, image) => {
    await this.host.screen(device, image);
    this.frames++;
  };

  private fail(error: unknown): number {
    if (this.status.phase !== 'failed')
      this.host.onNotice({ kind: error instanceof SceneTooLargeError ? 'scene' : 'fatal', message: messageOf(error) });
    this.report('failed');
    return Infinity;
  }

  private report(phase: LiveStatus['phase']): void {
    const {
      frames,
      keeper: { device },
      status: last,
    } = this;
    if (phase === last.phase && frames === last.frames && device?.backend === last.backend) return;
    const { samples = 0, elapsedMs = 0, pathsPerSecond = 0 } = this.preview ?? {};
    const size: Size = device ? fullSize(this.controls.window, device) : last;
    const { backend, software = false, threads = 1, counters = last } = device ?? {};
    const { compiles, resources } = counters;
    this.status = {
      phase,
      backend,
      software,
      threads,
      samples,
      width: size.width,
      height: size.height,
      elapsedMs,
      pathsPerSecond,
      frames,
      compiles,
      resources,
    };
    this.host.onStatus(this.status);
  }
}

function waitFor(signal: AbortSignal, mostMs: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = mostMs === Infinity ? undefined : setTimeout(end, mostMs);
    function end(): void {
      clearTimeout(timer);
      signal.removeEventListener('abort', end);
      resolve();
    }
    if (signal.aborted) end();
    else signal.addEventListener('abort', end);
  });
}
