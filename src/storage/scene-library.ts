// The user's saved scenes. Every change is one transaction, and no tab overwrites what it has not seen.
import type { SceneDocument } from '../scene/document.ts';
import { protect, sweepAssets, type AssetStore } from './asset-store.ts';
import { toArrayBuffer, transact, type Transaction } from './database.ts';
import { heldLocks } from './locks.ts';
import { allRecords, documentOf, isDraft, randomId, recordOf, type SceneRecord } from './scene-record.ts';
import { StorageError } from './storage-error.ts';

export interface LibraryEntry {
  readonly id: string;
  readonly name: string;
  readonly savedAt: number;
  /** An encoded image. */
  readonly thumbnail?: ArrayBuffer;
  /** Unsaved work from a tab that has closed. Saving it makes it an ordinary scene, with a new id. */
  readonly recovered: boolean;
}

export interface SaveResult {
  readonly id: string;
  readonly name: string;
  /** Another tab had changed the scene, so this one was saved beside it, under a new id and name. */
  readonly conflict: boolean;
}

/** A deleted scene keeps its assets until the tab closes or one of these is called. Call only one. */
export interface Removal {
  readonly undo: () => Promise<void>;
  readonly forget: () => Promise<void>;
}

const newSceneId = (): string => `scene/${randomId()}`;

async function existing(transaction: Transaction, id: string): Promise<SceneRecord> {
  const record = await transaction.get<SceneRecord>(id);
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

export class SceneLibrary {
  private readonly assets: AssetStore;
  private readonly seenRevisions: Map<string, string>;
  private readonly listeners = new Set<() => void>();
  private readonly otherTabs = new BroadcastChannel('raystep/library');

  /** `seenRevisions` holds, by id, the revision of each scene that this tab last loaded or wrote. */
  constructor(assets: AssetStore, seenRevisions: Map<string, string>) {
    this.assets = assets;
    this.seenRevisions = seenRevisions;
    this.otherTabs.onmessage = () => this.listeners.forEach((listener) => listener());
  }

  /** Calls `listener` after this tab or another changes the library. Returns a function that stops it. */
  onChange(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Newest first. */
  async list(): Promise<LibraryEntry[]> {
    const records = await transact('readonly', allRecords);
    const inUse = await heldLocks();
    return records
      .filter(([id, { unsaved }]) => !isDraft(id) || (unsaved && !inUse(id)))
      .map(([id, { name, savedAt, thumbnail }]) => ({ id, name, savedAt, thumbnail, recovered: isDraft(id) }))
      .sort((a, b) => b.savedAt - a.savedAt);
  }

  async load(id: string): Promise<SceneDocument> {
    const record = await transact('readonly', (transaction) => existing(transaction, id));
    await this.assets.use(record.assets);
    const document = await documentOf(record);
    this.seenRevisions.set(id, record.revision);
    return document;
  }

  /** Saves under the document's name: over the scene `id`, or else as a new scene. */
  async save(
    document: SceneDocument,
    { id, thumbnail }: { id?: string; thumbnail?: Uint8Array } = {},
  ): Promise<SaveResult> {
    const record = await recordOf(document);
    const result = await this.assets.commitWith(record.assets, async (transaction) => {
      const previous = id === undefined ? undefined : await transaction.get<SceneRecord>(id);
      const unseen = id !== undefined && previous !== undefined && previous.revision !== this.seenRevisions.get(id);
      if (id !== undefined && !unseen) transaction.delete(id);
      const conflict = unseen && !isDraft(id);
      const target = id === undefined || isDraft(id) || conflict ? newSceneId() : id;
      const name = conflict ? await nameForCopy(transaction, record.name) : record.name;
      transaction.set(target, {
        ...record,
        name,
        thumbnail: thumbnail ? toArrayBuffer(thumbnail) : previous?.thumbnail,
      });
      return { id: target, name, conflict };
    });
    this.seenRevisions.set(result.id, record.revision);
    this.announce();
    return result;
  }

  async rename(id: string, name: string): Promise<void> {
    const revision = randomId();
    const before = await transact('readwrite', async (transaction) => {
      const record = await existing(transaction, id);
      transaction.set(id, { ...record, name, revision });
      return record.revision;
    });
    if (this.seenRevisions.get(id) === before) this.seenRevisions.set(id, revision);
    this.announce();
  }

  /** Returns the copy's id. */
  async duplicate(id: string): Promise<string> {
    const copyId = newSceneId();
    await transact('readwrite', async (transaction) => {
      const { name, assets, thumbnail, document } = await existing(transaction, id);
      const copyName = await nameForCopy(transaction, name);
      transaction.set(copyId, {
        name: copyName,
        savedAt: Date.now(),
        revision: randomId(),
        assets,
        thumbnail,
        document,
      } satisfies SceneRecord);
    });
    this.announce();
    return copyId;
  }

  async remove(id: string): Promise<Removal> {
    const { assets } = await transact('readonly', (transaction) => existing(transaction, id));
    const protections = await Promise.all(assets.map(protect));
    const record = await transact('readwrite', async (transaction) => {
      const latest = await existing(transaction, id);
      transaction.delete(id);
      return latest;
    });
    protections.push(...(await Promise.all(record.assets.filter((hash) => !assets.includes(hash)).map(protect))));
    this.announce();

    return {
      undo: async () => {
        // A tab that had the scene open may have saved it again meanwhile.
        await transact('readwrite', async (transaction) =>
          transaction.set((await transaction.has(id)) ? newSceneId() : id, record),
        );
        for (const release of protections) await release?.();
        this.announce();
      },
      forget: async () => {
        for (const release of protections) await release?.();
        await sweepAssets();
      },
    };
  }

  private announce(): void {
    this.otherTabs.postMessage('changed');
    this.listeners.forEach((listener) => listener());
  }
}
