// Which draft is this tab's. Session storage remembers it across reloads, and a lock tells other tabs that it is taken.
import { assetHashes } from '../scene/persistence/asset-hashes.ts';
import type { SceneDocument } from '../scene/document.ts';
import type { AssetStore } from './asset-store.ts';
import { transact } from './database.ts';
import { acquire, heldLocks, type Release } from './locks.ts';
import { randomId, type DraftRecord, type DraftState } from './scene-record.ts';

const ID_KEY = 'raystep/draft';
const NOTE_KEY = 'raystep/last-change';
const DAY = 24 * 60 * 60 * 1000;

/** How long a reloaded page waits for its former self to let go, in milliseconds. */
const HANDOVER = 500;

/** Session storage throws when it is blocked or full; the tab then behaves as a new one. */
function withSession<T>(use: (session: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

async function draftsNewestFirst(): Promise<[string, DraftRecord][]> {
  const drafts = await transact('readonly', (transaction) => transaction.entries<DraftRecord>('draft'));
  return drafts.sort(([, a], [, b]) => b.savedAt - a.savedAt);
}

/** Deletes old drafts of closed tabs that hold no unsaved work. The newest stays, for the next tab to start with. */
export async function sweepDrafts(): Promise<void> {
  const inUse = await heldLocks();
  const stale = (await draftsNewestFirst())
    .slice(1)
    .filter(([id, { unsaved, savedAt }]) => !unsaved && !inUse(id) && Date.now() - savedAt > DAY);
  if (stale.length === 0) return;
  await transact('readwrite', async (transaction) => {
    for (const [id, { revision }] of stale)
      if ((await transaction.get<DraftRecord>(id))?.revision === revision) transaction.delete(id);
  });
}

export class TabDraft {
  private id: string | undefined;
  private release: Release | undefined;
  /** The one revision that this tab may overwrite. */
  private revision: string | undefined;

  async find(): Promise<DraftRecord | undefined> {
    const remembered = withSession((session) => session.getItem(ID_KEY));
    if (remembered) return this.findAgain(remembered);
    for (const [id] of await draftsNewestFirst()) {
      if (await this.claim(id, { ifAvailable: true }))
        return transact('readonly', (transaction) => transaction.get<DraftRecord>(id));
    }
    await this.startAfresh();
    return undefined;
  }

  continueFrom(record: DraftRecord): void {
    this.revision = record.revision;
  }

  /** A page that is going away cannot wait for the database, but session storage is written at once. */
  leaveNote(document: SceneDocument, state: DraftState): void {
    const note = { ...state, name: document.name, savedAt: Date.now(), assets: assetHashes(document), document };
    withSession((session) => session.setItem(NOTE_KEY, JSON.stringify(note)));
  }

  async write(record: DraftRecord, assets: AssetStore): Promise<void> {
    const note = withSession((session) => session.getItem(NOTE_KEY));
    const id = this.id ?? (await this.startAfresh());
    const written = await assets.commitWith(record.assets, async (transaction) => {
      const previous = await transaction.get<DraftRecord>(id);
      if (previous && previous.revision !== this.revision) return false;
      transaction.set(id, record);
      return true;
    });
    if (!written) {
      await this.startAfresh();
      return this.write(record, assets);
    }
    this.revision = record.revision;
    withSession((session) => session.getItem(NOTE_KEY) === note && session.removeItem(NOTE_KEY));
  }

  /** A duplicated tab remembers its original's draft but cannot claim it, so it goes on from a copy. */
  private async findAgain(id: string): Promise<DraftRecord | undefined> {
    if (!(await this.claim(id, { signal: AbortSignal.timeout(HANDOVER) })) && (await heldLocks())(id))
      this.id = undefined;
    else this.id = id;
    const stored = await transact('readonly', (transaction) => transaction.get<DraftRecord>(id));
    const note = withSession(
      (session) => JSON.parse(session.getItem(NOTE_KEY) ?? 'null') as Omit<DraftRecord, 'revision'> | null,
    );
    return note ? { ...note, revision: stored?.revision ?? '' } : stored;
  }

  private async claim(id: string, options: LockOptions): Promise<boolean> {
    const release = await acquire(id, options);
    if (release) await this.switchTo(id, release);
    return release !== undefined;
  }

  private async startAfresh(): Promise<string> {
    const id = `draft/${randomId()}`;
    await this.switchTo(id, await acquire(id, {}));
    return id;
  }

  private async switchTo(id: string, release: Release | undefined): Promise<void> {
    await this.release?.();
    [this.id, this.release] = [id, release];
    withSession((session) => session.setItem(ID_KEY, id));
  }
}
