// The page's handle on the renderer: it owns the workers and the canvas that they draw on.
import { proxy, type Remote } from 'comlink';
import type { Camera } from '../../../camera/camera.ts';
import { EMPTY_BOUNDS, type Bounds } from '../../../math/bounds.ts';
import { clamp } from '../../../math/scalar.ts';
import type { ReadAsset } from '../../../scene/persistence/assets.ts';
import type { SceneDocument } from '../../../scene/document.ts';
import type { WalkGround } from '../../../scene/views/walk-ground.ts';
import type { PhotoFacts } from '../../../scene/editing/backplate.ts';
import type { ImageFile } from '../../../scene/materials/scene-material.ts';
import { sameContents } from './document-sync.ts';
import type { DressingTools } from '../import-worker/dressing-tools.ts';
import { importFiles } from './import-files.ts';
import type { RenderService, Stop } from '../render-worker/render-service.ts';
import { Session, type SessionOptions } from './session.ts';
import type {
  Channel,
  DroppedFile,
  ExportedImage,
  ExportOptions,
  ExportRequest,
  Imported,
  ImportOptions,
  Inspection,
  LiveStatus,
  Picked,
  Pixel,
  SceneInfo,
  Vantage,
} from '../types.ts';
import type { Still, StillOptions, StillOutput, StillSettings } from '../../stills/types.ts';

export * from '../types.ts';

export interface LiveViewOptions extends SessionOptions {
  /** Where the files that documents refer to are kept. Without it, imported files are kept in memory. */
  readonly readAsset?: ReadAsset;
}

export class LiveView {
  private readonly session: Session;
  private readonly readAsset: ReadAsset;
  private readonly ownAssets: Map<string, Uint8Array> | undefined;
  private jobs = 0;

  /**
   * Draws on `host` if it is a canvas, and otherwise on a canvas that fills it.
   * A crash replaces the canvas, so listen for input on an element around it.
   */
  constructor(host: HTMLElement, options: LiveViewOptions = {}) {
    this.ownAssets = options.readAsset ? undefined : new Map();
    this.readAsset =
      options.readAsset ??
      (async (hash) =>
        this.ownAssets?.get(hash) ?? Promise.reject(new Error('A file of this scene was never imported.')));
    this.session = new Session(host, this.readAsset, options);
  }

  /** The one now drawn on. */
  get canvas(): HTMLCanvasElement {
    return this.session.canvas.element;
  }

  get status(): LiveStatus {
    return this.session.status;
  }

  /** The last one whose scene reached the renderer. */
  get shownDocument(): SceneDocument | undefined {
    return this.session.documents.shown;
  }

  /** The back ends tried, faults and waits so far, for a bug report. */
  get journal(): readonly string[] {
    return this.session.journal.lines;
  }

  /** Cheap enough for every pointer move. */
  setDocument(document: SceneDocument): void {
    this.session.setDocument(document);
  }

  /** Resolves when the last document set is packed, or rejects with why it cannot be. */
  ready(): Promise<SceneInfo> {
    return this.session.documents.ready();
  }

  setPaused(paused: boolean): void {
    this.session.control(paused ? { paused } : { paused, stillsOnly: false });
  }

  setChannel(channel: Channel): void {
    this.session.control({ channel });
  }

  /** Renders at most this many pixels across each CSS pixel. */
  setMaxPixelRatio(ratio: number): void {
    this.session.setMaxPixelRatio(ratio);
  }

  /** Reads a model or a panorama. It leaves the open scene alone. */
  async importFiles(files: readonly DroppedFile[], options: ImportOptions = {}): Promise<Imported> {
    const { width, height } = this.session.controls.window;
    const imported = await importFiles(
      this.session.importer,
      this.readAsset,
      files,
      options.aspect ?? width / height,
      options,
    );
    for (const [hash, bytes] of imported.assets) this.ownAssets?.set(hash, bytes);
    return imported;
  }

  /** Of a stored file. Rejects, with its name and the cause, if it is no image. */
  describePhoto(file: ImageFile): Promise<PhotoFacts> {
    return this.session.importer.call((service) => service.describePhoto(file));
  }

  pixelAt(clientX: number, clientY: number): Pixel {
    const box = this.session.canvas.bounds;
    const along = (fraction: number, pixels: number): number =>
      clamp(Math.floor(fraction * pixels) || 0, 0, Math.max(pixels - 1, 0));
    return {
      x: along((clientX - box.left) / box.width, this.status.width),
      y: along((box.bottom - clientY) / box.height, this.status.height),
    };
  }

