// The autosaved state of one scene. A lock tells other tabs that it is taken, and session storage remembers across
// reloads which one this tab was showing.
import type { AssetStore } from './asset-store.ts';
import { transact } from './database.ts';
import { acquire, HANDOVER_MS, heldLocks, type Release } from './locks.ts';
import { claimDraft, collectNotes, dropNote, leaveNote } from './notes.ts';
import { randomId, type DraftRecord } from './scene-record.ts';

const ID_KEY = 'raystep/draft';
const DAY = 24 * 60 * 60 * 1000;

const newDraftId = (): string => `draft/${randomId()}`;
const stored = (id: string): Promise<DraftRecord | undefined> =>
  transact('readonly', (transaction) => transaction.get<DraftRecord>(id));

/** Session storage throws when it is blocked or full; the tab then behaves as a new one. */
function withSession<T>(use: (session: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

const remember = (id: string): void => withSession((session) => session.setItem(ID_KEY, id));

async function draftsNewestFirst(): Promise<[string, DraftRecord][]> {
  await collectNotes();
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

interface Found {
  readonly draft: Draft;
  readonly record: DraftRecord;
}

async function take(id: string, release: Release | undefined): Promise<Found | undefined> {
  const record = await stored(id);
  if (record) return { draft: new Draft(id, record.revision, release), record };
  await release?.();
  return undefined;
}

/** The one that this tab was showing or, in a new tab, the newest that no tab has. */
export async function findDraft(): Promise<Found | undefined> {
  const remembered = withSession((session) => session.getItem(ID_KEY));
  // A duplicated tab remembers its original's draft but cannot claim it, so it goes on from a copy.
  if (remembered) return take(remembered, await claimDraft(remembered, { signal: AbortSignal.timeout(HANDOVER_MS) }));
  for (const [id] of await draftsNewestFirst()) {
    const release = await claimDraft(id, { ifAvailable: true });
    if (release) return take(id, release);
  }
  return undefined;
}

export class Draft {
  private id: string;
  /** The one revision that this tab may overwrite. */
  private revision: string | undefined;
  private release: Release | undefined;
  private noteId: string | undefined;

  constructor(id = newDraftId(), revision?: string, release?: Release) {
    this.id = id;
    this.revision = revision;
    this.release = release;
  }

  /** A note takes the place of what is stored, so it must never be the older of the two. */
  get hasNote(): boolean {
    return this.noteId !== undefined;
  }

  /** Makes it the one that a reload brings back. */
  show(): void {
    remember(this.noteId ?? this.id);
  }

  /** Returns whether the record is now safe, though the page should go at once. */
  leaveNote(record: DraftRecord): boolean {
    const isOwn = this.release !== undefined || this.revision === undefined;
    this.dropNote();
    this.noteId = isOwn ? this.id : newDraftId();
    return leaveNote(this.noteId, record);
  }

  dropNote(): void {
    if (this.noteId) dropNote(this.noteId);
    this.noteId = undefined;
  }

  /** If another tab has taken or changed the draft, this one goes on in a copy. */
  async write(record: DraftRecord, assets: AssetStore): Promise<void> {
    const written =
      (await this.claim()) &&
      (await assets.commitWith(record.assets, async (transaction) => {
        const previous = await transaction.get<DraftRecord>(this.id);
        if (previous && previous.revision !== this.revision) return false;
        transaction.set(this.id, record);
        return true;
      }));
    if (written) {
      this.revision = record.revision;
      return;
    }
    await this.letGo();
    [this.id, this.revision] = [newDraftId(), undefined];
    await this.write(record, assets);
  }

  /** Unsaved work in it is then listed in the library. A later write takes it back. */
  async letGo(): Promise<void> {
    const { release } = this;
    this.release = undefined;
    await release?.();
  }

  async discard(): Promise<void> {
    this.dropNote();
    if (this.revision !== undefined && (await this.claim()))
      await transact('readwrite', async (transaction) => {
        if ((await transaction.get<DraftRecord>(this.id))?.revision === this.revision) transaction.delete(this.id);
      });
    await this.letGo();
  }

  private async claim(): Promise<boolean> {
    // A draft that was never written has no note but this tab's own, which is not to be taken in.
    const lock = this.revision === undefined ? acquire : claimDraft;
    this.release ??= await lock(this.id, { ifAvailable: true });
    return this.release !== undefined || !(await heldLocks())(this.id);
  }
}
