// Has the renderer read some files, with progress and a way to cancel. The open scene is left alone.
import type { DroppedFile, Imported } from '../../render/live/page/live-view.ts';
import { runTask } from '../notices/tasks.ts';
import { liveView } from '../state/renderer.ts';
import { storage } from '../state/storage.ts';

export type ImportedModel = Extract<Imported, { kind: 'model' }>;

export const baseName = (path: string): string => path.replace(/^.*[/\\]/, '');

const describeFiles = (files: readonly DroppedFile[]): string =>
  files.length === 1 ? baseName(files[0].path) : `${files.length} files`;

export function keepAssets(assets: ReadonlyMap<string, Uint8Array>): void {
  for (const [hash, bytes] of assets) storage.assets.add(hash, bytes);
}

let latest: AbortController | undefined;

/** A new import cancels one that is still running, so that a slow file never replaces one chosen after it. */
export async function importFiles(files: readonly DroppedFile[]): Promise<Imported> {
  latest?.abort();
  const controller = (latest = new AbortController());
  const cancel = { label: 'Cancel', run: () => controller.abort() };
  const imported = await runTask(`Opening ${describeFiles(files)}`, [cancel], (onProgress) =>
    liveView().importFiles(files, { signal: controller.signal, onProgress }),
  );
  controller.signal.throwIfAborted();
  keepAssets(imported.assets);
  return imported;
}
