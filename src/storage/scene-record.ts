// How a scene is kept in the database: saved by name under scene/, or autosaved by a tab under draft/.
import { assetHashes } from '../scene/persistence/asset-hashes.ts';
import type { SceneDocument } from '../scene/document.ts';
import type { Transaction } from './database.ts';

/**
 * Everything outside `document` keeps its meaning in every version, so any version can list scenes and tell which
 * assets they need.
 */
export interface SceneRecord {
  /** Overrides the document's own, so that renaming need not understand the document. */
  readonly name: string;
  /** Milliseconds since 1970. */
  readonly savedAt: number;
  /** New at every write. A tab overwrites only a revision that it has seen. */
  readonly revision: string;
  readonly assets: readonly string[];
  readonly thumbnail?: ArrayBuffer;
  readonly document: unknown;
}

export interface DraftState {
  /** The library scene that the draft was opened from, as it was then. */
  readonly origin?: { readonly id: string; readonly revision: string };
  /** Whether the draft holds work that is not in the library. */
  readonly unsaved: boolean;
}

export type DraftRecord = SceneRecord & DraftState;

export const randomId = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36).padStart(7, '0')).join('');
export const isDraft = (id: string): boolean => id.startsWith('draft/');

/** The schema is loaded on first use, to keep it out of the page's first script. */
async function validated(json: unknown): Promise<SceneDocument> {
  const { parseDocument } = await import('../scene/persistence/schema.ts');
  return parseDocument(json);
}

/** Checks the document first, so that nothing is ever stored that would not load. */
export async function recordOf(document: SceneDocument): Promise<SceneRecord> {
  const checked = await validated(document);
  return {
    name: checked.name,
    savedAt: Date.now(),
    revision: randomId(),
    assets: assetHashes(checked),
    document: checked,
  };
}

export async function documentOf(record: SceneRecord): Promise<SceneDocument> {
  return { ...(await validated(record.document)), name: record.name };
}

export async function allRecords(transaction: Transaction): Promise<[string, SceneRecord & Partial<DraftState>][]> {
  return [...(await transaction.entries<SceneRecord>('scene')), ...(await transaction.entries<DraftRecord>('draft'))];
}