  pick(pixel: Pixel): Promise<Picked | undefined> {
    return this.session.renderer.call((service) => service.pick(pixel));
  }

  async inspect(pixel: Pixel, sample: number, from?: Vantage): Promise<Inspection> {
    await this.ready();
    return this.session.renderer.call((service) => service.inspect(pixel, sample, from));
  }

  /** The exposure that suits the last document set. */
  async meter(): Promise<number> {
    await this.ready();
    return this.session.renderer.call((service) => service.meter());
  }

  /** In the world; of one object, or of one part of a model. Empty if there is no such object. */
  async boundsOf(objectId: string, part?: number): Promise<Bounds> {
    await this.ready();
    const object = this.session.documents.shown?.objects.find(({ id }) => id === objectId);
    return object ? this.session.importer.call((service) => service.boundsOf(object, part)) : EMPTY_BOUNDS;
  }

  /** Calls one of the import worker's tools, on the last document set. */
  async dress<Tool extends keyof DressingTools>(
    tool: Tool,
    ...values: Parameters<DressingTools[Tool]>
  ): Promise<Awaited<ReturnType<DressingTools[Tool]>>> {
    await this.ready();
    const { importer, documents } = this.session;
    const result = await importer.call((service) => service.dress(documents.latest!, tool, values));
    return result as Awaited<ReturnType<DressingTools[Tool]>>;
  }

  /** A camera that frames one object closely, or else all of them, for a picture of the given width / height. */
  async closeView(objectId: string | undefined, aspect: number, margin?: number): Promise<Camera> {
    await this.ready();
    return this.session.importer.call((service) =>
      service.closeView(this.session.documents.latest!, objectId, aspect, margin),
    );
  }

  async walkGround(aspect: number): Promise<WalkGround> {
    await this.ready();
    return this.session.importer.call((service) => service.walkGround(this.session.documents.latest!, aspect));
  }

  /** The picture on screen as a PNG whose longer side is `size`; undefined if there is none yet. */
  thumbnail(size: number): Promise<Blob | undefined> {
    return this.session.renderer.call((service) => service.thumbnail(size));
  }

  /** Whether the renderer now holds this document's scene, from whatever view. */
  holds(document: SceneDocument): boolean {
    const { busy, shown, latest } = this.session.documents;
    return !busy && [shown, latest].every((own) => own && sameContents(own, document));
  }

  /** Renders to a file a document whose scene the renderer `holds`. Later edits do not reach it. */
  exportImage(request: ExportRequest, options: ExportOptions = {}): Promise<ExportedImage> {
    // Only here does a worker use the database. Frozen for Safari's Back button in mid-transaction, it would block
    // every other page.
    const stop = ({ persisted }: PageTransitionEvent): void => {
      if (persisted) this.session.renderer.crash('the page was left during an export');
    };
    addEventListener('pagehide', stop);
    return this.runJob(options, (service, job) => service.exportImage(job, request, options.exportId)).finally(() =>
      removeEventListener('pagehide', stop),
    );
  }

  /** Renders the document's scene to pixels, as `renderStill` does. */
  async renderStill<Output extends StillOutput>(
    settings: StillSettings,
    options: StillOptions<Output>,
  ): Promise<Still<Output>> {
    const { signal, finish, onProgress, onCheckpoint, startedAt = performance.now(), ...plain } = options;
    const checkpoint = onCheckpoint && proxy(onCheckpoint.bind(undefined));
    await this.ready();
    return this.runJob({ signal, finish, onProgress }, (service, job) =>
      service.renderStill(job, settings, plain, performance.now() - startedAt, checkpoint),
    );
  }

  dispose(): void {
    this.session.dispose();
  }

  private async runJob<Result>(
    { signal, finish, onProgress }: ExportOptions,
    start: (service: Remote<RenderService>, job: number) => Promise<Result>,
  ): Promise<Result> {
    const { renderer, progressListeners } = this.session;
    const job = this.jobs++;
    const listening = new AbortController();
    const relay = (how: Stop, asked: AbortSignal | undefined): void => {
      const stop = (): void => renderer.send((service) => service.stop(job, how));
      if (asked?.aborted) stop();
      else asked?.addEventListener('abort', stop, { signal: listening.signal });
    };
    progressListeners.set(job, onProgress);
    try {
      const result = renderer.call((service) => start(service, job));
      relay('cancel', signal);
      relay('finish', finish);
      return await result;
    } finally {
      progressListeners.delete(job);
      listening.abort();
    }
  }
}
