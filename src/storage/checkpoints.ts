// The progress of the latest long export, kept so that it can resume after its tab is killed. Works in a worker.
import { assetHashes } from '../scene/persistence/asset-hashes.ts';
import type { SceneDocument } from '../scene/document.ts';
import { transact, type Transaction } from './database.ts';

const SUMMARY_KEY = 'checkpoint/summary';
const STATE_KEY = 'checkpoint/state';
const LIFETIME = 14 * 24 * 60 * 60 * 1000;

export interface CheckpointSummary {
  readonly document: SceneDocument;
}

export interface CheckpointRecord<Summary = CheckpointSummary> {
  readonly savedAt: number;
  /** These are not freed while the checkpoint exists. */
  readonly assets: readonly string[];
  readonly summary: Summary;
}

/** Replaces both in one step. The summary is kept apart so that it can be read without the state, which may be huge. */
export function saveCheckpoint<Summary extends CheckpointSummary>(summary: Summary, state: unknown): Promise<void> {
  return transact('readwrite', (transaction) => {
    transaction.set(SUMMARY_KEY, {
      savedAt: Date.now(),
      assets: assetHashes(summary.document),
      summary,
    } satisfies CheckpointRecord);
    transaction.set(STATE_KEY, state);
  });
}

export function checkpointRecord<Summary>(transaction: Transaction): Promise<CheckpointRecord<Summary> | undefined> {
  return transaction.get(SUMMARY_KEY);
}

export async function loadCheckpointSummary<Summary extends CheckpointSummary>(): Promise<Summary | undefined> {
  return (await transact('readonly', checkpointRecord<Summary>))?.summary;
}

export function loadCheckpointState<State>(): Promise<State | undefined> {
  return transact('readonly', (transaction) => transaction.get<State>(STATE_KEY));
}

export function clearCheckpoint(): Promise<void> {
  return transact('readwrite', (transaction) => {
    transaction.delete(SUMMARY_KEY);
    transaction.delete(STATE_KEY);
  });
}

export async function sweepCheckpoint(): Promise<void> {
  const record = await transact('readonly', checkpointRecord);
  if (record && Date.now() - record.savedAt > LIFETIME) await clearCheckpoint();
}
