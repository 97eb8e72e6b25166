// The .raystep file: a ZIP archive of a scene document and every file that it uses. docs/scene-file.md defines it.
import { assetHashes, hashOf } from '../scene/asset-hashes.ts';
import type { ReadAsset } from '../scene/assets.ts';
import type { SceneDocument } from '../scene/document.ts';
import { DocumentError, parseDocument } from '../scene/schema.ts';
import { ArchiveWriter, hasRightChecksum, unpack } from './archive.ts';
import { SCENE_FILE_TYPE } from './scene-file-type.ts';

const DOCUMENT_PATH = 'scene.json';
const assetPath = (hash: string): string => `assets/${hash}`;

/** Unpacked, in bytes. What these allow fits a ZIP without its 64-bit extension. */
const MAX_DOCUMENT_SIZE = 256 * 2 ** 20;
const MAX_ASSETS_SIZE = 1.5 * 2 ** 30;
const MAX_ASSETS = 65_000;

export interface SceneFile {
  readonly document: SceneDocument;
  /** By hash. */
  readonly assets: ReadonlyMap<string, Uint8Array>;
}

const damaged = (what: string): DocumentError => new DocumentError(`The .raystep file is damaged: ${what}.`);

function checkSize(what: string, size: number, limit: number): void {
  const megabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;
  if (size > limit) throw new DocumentError(`${what} over ${megabytes(limit)}, the limit for a .raystep file (at least ${megabytes(size)}).`);
}

/** Unpacks the entries at `paths` and no others, refusing before it allocates more than `limit` bytes. */
function unpackWithin(bytes: Uint8Array, paths: ReadonlySet<string>, what: string, limit: number): Record<string, Uint8Array | undefined> {
  let total = 0;
  try {
    return unpack(bytes, (path, size) => {
      if (paths.has(path)) checkSize(what, (total += size), limit);
      return paths.has(path);
    });
  } catch (error) {
    throw error instanceof DocumentError ? error : damaged('it is not a complete ZIP archive');
  }
}

function readDocument(bytes: Uint8Array): SceneDocument {
  const text = unpackWithin(bytes, new Set([DOCUMENT_PATH]), 'The scene’s document is', MAX_DOCUMENT_SIZE)[DOCUMENT_PATH];
  if (!text) throw damaged(`it holds no ${DOCUMENT_PATH}`);
  if (!hasRightChecksum(bytes, DOCUMENT_PATH, text)) throw damaged(`${DOCUMENT_PATH} does not match its checksum`);
  let json: unknown;
  try {
    json = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(text));
  } catch (error) {
    throw damaged(`${DOCUMENT_PATH} is not JSON in UTF-8 (${(error as Error).message})`);
  }
  return parseDocument(json);
}

/** The name that the user knows an asset by. */
function nameOf(hash: string, { objects, environment: { source } }: SceneDocument): string {
  const files = objects.flatMap((object) => (object.kind === 'model' ? Object.entries(object.source.files) : []));
  return files.find(([, fileHash]) => fileHash === hash)?.[0] ?? (source.kind === 'image' ? source.name : hash);
}

/** Rejects with a DocumentError that names the cause. */
export async function readSceneFile(bytes: Uint8Array): Promise<SceneFile> {
  // The document comes first: a newer version may keep its assets some other way.
  const document = readDocument(bytes);
  const hashes = assetHashes(document);
  const entries = unpackWithin(bytes, new Set(hashes.map(assetPath)), 'The scene’s files are', MAX_ASSETS_SIZE);
  const assets = new Map<string, Uint8Array>();
  for (const hash of hashes) {
    const asset = entries[assetPath(hash)];
    if (!asset) throw damaged(`it lacks ${nameOf(hash, document)}`);
    if ((await hashOf(asset)) !== hash) throw damaged(`${nameOf(hash, document)} does not match its hash`);
    assets.set(hash, asset);
  }
  return { document, assets };
}

/** The same scene always gives the same bytes. Refuses a scene that readSceneFile would. */
export async function writeSceneFile(document: SceneDocument, readAsset: ReadAsset): Promise<Uint8Array<ArrayBuffer>> {
  const text = new TextEncoder().encode(`${JSON.stringify(parseDocument(document), undefined, 2)}\n`);
  checkSize('The scene’s document is', text.length, MAX_DOCUMENT_SIZE);
  const hashes = assetHashes(document);
  if (hashes.length > MAX_ASSETS) throw new DocumentError(`The scene uses ${hashes.length} files; the limit for a .raystep file is ${MAX_ASSETS}.`);

  const archive = new ArchiveWriter();
  await archive.add('mimetype', new TextEncoder().encode(SCENE_FILE_TYPE));
  await archive.add(DOCUMENT_PATH, text);
  let total = 0;
  for (const hash of hashes) {
    const asset = await readAsset(hash);
    checkSize('The scene’s files are', (total += asset.length), MAX_ASSETS_SIZE);
    await archive.add(assetPath(hash), asset);
  }
  return archive.finish();
}
