// Renders each of the scene's saved views, and hands them over in one archive.
import { zipSync } from 'fflate';
import { PANORAMA_ASPECT } from '../../camera/viewport.ts';
import type { ExportRequest } from '../../render/live/page/live-view.ts';
import type { NamedView } from '../../scene/document.ts';
import { fileStems } from '../../scene/views/views.ts';
import { formatBytes, formatCount } from '../controls/number-text.ts';
import { download, fileNameFor } from '../files/download.ts';
import { runTask } from '../notices/tasks.ts';
import { attempt, notify } from '../notices/toasts.ts';
import { liveView } from '../state/renderer.ts';
import { sceneName } from '../state/scene.ts';
import { exporting, EXTENSIONS } from './exporting.ts';

async function renderToArchive(views: readonly NamedView[], request: ExportRequest): Promise<void> {
  const name = fileNameFor(sceneName.value, '.zip');
  const stems = fileStems(views, (title) => fileNameFor(title, ''));
  const cancel = new AbortController();
  const files: Record<string, Uint8Array> = {};
  await runTask(`Exporting ${name}`, [{ label: 'Cancel', run: () => cancel.abort() }], async (report) => {
    for (const [index, { camera }] of views.entries()) {
      const height = camera.projection === 'panorama' ? Math.ceil(request.width / PANORAMA_ASPECT) : request.height;
      const { blob } = await liveView().exportImage(
        { ...request, height, camera },
        {
          signal: cancel.signal,
          onProgress: ({ fraction }) =>
            report({ label: `View ${index + 1} of ${views.length}`, fraction: (index + fraction) / views.length }),
        },
      );
      if (cancel.signal.aborted) return;
      files[`${stems[index]}${EXTENSIONS[request.format]}`] = new Uint8Array(await blob.arrayBuffer());
    }
  });
  if (cancel.signal.aborted) return liveView().discardInterruptedExport();
  // The pictures are compressed already.
  const archive = new Blob([zipSync(files, { level: 0 })], { type: 'application/zip' });
  download(archive, name);
  notify({
    title: `Exported ${name}`,
    details: [`${formatCount(views.length, 'view')}, ${formatBytes(archive.size)}`],
  });
}

export function exportViews(views: readonly NamedView[], request: ExportRequest): void {
  exporting.value = true;
  attempt('The views could not be exported', () =>
    renderToArchive(views, request).finally(() => (exporting.value = false)),
  );
}
