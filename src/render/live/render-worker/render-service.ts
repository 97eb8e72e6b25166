// What the render worker offers the page and the import worker.
import { expose, transfer } from 'comlink';
import type { Backend } from '../../device.ts';
import { openBestDevice } from '../../devices/open.ts';
import type {
  Still,
  StillOptions,
  StillOutput,
  StillProgress,
  StillSettings,
  StillState,
  View,
} from '../../stills/types.ts';
import type { DecodeFinishing } from '../../finishing/files.ts';
import { CanvasScreen } from './canvas-screen.ts';
import { exportImage } from './export-image.ts';
import type { Screen } from './live-picture.ts';
import { Renderer, type Controls } from './renderer.ts';
import type {
  ExportedImage,
  ExportRequest,
  Inspection,
  LiveStatus,
  Notice,
  Picked,
  Pixel,
  Vantage,
  Preference,
} from '../types.ts';

export type RenderEvent =
  | { readonly type: 'status'; readonly status: LiveStatus }
  | { readonly type: 'notice'; readonly notice: Notice }
  | { readonly type: 'note'; readonly backend: Backend; readonly note: string }
  | { readonly type: 'progress'; readonly job: number; readonly progress: StillProgress };

/** What the import worker may ask of the renderer. */
export type SceneReceiver = Pick<Renderer, 'setScene' | 'texelBudget'>;

/** The options that can cross between threads as they are. */
export type PlainStillOptions = Omit<StillOptions, 'signal' | 'finish' | 'onProgress' | 'onCheckpoint' | 'startedAt'>;

export type Stop = 'cancel' | 'finish';

export class RenderService {
  private readonly screen: CanvasScreen;
  private readonly renderer: Renderer;
  private readonly events: MessagePort;
  private readonly jobs = new Map<number, Record<Stop, AbortController>>();

  /** `events` carries `RenderEvent`s to the page. */
  constructor(
    canvas: OffscreenCanvas,
    events: MessagePort,
    controls: Controls,
    preference: Preference,
    decode: DecodeFinishing,
  ) {
    this.events = events;
    this.screen = new CanvasScreen(canvas);
    const show: Screen = async (device, image) => this.screen.show(await device.present(image));
    this.renderer = new Renderer(
      {
        open: (exclude) =>
          openBestDevice({
            ...preference,
            exclude: [...preference.exclude, ...exclude],
            onNote: (backend, note) => this.emit({ type: 'note', backend, note }),
          }),
        screen: show,
        sketchScreen: show,
        decode: (kind, file) => decode(kind, file),
        onStatus: (status) => this.emit({ type: 'status', status }),
        onNotice: (notice) => this.emit({ type: 'notice', notice }),
      },
      controls,
    );
  }

  /** Packed scenes come through this port, straight from the import worker. */
  listen(port: MessagePort): void {
    expose(this.renderer satisfies SceneReceiver, port);
  }

  setControls(controls: Controls): void {
    this.renderer.setControls(controls);
  }

  setView(view: View): void {
    this.renderer.setView(view);
  }

  pick(pixel: Pixel): Promise<Picked | undefined> {
    return this.renderer.pick(pixel);
  }

  inspect(pixel: Pixel, sample: number, from: Vantage | undefined): Promise<Inspection> {
    return this.renderer.inspect(pixel, sample, from);
  }

  meter(): Promise<number> {
    return this.renderer.meter();
  }

  thumbnail(size: number): Promise<Blob | undefined> {
    return this.screen.thumbnail(size);
  }

  async exportImage(job: number, request: ExportRequest, exportId: string | undefined): Promise<ExportedImage> {
    const render = this.renderer.stillsOfPresentScene();
    const image = await this.runJob(job, (options) => exportImage(render, request, { ...options, exportId }));
    return transfer(image, [image.bytes.buffer]);
  }

  /** `spentMs` is how long ago setting up began. */
  async renderStill(
    job: number,
    settings: StillSettings,
    plain: PlainStillOptions,
    spentMs: number,
    onCheckpoint?: (state: StillState) => Promise<void>,
  ): Promise<Still> {
    const render = this.renderer.stillsOfPresentScene();
    const still = await this.runJob(job, (options) =>
      render<StillOutput>(settings, { ...plain, ...options, onCheckpoint, startedAt: performance.now() - spentMs }),
    );
    const arrays = [
      still.state.mean,
      still.state.counts,
      still.state.variance,
      ...plain.outputs.map((output) => still[output].data),
    ];
    return transfer(still, [...new Set(arrays.flatMap((array) => (array ? [array.buffer] : [])))]);
  }

  stop(job: number, how: Stop): void {
    this.jobs.get(job)?.[how].abort();
  }

  private async runJob<Result>(
    job: number,
    run: (options: Pick<StillOptions, 'signal' | 'finish' | 'onProgress'>) => Promise<Result>,
  ): Promise<Result> {
    const [cancel, finish] = [new AbortController(), new AbortController()];
    this.jobs.set(job, { cancel, finish });
    try {
      return await run({
        signal: cancel.signal,
        finish: finish.signal,
        onProgress: (progress) => this.emit({ type: 'progress', job, progress }),
      });
    } finally {
      this.jobs.delete(job);
    }
  }

  private emit(event: RenderEvent): void {
    this.events.postMessage(event);
  }
}
