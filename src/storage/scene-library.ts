// The user's saved scenes. Every change is one transaction, and no save overwrites what its scene did not come from.
import type { SceneDocument } from '../scene/document.ts';
import { sweepAssets, type AssetStore } from './asset-store.ts';
import type { WorkingScene } from './autosave.ts';
import { toArrayBuffer, transact, type Transaction } from './database.ts';
import { Draft } from './draft.ts';
import { heldLocks } from './locks.ts';
import { collectNotes } from './notes.ts';
import {
  allRecords,
  documentOf,
  isDraft,
  originOf,
  randomId,
  recordOf,
  type DraftState,
  type Origin,
  type SceneRecord,
} from './scene-record.ts';
import { StorageError } from './storage-error.ts';

export interface LibraryEntry {
  readonly id: string;
  readonly name: string;
  readonly savedAt: number;
  /** An encoded image. */
  readonly thumbnail?: ArrayBuffer;
  /** Unsaved work that no tab has open. */
  readonly recovered: boolean;
}

export interface BinEntry {
  readonly id: string;
  readonly name: string;
  readonly deletedAt: number;
}

interface BinRecord extends SceneRecord {
  readonly deletedAt: number;
  /** The id that it had. */
  readonly from: string;
}

export interface SaveResult extends Required<Origin> {
  /** The scene had been changed since, so this one was saved beside it, under a new id and name. */
  readonly conflict: boolean;
}

export const DAYS_IN_BIN = 30;

const newSceneId = (): string => `scene/${randomId()}`;

async function existing<Record = SceneRecord>(transaction: Transaction, id: string): Promise<Record> {
  const record = await transaction.get<Record>(id);
  if (!record) throw new StorageError('missing-scene');
  return record;
}

async function nameForCopy(transaction: Transaction, name: string): Promise<string> {
  const taken = new Set((await transaction.entries<SceneRecord>('scene')).map(([, record]) => record.name));
  const stem = name.replace(/ copy( \d+)?$/, '');
  for (let count = 1; ; count++) {
    const candidate = count === 1 ? `${stem} copy` : `${stem} copy ${count}`;
    if (!taken.has(candidate)) return candidate;
  }
}

/** Deletes for good what has been in the bin for this long. */
export function sweepBin(days = DAYS_IN_BIN): Promise<void> {
  return transact('readwrite', async (transaction) => {
    for (const [id, { deletedAt }] of await transaction.entries<BinRecord>('bin'))
      if (days === 0 || Date.now() - deletedAt > days * 24 * 60 * 60 * 1000) transaction.delete(id);
  });
}

export class SceneLibrary {
  private readonly assets: AssetStore;
  private readonly listeners = new Set<() => void>();
  private readonly otherTabs = new BroadcastChannel('raystep/library');

  constructor(assets: AssetStore) {
    this.assets = assets;
    this.otherTabs.onmessage = () => this.listeners.forEach((listener) => listener());
  }

