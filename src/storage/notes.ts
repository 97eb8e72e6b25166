// A page that is going away cannot wait for the database. It leaves its last change in local storage, which is written
// at once, and whichever tab next claims the draft moves the change into the database.
import { transact } from './database.ts';
import { acquire, type Release } from './locks.ts';
import type { DraftRecord } from './scene-record.ts';

const PREFIX = 'raystep/last-change/';

/** Local storage throws when it is blocked or full. */
function withNotes<T>(use: (notes: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Returns whether it could be written. */
export const leaveNote = (id: string, record: DraftRecord): boolean =>
  withNotes((notes) => (notes.setItem(PREFIX + id, JSON.stringify(record)), true)) ?? false;

export const dropNote = (id: string): void => withNotes((notes) => notes.removeItem(PREFIX + id));

/** Takes a draft's lock, and brings the draft up to date. Undefined if another tab has it. */
export async function claimDraft(id: string, options: LockOptions): Promise<Release | undefined> {
  const release = await acquire(id, options);
  const note = release && withNotes((notes) => JSON.parse(notes.getItem(PREFIX + id) ?? 'null') as DraftRecord | null);
  if (!note) return release;
  try {
    await transact('readwrite', (transaction) => transaction.set(id, note));
  } catch (error) {
    await release();
    throw error;
  }
  dropNote(id);
  return release;
}

/** Takes in the notes of all closed tabs. One that storage has no room for waits. */
export async function collectNotes(): Promise<void> {
  const keys = withNotes((notes) => Object.keys(notes).filter((key) => key.startsWith(PREFIX))) ?? [];
  for (const key of keys) {
    const release = await claimDraft(key.slice(PREFIX.length), { ifAvailable: true }).catch(() => undefined);
    await release?.();
  }
}
