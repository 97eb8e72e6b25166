// The files on disk that a model may refer to.
import { open, readdir, readFile, realpath, stat } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import type { FileSet, InputFile } from '../../formats/index.ts';

/** Bounds on the search for a misplaced side file, since a model may lie at the top of a whole disk. */
const MAX_DEPTH = 6;
const MAX_ENTRIES = 50_000;

const folded = (name: string): string => name.normalize('NFC').toLowerCase();

async function readStart(path: string, length: number): Promise<Uint8Array> {
  const handle = await open(path);
  try {
    const { buffer, bytesRead } = await handle.read(new Uint8Array(length), 0, length, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

/** Not a Buffer, whose `slice` shares memory where a reader expects a copy. */
async function readAll(path: string): Promise<Uint8Array> {
  const { buffer, byteOffset, length } = await readFile(path);
  return new Uint8Array(buffer, byteOffset, length);
}

/** Undefined for a folder, and for a pipe or a device, which might never end. */
export async function diskFile(path: string): Promise<InputFile | undefined> {
  const stats = await stat(path);
  return stats.isFile()
    ? { size: stats.size, read: (length) => (length === undefined ? readAll(path) : readStart(path, length)) }
    : undefined;
}

/** Follows `path` from `folder` as Windows would, in any letter case. */
async function resolveLoosely(folder: string, path: string): Promise<string> {
  let resolved = folder;
  for (const segment of path.split('/')) {
    const names = segment === '..' ? [] : await readdir(resolved).catch((): string[] => []);
    resolved = join(
      resolved,
      names.includes(segment) ? segment : (names.find((name) => folded(name) === folded(segment)) ?? segment),
    );
  }
  return resolved;
}

/** A link named like a texture must not bring in a file of another type from elsewhere. */
async function keepsItsType(path: string, folder: string): Promise<boolean> {
  const target = await realpath(path);
  return folded(extname(target)) === folded(extname(path)) || target.startsWith((await realpath(folder)) + sep);
}

/** Downloads often keep the model in one folder and its textures in the next. */
async function textureFoldersBeside(folder: string): Promise<string[]> {
  const names = await readdir(join(folder, '..')).catch((): string[] => []);
  return names.filter((name) => /^(textures?|tex|maps|images|materials)$/i.test(name)).map((name) => `../${name}/`);
}

/**
 * Nearest first, in the same order on every machine. Hidden files are left out, and links to folders are not followed.
 */
async function listFiles(folder: string, alsoBeside: boolean): Promise<string[]> {
  const files: string[] = [];
  const queue = ['', ...(alsoBeside ? await textureFoldersBeside(folder) : [])].map((prefix) => ({ prefix, depth: 0 }));
  for (const { prefix, depth } of queue) {
    if (files.length + queue.length > MAX_ENTRIES) break;
    const entries = await readdir(join(folder, prefix), { withFileTypes: true }).catch(() => []);
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = prefix + entry.name;
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      if (entry.isDirectory() && depth < MAX_DEPTH) queue.push({ prefix: `${path}/`, depth: depth + 1 });
      else if (entry.isFile() || (entry.isSymbolicLink() && (await sideFile(folder, path)))) files.push(path);
    }
  }
  return files;
}

async function sideFile(folder: string, path: string): Promise<InputFile | undefined> {
  try {
    const resolved = await stat(join(folder, path)).then(
      () => join(folder, path),
      () => resolveLoosely(folder, path),
    );
    return (await keepsItsType(resolved, folder)) ? await diskFile(resolved) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Paths count from `folder`. `chosen` is the name of the file that the user gave, which is opened wherever it leads.
 */
export function diskFiles(folder: string, chosen?: string): FileSet {
  let listing: Promise<string[]> | undefined;
  return {
    onDisk: true,
    get: (path) => (path === chosen ? diskFile(join(folder, path)) : sideFile(folder, path)),
    paths: () => (listing ??= listFiles(folder, chosen !== undefined)),
  };
}
