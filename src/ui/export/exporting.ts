// Renders the open scene to an image file, and offers to finish one that a closed tab cut short.
import { signal } from '@preact/signals';
import type { ExportRequest, InterruptedExport } from '../../render/live/page/live-view.ts';
import type { StillProgress } from '../../render/stills/types.ts';
import { formatBytes, formatCount, formatDuration } from '../controls/number-text.ts';
import { download, fileNameFor } from '../files/download.ts';
import { runTask, type TaskProgress } from '../notices/tasks.ts';
import { attempt, notify } from '../notices/toasts.ts';
import { liveView } from '../state/renderer.ts';
import { openScene, scene, sceneName } from '../state/scene.ts';

export const EXTENSIONS = { png: '.png', jpeg: '.jpg', exr: '.exr' };

export const exporting = signal(false);

function describe({ stage, fraction, remainingMs }: StillProgress): TaskProgress {
  if (stage === 'compiling') return { label: 'Preparing' };
  const left = remainingMs === undefined ? '' : `, about ${formatDuration(remainingMs / 1000)} left`;
  return { label: `${stage === 'developing' ? 'Finishing' : `${Math.floor(fraction * 100)}%`}${left}`, fraction };
}

async function renderToFile(request: ExportRequest): Promise<void> {
  const name = fileNameFor(sceneName.value, EXTENSIONS[request.format]);
  const [stop, discard] = [new AbortController(), new AbortController()];
  discard.signal.addEventListener('abort', () => stop.abort());
  const actions = [
    { label: 'Finish now', run: () => stop.abort() },
    { label: 'Cancel', run: () => discard.abort() },
  ];
  const { blob, samples, stoppedBy } = await runTask(`Exporting ${name}`, actions, (report) =>
    liveView().exportImage(request, { signal: stop.signal, onProgress: (progress) => report(describe(progress)) }),
  );
  if (stoppedBy === 'cancel') await liveView().discardInterruptedExport();
  if (discard.signal.aborted) return;
  if (samples === 0) throw new Error('It was stopped before every pixel had a sample.');
  download(blob, name);
  notify({
    title: `Exported ${name}`,
    details: [`${request.width} × ${request.height}, ${formatCount(samples, 'sample')}, ${formatBytes(blob.size)}`],
  });
}

export function exportImage(request: ExportRequest): void {
  exporting.value = true;
  attempt('The picture could not be exported', () => renderToFile(request).finally(() => (exporting.value = false)));
}

function resume({ document, request }: InterruptedExport): void {
  if (JSON.stringify(document) !== JSON.stringify(scene.value)) openScene(document);
  exportImage(request);
}

export async function offerToResumeExport(): Promise<void> {
  const interrupted = await liveView().interruptedExport();
  if (!interrupted) return;
  const { document, request, samples } = interrupted;
  notify({
    title: `The export of “${document.name}” was cut short`,
    details: [
      `${request.width} × ${request.height}, with ${samples} of ${formatCount(request.samples ?? document.sampling.samples, 'sample')} done`,
    ],
    stays: true,
    actions: [
      { label: 'Resume', run: () => resume(interrupted) },
      {
        label: 'Discard',
        run: () => attempt('The export could not be discarded', () => liveView().discardInterruptedExport()),
      },
    ],
  });
}
