// How a scene is kept in the database: saved by name under scene/, autosaved under draft/, or deleted under bin/.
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
  /** New whenever the document is written. A tab overwrites only the revision that its scene came from. */
  readonly revision: string;
  readonly assets: readonly string[];
  readonly thumbnail?: ArrayBuffer;
  readonly document: unknown;
}

/** A library scene, as it was when it was opened or last saved. */
export interface Origin {
  readonly id: string;
  readonly revision: string;
  /** Drafts of versions 1 and 2 lack it. */
  readonly name?: string;
}

export interface DraftState {
  readonly origin?: Origin;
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

export function uncheckedRecordOf(document: SceneDocument): SceneRecord {
  return { name: document.name, savedAt: Date.now(), revision: randomId(), assets: assetHashes(document), document };
}

/** Checks the document first, so that nothing is ever stored that would not load. */
export const recordOf = async (document: SceneDocument): Promise<SceneRecord> =>
  uncheckedRecordOf(await validated(document));

/** In versions 1 and 2 a draft could come from another draft, which is no library scene. */
export const originOf = ({ origin }: Partial<DraftState>): Origin | undefined =>
  origin && !isDraft(origin.id) ? origin : undefined;

export async function documentOf(record: SceneRecord): Promise<SceneDocument> {
  return { ...(await validated(record.document)), name: record.name };
}

export async function allRecords(transaction: Transaction): Promise<[string, SceneRecord & Partial<DraftState>][]> {
  return [...(await transaction.entries<SceneRecord>('scene')), ...(await transaction.entries<DraftRecord>('draft'))];
}
