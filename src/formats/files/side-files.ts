// Finds the file that a model means by a reference, however its author's system spelled the path.
import { extensionOf, folderOf, nameOf, normalizePath, stemOf, type FileSet } from './file-set.ts';
import { extensionsOf, type ModelFormat } from '../registry.ts';
import { otherReadings } from '../reading/text.ts';

/** The extensions that each kind of reference may have when it reaches the disk. */
export const SIDE_FILE_TYPES = {
  buffer: ['bin', 'glbin', 'glbuf'],
  materials: ['mtl'],
  profile: ['ies'],
  panorama: ['hdr', 'exr', 'png', 'jpg', 'jpeg', 'webp'],
  image: ['png', 'jpg', 'jpeg', 'jpe', 'jfif', 'webp', 'ktx2', 'tga', 'bmp', 'exr', 'tif', 'tiff', 'tx', 'dds', 'avif'],
};
/** A model format stands for further files of that format, such as the layers of a USD scene. */
export type SideFileKind = keyof typeof SIDE_FILE_TYPES | ModelFormat;

const isPlainKind = (kind: SideFileKind): kind is keyof typeof SIDE_FILE_TYPES => kind in SIDE_FILE_TYPES;
const typesOf = (kind: SideFileKind): readonly string[] =>
  isPlainKind(kind) ? SIDE_FILE_TYPES[kind] : extensionsOf(kind);

/** macOS stores accents apart from their letters, and Windows ignores case. */
const folded = (path: string): string => path.normalize('NFC').toLowerCase();

/** Such as `C:\`, `/home` or `https://`. Only the end of such a path can mean anything here. */
const isAbsolute = (reference: string): boolean => /^([a-z][a-z\d+.-]*:)?[\\/]/i.test(reference);

export function percentDecoded(reference: string): string {
  try {
    return decodeURIComponent(reference);
  } catch {
    return reference; // A bare % is then part of the name.
  }
}

function sharedStart(a: readonly string[], b: readonly string[]): number {
  const differing = a.findIndex((segment, i) => segment !== b[i]);
  return differing < 0 ? a.length : differing;
}

/** Of files with one name, the one whose folders end most like the wanted path's, and then begin most like them. */
function closest(candidates: readonly string[], wanted: string): string | undefined {
  const target = folded(wanted).split('/');
  const likeness = (path: string): number => {
    const segments = folded(path).split('/');
    return 1000 * sharedStart(segments.toReversed(), target.toReversed()) + sharedStart(segments, target);
  };
  return candidates.toSorted().toSorted((a, b) => likeness(b) - likeness(a))[0];
}

/** The path in `files` of what the file at `referrer` calls `reference`. */
export async function findSideFile(
  files: FileSet,
  referrer: string,
  reference: string,
  kind: SideFileKind,
): Promise<string | undefined> {
  const isOfKind = (path: string): boolean => typesOf(kind).includes(extensionOf(path));
  const isAllowed = (path: string): boolean => !files.onDisk || isOfKind(path);
  const spellings = new Set([percentDecoded(reference), reference, ...otherReadings(reference)]);
  const wanted = [...spellings].map((spelling) => normalizePath(folderOf(referrer) + spelling));

  for (const path of isAbsolute(percentDecoded(reference)) ? [] : wanted.filter(isAllowed)) {
    if (await files.get(path)) return path;
  }

  const paths = (await files.paths()).filter(isAllowed);
  const search = (pool: readonly string[], keyOf: (path: string) => string): string | undefined => {
    const keys = new Set(wanted.map((path) => folded(keyOf(path))));
    return closest(
      pool.filter((path) => keys.has(folded(keyOf(path)))),
      wanted[0],
    );
  };
  // Model sites convert textures, such as wood.tga to wood.png, and leave the model's references as they were.
  return search(paths, nameOf) ?? (kind === 'image' ? search(paths.filter(isOfKind), stemOf) : undefined);
}
