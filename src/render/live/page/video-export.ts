// Renders a document to a video in the page. It has workers of its own, so that the open scene can be edited meanwhile.
import { proxy, transfer, type Remote } from 'comlink';
import type { Size } from '../../../math/size.ts';
import type { ReadAsset } from '../../../scene/persistence/assets.ts';
import type { SceneDocument } from '../../../scene/document.ts';
import type { Bitmap } from '../../../scene/material.ts';
import { frameDocument, type VideoPlan } from '../../../scene/motion/video-frames.ts';
import type { Backend } from '../../device.ts';
import { LiveView } from './live-view.ts';
import type { Encoding, VideoFormat, VideoService } from '../video-worker/video-service.ts';
import { WorkerLink } from '../worker-link.ts';
import { VideoPace, type VideoProgress } from '../../stills/video-pace.ts';

export type { Encoding, VideoFormat, VideoProgress };

export interface VideoRequest extends Size {
  /** Of the first frame. */
  readonly document: SceneDocument;
  readonly plan: VideoPlan;
  readonly format: VideoFormat;
}

export interface VideoOptions {
  readonly readAsset: ReadAsset;
  readonly backend: Backend | undefined;
  /** Cancelling rejects with the signal's reason. */
  readonly signal: AbortSignal;
  /**
   * Called before any frame is rendered. The format is another than the one asked for if the browser cannot encode
   * that.
   */
  readonly onEncoding: (encoding: Encoding) => void;
  readonly onProgress: (progress: VideoProgress) => void;
}

/** There is one file, unless numbered images fill more than one archive. */
export async function exportVideo(request: VideoRequest, options: VideoOptions): Promise<Blob[]> {
  const { document: first, plan, width, height } = request;
  const { readAsset, backend, signal, onProgress } = options;
  signal.throwIfAborted();
  const worker = new Worker(new URL('../../../../workers/video.ts', import.meta.url), {
    type: 'module',
    name: 'video',
  });
  const encoder = new WorkerLink<typeof VideoService, Remote<VideoService>>(
    worker,
    (Service) => new Service(),
    () => undefined,
  );
  const view = new LiveView(document.createElement('div'), { readAsset, backend, paused: true });
  const pace = new VideoPace(plan.frames);

  async function renderFrame(index: number): Promise<Bitmap> {
    const { models } = await view.ready();
    const frame = frameDocument(first, plan, index, ({ id }) => models[id]);
    const { camera, background, display, sampling } = frame;
    view.setDocument(frame);
    const still = await view.renderStill(
      { camera, background, display, sampling, width, height },
      {
        outputs: ['display'],
        // Only a checkpoint needs the scene's identity, and hashing its buffers for every frame is slow.
        sceneId: 'frame',
        onProgress: (progress) => onProgress(pace.progress(progress)),
      },
    );
    pace.finishFrame();
    return transfer(still.display, [still.display.data.buffer]);
  }

  const cancel = (): void => encoder.end(signal.reason);
  signal.addEventListener('abort', cancel);
  try {
    view.setDocument(first);
    const shape = { width, height, count: plan.frames, fps: plan.fps };
    const encoding = await encoder.call<Encoding>((service) => service.choose(request.format, shape));
    options.onEncoding(encoding);
    return await encoder.call((service) => service.encode(encoding, shape, proxy(renderFrame)));
  } finally {
    signal.removeEventListener('abort', cancel);
    encoder.end(new Error('The export is over.'));
    view.dispose();
  }
}
