// What a tab keeps in the browser: its assets, the scene library and the autosaved working scene.
import { AssetStore, sweepAssets } from './asset-store.ts';
import { Autosave } from './autosave.ts';
import { sweepDrafts } from './draft.ts';
import { sweepExports } from './exports.ts';
import { SceneLibrary, sweepBin } from './scene-library.ts';

export type { WorkingScene } from './autosave.ts';
export { suspendDatabase } from './database.ts';
export { Draft } from './draft.ts';
export { DAYS_IN_BIN, type BinEntry, type LibraryEntry, type SaveResult } from './scene-library.ts';
export type { Origin } from './scene-record.ts';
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
  return { assets, library: new SceneLibrary(assets), autosave: new Autosave(assets) };
}

/**
 * Frees what closed tabs left behind. Call it once the working scene is restored. What fails now is tried again at the
 * next start.
 */
export async function tidyStorage(): Promise<void> {
  for (const sweep of [sweepDrafts, sweepBin, sweepExports, sweepAssets]) await sweep().catch(() => undefined);
}
