// Has the renderer read some files, with progress and a way to cancel. The open scene is left alone.
import type { DroppedFile, Imported } from '../../render/live/page/live-view.ts';
import { runTask } from '../notices/tasks.ts';
import { liveView } from '../state/renderer.ts';
import { storage } from '../state/storage.ts';

export type ImportedModel = Extract<Imported, { kind: 'model' }>;

/** Whether a model becomes a scene of its own, or joins the open one. `light` is for files chosen as a panorama. */
export type Purpose = 'open' | 'add' | 'light';

export const baseName = (path: string): string => path.replace(/^.*[/\\]/, '');

const describeFiles = (files: readonly DroppedFile[]): string =>
  files.length === 1 ? baseName(files[0].path) : `${files.length} files`;

export function keepAssets(assets: ReadonlyMap<string, Uint8Array>): void {
  for (const [hash, bytes] of assets) storage.assets.add(hash, bytes);
}

/** The user can cancel it, and `overtaken` does so when they have gone on to another scene. */
export async function importFiles(files: readonly DroppedFile[], overtaken: AbortSignal): Promise<Imported> {
  overtaken.throwIfAborted();
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  overtaken.addEventListener('abort', cancel);
  const imported = await runTask(`Opening ${describeFiles(files)}`, [{ label: 'Cancel', run: cancel }], (onProgress) =>
    liveView().importFiles(files, { signal: controller.signal, onProgress }),
  ).finally(() => overtaken.removeEventListener('abort', cancel));
  controller.signal.throwIfAborted();
  keepAssets(imported.assets);
  return imported;
}
