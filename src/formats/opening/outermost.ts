// A USD scene or a STEP assembly can be many files of one format. This finds those among them that no other refers to.
import { ascii, startsWith } from '../reading/bytes.ts';
import { folderOf, nameOf, normalizePath, readWhole, type InputFile } from '../files/file-set.ts';
import { decodeText } from '../reading/text.ts';
import { crateTokens } from '../usd/crate-layer.ts';

/** Files that gather others are small, and a large one is not worth reading twice. */
const LARGEST_READ = 50_000_000;
const REFERENCE =
  /@([^@\n]+\.usd[acz]?)@|DOCUMENT_FILE\s*\(\s*'([^']+)'|EXTERNAL_IDENTIFICATION_ASSIGNMENT\s*\(\s*'([^']+)'/gi;

async function referencesIn(file: InputFile): Promise<string[]> {
  const bytes = file.size > LARGEST_READ ? new Uint8Array() : await readWhole(file);
  if (startsWith(bytes, 'PXR-USDC')) return crateTokens(bytes).filter((token) => /\.usd[acz]?$/i.test(token));
  return ascii(bytes, 0, 2) === 'PK'
    ? []
    : Array.from(decodeText(bytes).matchAll(REFERENCE), (match) => match.slice(1).join(''));
}

/** Those that bring in the most others come first, and otherwise the order stays. */
export async function outermost(files: ReadonlyMap<string, InputFile>): Promise<string[]> {
  const shortName = (path: string): string => nameOf(normalizePath(path)).toLowerCase();
  const byName = new Map([...files.keys()].map((path) => [shortName(path), path]));
  const uses = new Map<string, string[]>();
  for (const [path, file] of files) {
    // A damaged file is reported when it is opened.
    const references = await referencesIn(file).catch((): string[] => []);
    const found = references.map(
      (reference) =>
        [normalizePath(folderOf(path) + reference)].find((exact) => files.has(exact)) ??
        byName.get(shortName(reference)),
    );
    uses.set(
      path,
      found.filter((other) => other !== undefined).filter((other) => other !== path),
    );
  }

  const reachOf = (path: string): number => {
    const reached = new Set([path]);
    for (const each of reached) for (const other of uses.get(each) ?? []) reached.add(other);
    return reached.size;
  };
  const used = new Set([...uses.values()].flat());
  const roots = [...files.keys()].filter((path) => !used.has(path)).map((path) => ({ path, reach: reachOf(path) }));
  return roots.length > 0 ? roots.sort((a, b) => b.reach - a.reach).map(({ path }) => path) : [...files.keys()];
}
