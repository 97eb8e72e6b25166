// Model and image files, stored once by the hash of their content, and freed when no scene and no tab needs them.
import { assetHashes } from '../scene/persistence/asset-hashes.ts';
import type { SceneDocument } from '../scene/document.ts';
import { toArrayBuffer, transact, type Transaction } from './database.ts';
import { assetsOfExports } from './exports.ts';
import { acquire, type Release } from './locks.ts';
import { collectNotes } from './notes.ts';
import { allRecords, type SceneRecord } from './scene-record.ts';
import { StorageError } from './storage-error.ts';

const keyOf = (hash: string): string => `asset/${hash}`;

/** Until released, no tab frees the asset. */
const protect = (hash: string): Promise<Release | undefined> => acquire(keyOf(hash), { mode: 'shared' });

async function unreferencedKeys(transaction: Transaction): Promise<string[]> {
  const records = [...(await allRecords(transaction)), ...(await transaction.entries<SceneRecord>('bin'))];
  const hashes = [...records.flatMap(([, record]) => record.assets), ...(await assetsOfExports(transaction))];
  const referenced = new Set(hashes.map(keyOf));
  return (await transaction.keys('asset')).filter((key) => !referenced.has(key));
}

/**
 * Deletes the assets that no record names and no tab protects. Without Web Locks that cannot be known, and nothing is
 * deleted.
 */
export async function sweepAssets(): Promise<void> {
  await collectNotes();
  const candidates = await transact('readonly', unreferencedKeys);
  const locks = await Promise.all(candidates.map((key) => acquire(key, { ifAvailable: true })));
  const locked = new Set(candidates.filter((_, index) => locks[index]));
  if (locked.size === 0) return;
  try {
    // A tab may have saved a scene and closed since the first look.
    await transact('readwrite', async (transaction) => {
      for (const key of await unreferencedKeys(transaction)) if (locked.has(key)) transaction.delete(key);
    });
  } finally {
    for (const release of locks) await release?.();
  }
}

export class AssetStore {
  /** Files wait here until a save that uses them succeeds, so they work even when storage is full or blocked. */
  private readonly unwritten = new Map<string, Uint8Array>();
  private readonly protections = new Map<string, Promise<Release | undefined>>();
  /** Added, but not yet seen in a document: their import may still be under way. */
  private readonly arriving = new Set<string>();
  private readonly holds = new Set<readonly string[]>();

  /** Keeps `bytes` without copying. They reach the database with the first save or autosave that uses them. */
  add(hash: string, bytes: Uint8Array): void {
    this.unwritten.set(hash, bytes);
    void this.use([hash]);
    this.arriving.add(hash);
  }

  readonly read = async (hash: string): Promise<Uint8Array> => {
    const unwritten = this.unwritten.get(hash);
    if (unwritten) return unwritten;
    const stored = await transact('readonly', (transaction) => transaction.get<ArrayBuffer>(keyOf(hash)));
    if (!stored) throw new StorageError('missing-asset');
    return new Uint8Array(stored);
  };

  /**
   * A tab protects every asset that it has used until it closes, or until it calls this with all the documents that it
   * can still return to: the open one, and those of its undo history.
   */
  async keepOnly(documents: readonly SceneDocument[]): Promise<void> {
    const needed = new Set([...documents.flatMap(assetHashes), ...this.arriving, ...[...this.holds].flat()]);
    const dropped = [...this.protections].filter(([hash]) => !needed.has(hash));
    for (const [hash] of dropped) {
      this.protections.delete(hash);
      this.unwritten.delete(hash);
    }
    for (const [, protection] of dropped) await (await protection)?.();
    // Freeing can wait for the next sweep, so its failure is no news for the user.
    await sweepAssets().catch(() => undefined);
  }

  /** Keeps these assets for as long as `work` runs, whatever becomes of the scene that they came from. */
  async holding<T>(hashes: readonly string[], work: () => Promise<T>): Promise<T> {
    this.holds.add(hashes);
    try {
      await this.use(hashes);
      return await work();
    } finally {
      this.holds.delete(hashes);
    }
  }

  /** Notes that a document in this tab uses these assets. */
  async use(hashes: readonly string[]): Promise<void> {
    for (const hash of hashes) {
      this.arriving.delete(hash);
      if (!this.protections.has(hash)) this.protections.set(hash, protect(hash));
    }
    for (const hash of hashes) await this.protections.get(hash);
  }

  areWritten(hashes: readonly string[]): boolean {
    return hashes.every((hash) => !this.unwritten.has(hash));
  }

  /** Runs `work` in one transaction with the writing of whichever of these assets the database lacks. */
  async commitWith<T>(hashes: readonly string[], work: (transaction: Transaction) => Promise<T>): Promise<T> {
    await this.use(hashes);
    const result = await transact('readwrite', async (transaction) => {
      const present = await Promise.all(hashes.map((hash) => transaction.has(keyOf(hash))));
      for (const hash of hashes.filter((_, index) => !present[index])) {
        const bytes = this.unwritten.get(hash);
        if (!bytes) throw new StorageError('missing-asset');
        transaction.set(keyOf(hash), toArrayBuffer(bytes));
      }
      return work(transaction);
    });
    for (const hash of hashes) this.unwritten.delete(hash);
    return result;
  }
}
