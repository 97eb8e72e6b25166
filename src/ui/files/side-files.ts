// Tells whether files that the user brings are ones that a model lacks, and puts them among its own.
import { extensionOf, fileSet, folderOf, nameOf, normalizePath, stemOf } from '../../formats/files/file-set.ts';
import { findSideFile, SIDE_FILE_TYPES } from '../../formats/files/side-files.ts';
import { formatByExtension, isModelFormat } from '../../formats/opening/detect.ts';
import type { DroppedFile } from '../../render/live/types.ts';
import { hashOf } from '../../scene/persistence/asset-hashes.ts';

/** A file that is read only if it is wanted. */
export interface Listed {
  readonly path: string;
  readonly content: () => Promise<Blob>;
}

/** A model's files, and what is amiss with them. */
export interface Holdings {
  readonly entry: Listed;
  readonly sideFiles: readonly Listed[];
  /** Names that it asks for. */
  readonly missing: readonly string[];
  /** Whether one of its side files may be damaged. */
  readonly doubts: (path: string) => boolean;
}

export const isModel = ({ path }: Pick<Listed, 'path'>): boolean => isModelFormat(formatByExtension(path));

/** With each ZIP archive turned into a folder of its name. A damaged one stays, for the reader to explain. */
export async function listFiles(files: readonly DroppedFile[]): Promise<Listed[]> {
  const lists = files.map(async ({ path, file }): Promise<Listed[]> => {
    const whole = [{ path: normalizePath(path), content: () => Promise.resolve(file) }];
    if (extensionOf(path) !== 'zip') return whole;
    const { openZip } = await import('../../formats/files/zip.ts');
    const contents = await openZip(new Uint8Array(await file.arrayBuffer())).catch(() => undefined);
    if (!contents) return whole;
    return [...contents].map(([name, inner]) => ({
      path: `${whole[0].path}/${name}`,
      content: async () => new Blob([(await inner.read()) as BlobPart]),
    }));
  });
  return (await Promise.all(lists)).flat().filter(({ path }) => !nameOf(path).startsWith('._'));
}

/** As the readers would find it. With `convertible`, an image may be of another format than its name says. */
function finderIn(given: readonly Listed[]): (name: string, convertible: boolean) => Promise<Listed | undefined> {
  const set = fileSet(given.map(({ path }) => [path, new Uint8Array()] as const));
  return async (name, convertible) => {
    const { buffer, materials } = SIDE_FILE_TYPES;
    const isImage = ![...buffer, ...materials].includes(extensionOf(name)) && !isModel({ path: name });
    const found = await findSideFile(set, '', name, convertible && isImage ? 'image' : 'buffer');
    return given.find(({ path }) => path === found);
  };
}

const digest = async (file: Listed): Promise<string> =>
  hashOf(new Uint8Array(await (await file.content()).arrayBuffer()));

export interface Answer {
  /** Those of the given files that were asked for, or that replace one. */
  readonly used: readonly Listed[];
  /** All that the model is then read from. */
  readonly files: () => Promise<DroppedFile[]>;
}

export interface Terms {
  /** Whether a sound file may be replaced by one of its name, and not only what is missing or in doubt. */
  readonly replacesSound: boolean;
  /** Whether the model itself may come along again, as it does in its whole folder. */
  readonly takesEntry: boolean;
}

/** Undefined if the files are not for this model. Another model among them is one to open, whatever comes with it. */
export async function answerFor(own: Holdings, given: readonly Listed[], terms: Terms): Promise<Answer | undefined> {
  const find = finderIn(given);
  const used = (await Promise.all(own.missing.map((name) => find(name, true)))).filter((file) => file !== undefined);
  const replaced = new Map<Listed, Listed>();
  for (const old of own.sideFiles) {
    const isInDoubt = own.doubts(old.path);
    const fresh = (isInDoubt || terms.replacesSound) && (await find(old.path, isInDoubt));
    // A model under the name of one that it has is the user's next choice, unless its own is damaged.
    if (fresh && (isInDoubt || !isModel(fresh))) replaced.set(old, fresh);
  }
  used.push(...replaced.values());
  if (used.length === 0) return undefined;

  const namesake = await find(own.entry.path, false);
  if (namesake && !(terms.takesEntry && (await digest(namesake)) === (await digest(own.entry)))) return undefined;
  if (!namesake && given.some(isModel) && !used.some(isModel)) return undefined;

  const folder = folderOf(own.entry.path);
  const kept = own.sideFiles.map((old) => {
    const fresh = replaced.get(old);
    return fresh ? { ...fresh, path: folderOf(old.path) + sameStem(old.path, fresh.path) } : old;
  });
  const taken = new Set([own.entry, ...kept].map(({ path }) => path));
  const added = given
    .filter((file) => file !== namesake && ![...replaced.values()].includes(file))
    .map((file) => ({ ...file, path: folder + file.path }))
    .filter(({ path }) => !taken.has(path));
  const files = (): Promise<DroppedFile[]> =>
    Promise.all(
      [own.entry, ...kept, ...added].map(async (file) => ({
        path: file.path,
        file: await file.content(),
        isEntry: file === own.entry,
      })),
    );
  return { used, files };
}

/** The old name, with the new file's extension if that is another. */
const sameStem = (old: string, fresh: string): string =>
  extensionOf(old) === extensionOf(fresh) ? nameOf(old) : `${stemOf(old)}.${extensionOf(fresh)}`;
