// Keeps the two workers running with the latest document, and replaces either if it crashes or hangs.
import { messageOf } from '../../../formats/errors.ts';
import type { Lut } from '../../../formats/images/cube-lut.ts';
import type { Photo } from '../../../formats/images/photo.ts';
import type { ReadAsset } from '../../../scene/persistence/assets.ts';
import type { SceneDocument } from '../../../scene/document.ts';
import type { Backend } from '../../device.ts';
import { TimeoutError } from '../../timeouts.ts';
import type { StillProgress } from '../../stills/types.ts';
import { CanvasHost } from './canvas-host.ts';
import { DocumentSync } from './document-sync.ts';
import { Journal } from './journal.ts';
import type { RenderEvent } from '../render-worker/render-service.ts';
import type { Controls } from '../render-worker/renderer.ts';
import { afterStall, timeoutFor } from './stalls.ts';
import { STARTING, type LiveStatus, type Notice, type SceneInfo, type Preference } from '../types.ts';
import { connect, startImportWorker, startRenderWorker, type ImportLink, type RenderLink } from './workers.ts';

/** More crashes than this within the period, and starting again is taken to be no use. */
const MOST_CRASHES = 3;
const CRASH_PERIOD_MS = 60_000;
/** The same for workers that hang with no picture in between, however long that takes. */
const MOST_STALLS = 2;

/** Packing that has taken this long is given up, with its worker, when the document no longer needs the files. */
const TIMEOUT_MS = 500;

export interface SessionOptions {
  /** Forces a back end. */
  readonly backend?: Backend;
  /** Starts without a preview, for callers that only want stills. */
  readonly paused?: boolean;
  readonly onStatus?: (status: LiveStatus) => void;
  /** Called each time the document's objects, environment or floor have been packed. */
  readonly onScene?: (scene: SceneInfo) => void;
  readonly onNotice?: (notice: Notice) => void;
}

const modelsOf = (document: SceneDocument | undefined): string[] =>
  document?.objects.flatMap((object) => (object.kind === 'model' ? [object.source.files[object.source.entry]] : [])) ??
  [];

export class Session {
  readonly canvas: CanvasHost;
  readonly documents: DocumentSync;
  readonly progressListeners = new Map<number, ((progress: StillProgress) => void) | undefined>();
  readonly journal = new Journal();
  controls: Controls;
  status = STARTING;
  renderer: RenderLink;
  importer: ImportLink;
  private readonly options: SessionOptions;
  private readonly readAsset: ReadAsset;
  private reported = STARTING;
  private maxPixelRatio = Infinity;
  private packing: { readonly newModels: readonly string[]; readonly since: number } | undefined;
  private crashes: number[] = [];
  private stalls = 0;
  private preference: Preference;
  /** The one that the render worker last spoke of. */
  private backend: Backend | undefined;
  private ended = false;

  constructor(host: HTMLElement, readAsset: ReadAsset, options: SessionOptions) {
    if (typeof Worker !== 'function' || !('transferControlToOffscreen' in HTMLCanvasElement.prototype)) {
      throw new Error('This browser cannot draw on a canvas from a worker (OffscreenCanvas), which Raystep needs.');
    }
    this.options = options;
    this.readAsset = readAsset;
    this.preference = { only: options.backend, exclude: [] };
    this.canvas = new CanvasHost(host, () => this.control({}));
    const { paused = false } = options;
    this.controls = {
      window: this.canvas.size(this.maxPixelRatio) ?? { width: 300, height: 150 },
      channel: 'color',
      paused,
      stillsOnly: paused,
    };
    this.renderer = this.startRenderer();
    this.importer = this.startImporter();
    connect(this.importer, this.renderer);
    this.documents = new DocumentSync({
      pack: (document, view) => {
        const shown = modelsOf(this.documents.shown);
        this.packing = {
          newModels: modelsOf(document).filter((hash) => !shown.includes(hash)),
          since: performance.now(),
        };
        return this.importer.call((service) => service.pack(document, view)).finally(() => (this.packing = undefined));
      },
      setView: (view) => this.renderer.send((service) => service.setView(view)),
      onPacked: (scene) => options.onScene?.(scene),
      onFailed: (error) => this.notify('scene', messageOf(error)),
      onBusy: () => this.publish(),
    });
  }

