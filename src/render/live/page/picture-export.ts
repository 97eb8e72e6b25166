// Renders pictures of any documents, one after another. While the live renderer holds a picture's scene it is used, as
// it has read and compiled all already. Otherwise the export gets workers of its own.
import type { ExportedImage, ExportOptions, ExportRequest } from '../types.ts';
import { LiveView, type LiveViewOptions } from './live-view.ts';

export interface ExporterOptions extends Pick<LiveViewOptions, 'readAsset' | 'backend'> {
  /** Called if the export starts workers of its own, which then share the device with the live picture. */
  readonly onOwnWorkers: () => void;
}

/** Rejects as soon as `signal` aborts, though the work goes on. */
function unlessCancelled<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  return new Promise((resolve, reject) => {
    const cancel = (): void => reject(signal?.reason);
    if (signal?.aborted) cancel();
    signal?.addEventListener('abort', cancel);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', cancel));
  });
}

export class PictureExporter {
  private readonly live: LiveView;
  private readonly options: ExporterOptions;
  private own: LiveView | undefined;

  constructor(live: LiveView, options: ExporterOptions) {
    this.live = live;
    this.options = options;
  }

  /** A cancel rejects with the signal's reason. */
  async render(request: ExportRequest, options: ExportOptions): Promise<ExportedImage> {
    const { live } = this;
    const { signal } = options;
    // The last edit may still be on its way. If it cannot be shown, that is for the open scene to report.
    if (!this.own)
      await unlessCancelled(
        live.ready().catch(() => undefined),
        signal,
      );
    if (!this.own && request.margin === undefined && live.holds(request.document))
      return unlessCancelled(live.exportImage(request, options), signal);

    const own = (this.own ??= this.startOwn());
    own.setDocument(request.document);
    await unlessCancelled(own.ready(), signal);
    const { document, width, height, margin } = request;
    const camera = margin === undefined ? document.camera : await own.closeView(undefined, width / height, margin);
    return unlessCancelled(own.exportImage({ ...request, document: { ...document, camera } }, options), signal);
  }

  dispose(): void {
    this.own?.dispose();
  }

  private startOwn(): LiveView {
    const { onOwnWorkers, ...rest } = this.options;
    onOwnWorkers();
    return new LiveView(document.createElement('div'), { ...rest, paused: true });
  }
}
