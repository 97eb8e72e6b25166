// Renders the open scene to a video file.
import {
  exportVideo,
  type Encoding,
  type VideoProgress,
  type VideoRequest,
} from '../../render/live/page/video-export.ts';
import { formatBytes, formatCount, formatDuration } from '../controls/number-text.ts';
import { download, fileNameFor } from '../files/download.ts';
import { runTask, type TaskProgress } from '../notices/tasks.ts';
import { attempt, notify } from '../notices/toasts.ts';
import { backend } from '../state/renderer.ts';
import { storage } from '../state/storage.ts';
import { runExport } from './exporting.ts';

const EXTENSIONS = { mp4: '.mp4', gif: '.gif', images: '.zip' };

function describe({ frame, frames, fraction, remainingMs }: VideoProgress): TaskProgress {
  const left = remainingMs === undefined ? '' : `, about ${formatDuration(remainingMs / 1000)} left`;
  return { label: `Frame ${frame} of ${frames}${left}`, fraction };
}

function explain(encoding: Encoding, { format, width, height }: VideoRequest): void {
  if (encoding.format !== format) {
    const title = `Making ${encoding.format === 'gif' ? 'a GIF' : 'numbered images'} instead`;
    notify({ title, details: [`This browser cannot encode an MP4 of ${width} × ${height}.`], tone: 'warning' });
  } else if (encoding.format === 'mp4' && encoding.codec !== 'avc') {
    const details = [`This browser cannot encode H.264 at ${width} × ${height}. Some older players need that.`];
    notify({ title: `The MP4 will hold ${encoding.codec.toUpperCase()} video`, details });
  }
}

async function renderToFile(request: VideoRequest): Promise<void> {
  const { document, plan, width, height } = request;
  const cancel = new AbortController();
  let { format } = request;
  const files = await runTask(
    `Exporting a video of ${document.name}`,
    [{ label: 'Cancel', run: () => cancel.abort() }],
    (report) =>
      exportVideo(request, {
        readAsset: storage.assets.read,
        backend: backend.peek(),
        signal: cancel.signal,
        onEncoding(encoding) {
          format = encoding.format;
          explain(encoding, request);
        },
        onProgress: (progress) => report(describe(progress)),
      }),
  ).catch((error: unknown) => (cancel.signal.aborted ? [] : Promise.reject(error)));

  files.forEach((blob, index) => {
    const name = fileNameFor(document.name, `${files.length > 1 ? ` ${index + 1}` : ''}${EXTENSIONS[format]}`);
    download(blob, name);
    notify({
      title: `Exported ${name}`,
      details: [`${width} × ${height}, ${formatCount(plan.frames, 'frame')}, ${formatBytes(blob.size)}`],
    });
  });
}

/** A video has no checkpoints, so the browser asks before the page is left. */
export function startVideoExport(request: VideoRequest): void {
  const askBeforeLeaving = (event: Event): void => event.preventDefault();
  addEventListener('beforeunload', askBeforeLeaving);
  attempt('The video could not be exported', () =>
    runExport([request.document], (restLivePicture) => {
      restLivePicture();
      return renderToFile(request);
    }).finally(() => removeEventListener('beforeunload', askBeforeLeaving)),
  );
}
