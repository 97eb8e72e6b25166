// Collada 1.4 and 1.5, as a document with side files or as an archive.
import { startsWith } from '../reading/bytes.ts';
import { naming } from '../errors.ts';
import { nameOf } from '../files/file-set.ts';
import type { Reading } from '../reading/reading.ts';
import { openZip } from '../files/zip.ts';
import { SourceScene } from '../source/scene.ts';
import { archiveFolder, documentsIn } from './archives.ts';
import type { Folder } from './library.ts';
import { Scene } from './scene.ts';

async function readArchive(bytes: Uint8Array, reading: Reading): Promise<SourceScene> {
  const contents = await openZip(bytes);
  const folder = archiveFolder(contents, reading);
  const scene = new Scene(folder, reading);
  for (const { path, placement } of await documentsIn(contents, folder, reading)) {
    await naming(nameOf(path), () => scene.addDocument(path, undefined, placement));
  }
  return scene.finish();
}

export async function readCollada(bytes: Uint8Array, reading: Reading): Promise<SourceScene> {
  if (startsWith(bytes, 'PK')) return readArchive(bytes, reading);
  const folder: Folder = {
    find: (reference, kind, referrer) => reading.find(reference, kind, referrer),
    read: (path) => reading.read(path),
    lack: (what, reference) => reading.warn(`The ${what} ${reading.missing(reference)} is missing.`),
  };
  const scene = new Scene(folder, reading);
  await scene.addDocument(reading.entry, bytes);
  return scene.finish();
}