  /** Calls `listener` after this tab or another changes the library. Returns a function that stops it. */
  onChange(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Newest first. */
  async list(): Promise<LibraryEntry[]> {
    await collectNotes();
    const records = await transact('readonly', allRecords);
    const inUse = await heldLocks();
    return records
      .filter(([id, { unsaved }]) => !isDraft(id) || (unsaved && !inUse(id)))
      .map(([id, { name, savedAt, thumbnail }]) => ({ id, name, savedAt, thumbnail, recovered: isDraft(id) }))
      .sort((a, b) => b.savedAt - a.savedAt);
  }

  /** What the library now holds under an id, if anything. */
  async lookUp(id: string): Promise<Required<Origin> | undefined> {
    const record = await transact('readonly', (transaction) => transaction.get<SceneRecord>(id));
    return record && { id, revision: record.revision, name: record.name };
  }

  /** Recovered work comes with its draft, so that going on with it leaves no second copy. */
  async load(id: string): Promise<WorkingScene & { readonly draft?: Draft }> {
    const record = await transact('readonly', (transaction) =>
      existing<SceneRecord & Partial<DraftState>>(transaction, id),
    );
    await this.assets.use(record.assets);
    const document = await documentOf(record);
    const { revision, name } = record;
    return isDraft(id)
      ? { document, origin: originOf(record), unsaved: true, draft: new Draft(id, revision) }
      : { document, origin: { id, revision, name }, unsaved: false };
  }

  /** Over its `origin`, or else as a new scene. The name in the library stays, unless the document's has changed. */
  async save(document: SceneDocument, origin?: Origin): Promise<SaveResult> {
    const record = await recordOf(document);
    const result = await this.assets.commitWith(record.assets, async (transaction) => {
      const previous = origin && (await transaction.get<SceneRecord>(origin.id));
      const conflict = previous !== undefined && previous.revision !== origin?.revision;
      const id = origin && !conflict ? origin.id : newSceneId();
      const wanted = previous && record.name === origin.name ? previous.name : record.name;
      const name = conflict ? await nameForCopy(transaction, wanted) : wanted;
      transaction.set(id, { ...record, name, thumbnail: previous?.thumbnail });
      return { id, revision: record.revision, name, conflict };
    });
    this.announce();
    return result;
  }

  /** A picture takes a while to make, so it follows the save. It is dropped if the scene has changed again. */
  setThumbnail({ id, revision }: Origin, thumbnail: Uint8Array): Promise<void> {
    return this.change(async (transaction) => {
      const record = await transaction.get<SceneRecord>(id);
      if (record?.revision === revision) transaction.set(id, { ...record, thumbnail: toArrayBuffer(thumbnail) });
    });
  }

  rename(id: string, name: string): Promise<void> {
    return this.change(async (transaction) => transaction.set(id, { ...(await existing(transaction, id)), name }));
  }

  /** Returns the copy's id. */
  duplicate(id: string): Promise<string> {
    const copyId = newSceneId();
    return this.change(async (transaction) => {
      const { name, assets, thumbnail, document } = await existing(transaction, id);
      transaction.set(copyId, {
        name: await nameForCopy(transaction, name),
        savedAt: Date.now(),
        revision: randomId(),
        assets,
        thumbnail,
        document,
      } satisfies SceneRecord);
      return copyId;
    });
  }

  /** Moves a scene to the bin, and returns its id there; or undefined if it has gone already. */
  remove(id: string): Promise<string | undefined> {
    const binId = `bin/${randomId()}`;
    return this.change(async (transaction) => {
      const record = await transaction.get<SceneRecord>(id);
      if (!record) return undefined;
      transaction.delete(id);
      transaction.set(binId, { ...record, deletedAt: Date.now(), from: id } satisfies BinRecord);
      return binId;
    });
  }

  /** Deletes a scene for good. This needs no room in the storage, as a move to the bin does. */
  async erase(id: string): Promise<void> {
    await this.change(async (transaction) => transaction.delete(id));
    await sweepAssets();
  }

  /** Latest first. */
  async listBin(): Promise<BinEntry[]> {
    const records = await transact('readonly', (transaction) => transaction.entries<BinRecord>('bin'));
    return records
      .map(([id, { name, deletedAt }]) => ({ id, name, deletedAt }))
      .sort((a, b) => b.deletedAt - a.deletedAt);
  }

  bringBack(binId: string): Promise<void> {
    return this.change(async (transaction) => {
      const { from, deletedAt: _, ...record } = await existing<BinRecord>(transaction, binId);
      transaction.delete(binId);
      // A tab that had the scene open may have saved it again meanwhile.
      transaction.set((await transaction.has(from)) ? newSceneId() : from, record);
    });
  }

  async emptyBin(): Promise<void> {
    await sweepBin(0);
    await sweepAssets();
    this.announce();
  }

  private async change<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    const result = await transact('readwrite', work);
    this.announce();
    return result;
  }

  private announce(): void {
    this.otherTabs.postMessage('changed');
    this.listeners.forEach((listener) => listener());
  }
}
