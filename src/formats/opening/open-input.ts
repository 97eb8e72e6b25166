// Works out what the user means by the files they picked or dropped: which is the model or panorama to open.
import {
  archiveFormat,
  detectFormat,
  formatByExtension,
  HEAD_LENGTH,
  isModelFormat,
  isPanoramaFormat,
  PANORAMA_FORMATS,
  type Format,
} from './detect.ts';
import { InputError, named } from '../errors.ts';
import { fileSet, nameOf, readWhole, type FileSet, type InputFile } from '../files/file-set.ts';
import { exportAdvice } from './foreign-formats.ts';
import { FORMAT_NAMES, FORMATS, MODEL_FORMATS } from '../registry.ts';

export interface Input {
  readonly kind: 'model' | 'panorama';
  /** The given files, with each ZIP archive turned into a folder of its name. */
  readonly files: FileSet;
  readonly entry: string;
  /** Further models, and HDR panoramas, that came along. */
  readonly otherModels: readonly string[];
  readonly panoramas: readonly string[];
}

interface Found {
  readonly path: string;
  readonly file: InputFile;
  readonly format: Format | undefined;
}

const MOST_NESTED_ARCHIVES = 3;
const PREFERENCE: readonly (Format | undefined)[] = [...MODEL_FORMATS, ...PANORAMA_FORMATS];

/** macOS adds a look-alike of every file to the archives it makes. */
const isLitter = (path: string): boolean => /(^|\/)(__MACOSX\/|\._)/.test(path);
const depthOf = (path: string): number => path.split('/').length;

/**
 * Downloads often hold one model in several formats, so the richest comes first; then the least buried, then the
 * largest.
 */
function byPreference(a: Found, b: Found): number {
  const rankOf = ({ path, format }: Found): number =>
    PREFERENCE.indexOf(format) + (formatByExtension(path) ? 0 : PREFERENCE.length);
  return rankOf(a) - rankOf(b) || depthOf(a.path) - depthOf(b.path) || b.file.size - a.file.size;
}

/** Lists a file, or what is in it if it is an archive. Among many files, images are taken at their extension's word. */
async function survey(path: string, file: InputFile, alone: boolean, nesting = 0): Promise<Found[]> {
  const claimed = formatByExtension(path);
  const isTrusted = !alone && claimed !== undefined && claimed !== 'zip' && !isModelFormat(claimed);
  const format = isTrusted ? claimed : detectFormat(path, await file.read(HEAD_LENGTH), file.size);
  // Some programs' own files are ZIP archives, and the preview in one is not what the user means.
  if (exportAdvice(path) && !isModelFormat(format)) return [{ path, file, format: undefined }];
  if (format !== 'zip' || nesting === MOST_NESTED_ARCHIVES) return [{ path, file, format }];

  const { openZip } = await import('../files/zip.ts');
  const contents = await openZip(await readWhole(file));
  const packaged = archiveFormat(path, [...contents.keys()]);
  if (packaged) return [{ path, file, format: packaged }];
  const found: Found[] = [];
  for (const [name, inner] of contents) {
    if (!isLitter(name)) found.push(...(await survey(`${path}/${name}`, inner, false, nesting + 1)));
  }
  return found;
}

/** Leaves out the files that are only parts of the model that comes first, or of others in its format. */
async function wholeModels(models: readonly Found[]): Promise<string[]> {
  const format = models.at(0)?.format;
  const alike = models.filter((model) => model.format === format);
  if (alike.length < 2 || !isModelFormat(format) || !FORMATS[format].nests) return models.map(({ path }) => path);
  const { outermost } = await import('./outermost.ts');
  return [
    ...(await outermost(new Map(alike.map(({ path, file }) => [path, file])))),
    ...models.filter((model) => model.format !== format).map(({ path }) => path),
  ];
}

function nothingToOpen(found: readonly Found[], given: readonly string[]): InputError {
  const foreign = found.find(({ path }) => exportAdvice(path));
  if (foreign)
    return new InputError(`${nameOf(foreign.path)}: this format cannot be opened; ${exportAdvice(foreign.path)}`);
  const subject =
    given.length === 1 ? `${nameOf(given[0])}: this is not, and does not hold,` : 'None of these files is';
  return new InputError(`${subject} a model (${FORMAT_NAMES}) or one panorama (HDR, EXR, PNG, JPEG, WebP)`);
}

/** Looks among all the files, or only at `chosen` when the user named one. */
export async function openInput(given: FileSet, chosen?: string): Promise<Input> {
  const paths = chosen === undefined ? (await given.paths()).filter((path) => !isLitter(path)) : [chosen];
  const found: Found[] = [];
  const faults: unknown[] = [];
  for (const path of paths) {
    const file = await given.get(path);
    if (!file) throw new InputError(`${path}: there is no such file`);
    // A damaged archive that happens to lie in the folder matters only if nothing else opens.
    await survey(path, file, paths.length === 1).then(
      (files) => found.push(...files),
      (error) => faults.push(named(nameOf(path), error)),
    );
  }

  found.sort(byPreference);
  const pathsOf = (test: (format: Format | undefined) => boolean): string[] =>
    found.filter(({ format }) => test(format)).map(({ path }) => path);
  const [model, ...otherModels] = await wholeModels(found.filter(({ format }) => isModelFormat(format)));
  const panoramas = pathsOf((format) => format === 'hdr' || format === 'exr');
  const files = found.every(({ path }) => paths.includes(path))
    ? given
    : fileSet(found.map(({ path, file }) => [path, file]));
  if (model !== undefined) return { kind: 'model', files, entry: model, otherModels, panoramas };

  // Ordinary images that come in numbers, or beside a model we cannot read, are textures.
  const entry = panoramas.shift() ?? (found.length === 1 ? pathsOf(isPanoramaFormat).at(0) : undefined);
  if (entry === undefined) throw faults[0] ?? nothingToOpen(found, paths);
  return { kind: 'panorama', files, entry, otherModels, panoramas };
}
