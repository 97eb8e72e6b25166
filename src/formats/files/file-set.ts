// The files that an import may read, wherever they are kept. Paths are separated by forward slashes.
import { checkLimit } from '../reading/limits.ts';

export interface InputFile {
  readonly size: number;
  /** The whole file, or at least its first `length` bytes. */
  read(length?: number): Promise<Uint8Array>;
}

export interface FileSet {
  /** Undefined if there is no such file. A path may begin with `../`, but is never absolute and never a URL. */
  get(path: string): Promise<InputFile | undefined>;
  /** Where to look for a side file that is not at the exact path a model gives. */
  paths(): Promise<readonly string[]>;
  /**
   * Set when the files merely lie near the model and were not chosen by the user: only types a model needs are then
   * opened.
   */
  readonly onDisk?: boolean;
}

export type FileContent = Uint8Array | Blob | InputFile;

function inputFile(content: FileContent): InputFile {
  if (content instanceof Uint8Array) return { size: content.length, read: () => Promise.resolve(content) };
  if ('read' in content) return content;
  return { size: content.size, read: async (length) => new Uint8Array(await content.slice(0, length).arrayBuffer()) };
}

/** A set of files by path. A Blob (or File) is read only if the model needs it. */
export function fileSet(
  contents: Iterable<readonly [string, FileContent]> | Readonly<Record<string, FileContent>>,
): FileSet {
  const entries = Symbol.iterator in contents ? [...contents] : Object.entries(contents);
  const files = new Map(entries.map(([path, content]) => [normalizePath(path), inputFile(content)]));
  return {
    get: (path) => Promise.resolve(files.get(normalizePath(path))),
    paths: () => Promise.resolve([...files.keys()]),
  };
}

export function readWhole(file: InputFile): Promise<Uint8Array> {
  checkLimit('bytes in one file', file.size);
  return file.read();
}

/** Turns backslashes round, and takes out `.`, `folder/..` and any leading slash. */
export function normalizePath(path: string): string {
  const kept: string[] = [];
  for (const segment of path.split(/[\\/]/)) {
    if (segment === '..' && kept.length > 0 && kept.at(-1) !== '..') kept.pop();
    else if (segment !== '' && segment !== '.') kept.push(segment);
  }
  return kept.join('/');
}

export const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
/** With its closing slash, or empty. */
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);
export const stemOf = (path: string): string => nameOf(path).replace(/(?<=.)\.[^.]*$/, '');
export const extensionOf = (path: string): string =>
  nameOf(path)
    .slice(stemOf(path).length + 1)
    .toLowerCase();