  setDocument(document: SceneDocument): void {
    this.documents.set(document);
    const { packing } = this;
    if (!packing || performance.now() - packing.since < TIMEOUT_MS) return;
    const wanted = modelsOf(document);
    if (packing.newModels.some((hash) => !wanted.includes(hash))) this.restartImporter();
  }

  control(changes: Partial<Controls>): void {
    const controls = {
      ...this.controls,
      window: this.canvas.size(this.maxPixelRatio) ?? this.controls.window,
      ...changes,
    };
    this.controls = controls;
    this.renderer.send((service) => service.setControls(controls));
  }

  setMaxPixelRatio(ratio: number): void {
    this.maxPixelRatio = ratio;
    this.control({});
  }

  dispose(): void {
    this.end(new Error('The view was disposed.'));
    this.canvas.dispose();
  }

  private startRenderer(): RenderLink {
    return startRenderWorker(
      this.canvas.transfer(),
      this.controls,
      this.preference,
      (kind, file) => this.importer.call<Photo | Lut>((service) => service.decode(kind, file)),
      (event) => this.receive(event),
      (error) => {
        if (!this.survives(error)) return;
        if (error instanceof TimeoutError) this.preference = afterStall(this.preference, this.backend);
        this.backend = undefined;
        this.reported = STARTING;
        this.renderer = this.startRenderer();
        // A delivery to the dead worker would never be answered.
        if (this.documents.busy) this.restartImporter();
        else connect(this.importer, this.renderer);
        this.documents.resend();
      },
      () => timeoutFor(this.reported, this.progressListeners.size > 0),
    );
  }

  private startImporter(): ImportLink {
    return startImportWorker(this.readAsset, (error) => {
      if (!this.survives(error)) return;
      this.restartImporter();
      // A document that was being packed may be the cause, so it fails. Otherwise the new worker learns the scene.
      if (!this.documents.busy) this.documents.resend();
    });
  }

  private restartImporter(): void {
    this.packing = undefined;
    this.importer.end(new Error('Loading was given up.'));
    this.importer = this.startImporter();
    connect(this.importer, this.renderer);
  }

  private survives(error: Error): boolean {
    const now = performance.now();
    this.crashes = [...this.crashes.filter((at) => now - at < CRASH_PERIOD_MS), now];
    if (error instanceof TimeoutError) this.stalls++;
    if (this.crashes.length <= MOST_CRASHES && this.stalls <= MOST_STALLS) {
      this.notify('recovered', `${error.message} It has been started again.`);
      return true;
    }
    this.notify(
      'fatal',
      `${error.message} This keeps happening, so rendering has stopped. Reload the page to try again.`,
    );
    this.reported = { ...this.reported, phase: 'failed' };
    this.publish();
    this.end(error);
    return false;
  }

  private end(reason: Error): void {
    this.ended = true;
    this.renderer.end(reason);
    this.importer.end(reason);
  }

  private receive(event: RenderEvent): void {
    if (event.type === 'notice') this.notify(event.notice.kind, event.notice.message);
    else if (event.type === 'progress') this.progressListeners.get(event.job)?.(event.progress);
    else if (event.type === 'note') {
      this.backend = event.backend;
      this.journal.note(`${event.backend}: ${event.note}`);
    } else {
      if (event.status.frames > this.reported.frames) this.stalls = 0;
      this.reported = event.status;
      this.publish();
    }
  }

  private notify(kind: Notice['kind'], message: string): void {
    this.journal.note(message);
    if (!this.ended) this.options.onNotice?.({ kind, message });
  }

  private publish(): void {
    if (this.ended) return;
    const { reported } = this;
    this.status =
      this.documents.busy && reported.phase !== 'failed' && reported.phase !== 'exporting'
        ? { ...reported, phase: 'loading' }
        : reported;
    this.journal.follow(this.status);
    this.options.onStatus?.(this.status);
  }
}
