// The progress of long exports, kept so that they can resume after the tab is killed. Works in a worker.
import { transact } from './database.ts';

const LIFETIME = 14 * 24 * 60 * 60 * 1000;

export interface Checkpoint<Summary> {
  readonly key: string;
  readonly savedAt: number;
  readonly summary: Summary;
}

const partsOf = (key: string): string => `checkpoint-part/${encodeURIComponent(key)}`;

/** Replaces the summary and the given parts in one step. Other parts stay, so a finished tile need be written only once. */
export function writeCheckpoint(key: string, summary: unknown, parts: Readonly<Record<string, unknown>>): Promise<void> {
  return transact('readwrite', (transaction) => {
    transaction.set(`checkpoint/${key}`, { key, savedAt: Date.now(), summary } satisfies Checkpoint<unknown>);
    for (const [name, part] of Object.entries(parts)) transaction.set(`${partsOf(key)}/${name}`, part);
  });
}

/** Newest first, without reading any parts. */
export async function listCheckpoints<Summary>(): Promise<Checkpoint<Summary>[]> {
  const entries = await transact('readonly', (transaction) => transaction.entries<Checkpoint<Summary>>('checkpoint'));
  return entries.map(([, checkpoint]) => checkpoint).sort((a, b) => b.savedAt - a.savedAt);
}

/** By name; empty if there is no such checkpoint. */
export async function readCheckpointParts<Part>(key: string): Promise<Record<string, Part>> {
  const entries = await transact('readonly', (transaction) => transaction.entries<Part>(partsOf(key)));
  return Object.fromEntries(entries.map(([path, part]) => [path.slice(partsOf(key).length + 1), part]));
}

export function deleteCheckpoint(key: string): Promise<void> {
  return transact('readwrite', (transaction) => {
    transaction.delete(`checkpoint/${key}`);
    transaction.deleteUnder(partsOf(key));
  });
}

export async function sweepCheckpoints(): Promise<void> {
  for (const { key, savedAt } of await listCheckpoints()) if (Date.now() - savedAt > LIFETIME) await deleteCheckpoint(key);
}
