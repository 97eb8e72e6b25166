// Exports that are under way, kept so that each can resume after its tab is killed. The tab that runs one holds its
// lock. A job's parts, which may be huge, are kept apart from its record.
import { toArrayBuffer, transact, type Transaction } from './database.ts';
import { randomId } from './scene-record.ts';

const LIFETIME = 14 * 24 * 60 * 60 * 1000;
/** Where versions 1 and 2 kept their one export. */
const OLD_KEYS = { record: 'checkpoint/summary', state: 'checkpoint/state' };

export interface ExportRecord<Job = unknown> {
  readonly savedAt: number;
  /** These are not freed while the record exists. */
  readonly assets: readonly string[];
  readonly job: Job;
  /** How many of its files are finished, and how many samples the next one's checkpoint has. */
  readonly done: number;
  readonly samples: number;
}

interface OldRecord<Summary> extends Pick<ExportRecord, 'savedAt' | 'assets'> {
  readonly summary: Summary & { readonly samples: number };
}

export const newExportId = (): string => `export/${randomId()}`;

const partKey = (id: string, part: number | 'checkpoint' | ''): string =>
  `${id.replace('export/', 'export-part/')}/${part}`;

export async function assetsOfExports(transaction: Transaction): Promise<string[]> {
  const records = (await transaction.entries<ExportRecord>('export')).map(([, record]) => record);
  const old = await transaction.get<OldRecord<unknown>>(OLD_KEYS.record);
  return [...records, old].flatMap((record) => record?.assets ?? []);
}

export function recordExport(transaction: Transaction, id: string, job: unknown, assets: readonly string[]): void {
  transaction.set(id, { savedAt: Date.now(), assets, job, done: 0, samples: 0 } satisfies ExportRecord);
}

export const loadExport = <Job>(id: string): Promise<ExportRecord<Job> | undefined> =>
  transact('readonly', (transaction) => transaction.get(id));

/** Running ones too. `jobOf` makes a job of what version 1 or 2 left. */
export async function listExports<Summary>(jobOf: (summary: Summary) => unknown): Promise<string[]> {
  return transact('readwrite', async (transaction) => {
    const old = await transaction.get<OldRecord<Summary>>(OLD_KEYS.record);
    if (old) {
      const [id, { summary, ...rest }] = [newExportId(), old];
      transaction.set(id, { ...rest, job: jobOf(summary), done: 0, samples: summary.samples } satisfies ExportRecord);
      transaction.set(partKey(id, 'checkpoint'), await transaction.get(OLD_KEYS.state));
      for (const key of Object.values(OLD_KEYS)) transaction.delete(key);
    }
    return transaction.keys('export');
  });
}

/** Nothing is written for an export that has no record, as nothing would ever delete it. */
function advance(id: string, change: Partial<ExportRecord>, write: (transaction: Transaction) => void): Promise<void> {
  return transact('readwrite', async (transaction) => {
    const record = await transaction.get<ExportRecord>(id);
    if (!record) return;
    transaction.set(id, { ...record, ...change, savedAt: Date.now() });
    write(transaction);
  });
}

/** Works in a worker, as does `loadCheckpoint`. */
export const saveCheckpoint = (id: string, samples: number, state: unknown): Promise<void> =>
  advance(id, { samples }, (transaction) => transaction.set(partKey(id, 'checkpoint'), state));

export const loadCheckpoint = <State>(id: string): Promise<State | undefined> =>
  transact('readonly', (transaction) => transaction.get(partKey(id, 'checkpoint')));

export const saveExportedFile = (id: string, index: number, bytes: Uint8Array): Promise<void> =>
  advance(id, { done: index + 1, samples: 0 }, (transaction) => {
    transaction.set(partKey(id, index), toArrayBuffer(bytes));
    transaction.delete(partKey(id, 'checkpoint'));
  });

export async function loadExportedFile(id: string, index: number): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const stored = await transact('readonly', (transaction) => transaction.get<ArrayBuffer>(partKey(id, index)));
  return stored && new Uint8Array(stored);
}

export function removeExport(id: string): Promise<void> {
  return transact('readwrite', async (transaction) => {
    transaction.delete(id);
    for (const key of await transaction.keys('export-part'))
      if (key.startsWith(partKey(id, ''))) transaction.delete(key);
  });
}

export async function sweepExports(): Promise<void> {
  for (const [id, { savedAt }] of await transact('readonly', (transaction) =>
    transaction.entries<ExportRecord>('export'),
  ))
    if (Date.now() - savedAt > LIFETIME) await removeExport(id);
}
