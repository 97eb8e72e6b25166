// The .raystep file: a ZIP archive of a scene document and every file that it uses. docs/scene-file.md defines it.
import { InputError } from '../formats/errors.ts';
import type { InputFile } from '../formats/files/file-set.ts';
import { checkLimit } from '../formats/reading/limits.ts';
import { openZip } from '../formats/files/zip.ts';
import { assetHashes, hashOf, imageFiles } from '../scene/persistence/asset-hashes.ts';
import type { ReadAsset } from '../scene/persistence/assets.ts';
import type { SceneDocument } from '../scene/document.ts';
import { parseDocument } from '../scene/persistence/schema.ts';
import { ArchiveWriter } from './archive-writer.ts';
import { SCENE_FILE_TYPE } from './scene-file-type.ts';

const DOCUMENT_PATH = 'scene.json';
const assetPath = (hash: string): string => `assets/${hash}`;

export interface SceneFile {
  readonly document: SceneDocument;
  /** By hash. */
  readonly assets: ReadonlyMap<string, Uint8Array>;
}

const damaged = (what: string): InputError => new InputError(`The .raystep file is damaged: ${what}.`);

async function readJson(file: InputFile | undefined): Promise<unknown> {
  if (!file) throw damaged(`it holds no ${DOCUMENT_PATH}`);
  checkLimit('bytes of JSON', file.size);
  const text = await file.read();
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(text));
  } catch (error) {
    throw damaged(`${DOCUMENT_PATH} is not JSON in UTF-8 (${(error as Error).message})`);
  }
}

/** The name that the user knows an asset by. */
function nameOf(hash: string, document: SceneDocument): string {
  const {
    objects,
    environment: { source },
  } = document;
  const image = imageFiles(document).find((file) => file.hash === hash);
  if (image) return image.name;
  const files = objects.flatMap((object) => (object.kind === 'model' ? Object.entries(object.source.files) : []));
  return files.find(([, fileHash]) => fileHash === hash)?.[0] ?? (source.kind === 'image' ? source.name : hash);
}

/** Rejects with an InputError or a DocumentError that names the cause. */
export async function readSceneFile(bytes: Uint8Array): Promise<SceneFile> {
  const archive = await openZip(bytes);
  const document = parseDocument(await readJson(archive.get(DOCUMENT_PATH)));
  const assets = new Map<string, Uint8Array>();
  for (const hash of assetHashes(document)) {
    const asset = await archive.get(assetPath(hash))?.read();
    if (!asset) throw damaged(`it lacks ${nameOf(hash, document)}`);
    if ((await hashOf(asset)) !== hash) throw damaged(`${nameOf(hash, document)} does not match its hash`);
    assets.set(hash, asset);
  }
  return { document, assets };
}

/** The same scene always gives the same bytes. Refuses a scene that readSceneFile would. */
export async function writeSceneFile(document: SceneDocument, readAsset: ReadAsset): Promise<Uint8Array<ArrayBuffer>> {
  const text = new TextEncoder().encode(`${JSON.stringify(parseDocument(document), undefined, 2)}\n`);
  checkLimit('bytes of JSON', text.length);
  const archive = new ArchiveWriter();
  await archive.add('mimetype', new TextEncoder().encode(SCENE_FILE_TYPE));
  await archive.add(DOCUMENT_PATH, text);
  for (const hash of assetHashes(document)) await archive.add(assetPath(hash), await readAsset(hash));
  return archive.finish();
}
