// What a tab keeps in the browser: its assets, the scene library and the autosaved working scene.
import { AssetStore, sweepAssets } from './asset-store.ts';
import { Autosave } from './autosave.ts';
import { sweepCheckpoint } from './checkpoints.ts';
import { SceneLibrary } from './scene-library.ts';
import { sweepDrafts } from './tab-draft.ts';

export type { WorkingScene } from './autosave.ts';
export { suspendDatabase } from './database.ts';
export type { LibraryEntry, Removal, SaveResult } from './scene-library.ts';
export { StorageError } from './storage-error.ts';
export { requestPersistence, storageUsage, type Usage } from './usage.ts';

export interface SceneStorage {
  readonly assets: AssetStore;
  readonly library: SceneLibrary;
  readonly autosave: Autosave;
}

/**
 * Call once a tab. It never fails: where storage is blocked, assets still work from memory, and the rest rejects with a
 * StorageError.
 */
export function openStorage(): SceneStorage {
  const assets = new AssetStore();
  const seenRevisions = new Map<string, string>();
  return { assets, library: new SceneLibrary(assets, seenRevisions), autosave: new Autosave(assets, seenRevisions) };
}

/**
 * Frees what closed tabs left behind. Call it once the working scene is restored. What fails now is tried again at the
 * next start.
 */
export async function tidyStorage(): Promise<void> {
  for (const sweep of [sweepDrafts, sweepCheckpoint, sweepAssets]) await sweep().catch(() => undefined);
}
