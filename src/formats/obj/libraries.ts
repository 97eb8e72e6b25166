// Finds an OBJ's material libraries, and in them the materials that its faces use.
import { naming, quoted } from '../errors.ts';
import { nameOf, stemOf } from '../files/file-set.ts';
import { TextureLoader } from '../images/texture-loader.ts';
import type { Reading } from '../reading/reading.ts';
import { otherReadings } from '../reading/text.ts';
import type { SourceMaterial } from '../source/material.ts';
import { materialOf } from './materials.ts';
import { parseMtl, type MtlMaterial } from './mtl.ts';

/** One statement may name several files, and a name may hold spaces, so the line is cut after each ".mtl". */
const referencesIn = (statement: string): string[] =>
  statement
    .split(/(?<=\.mtl"?)\s+/i)
    .map((name) => name.replace(/^"|"$/g, ''))
    .filter(Boolean);

async function findLibraries(statements: readonly string[], reading: Reading): Promise<Set<string>> {
  const paths = new Set<string>();
  const lost: string[] = [];
  for (const reference of statements.flatMap(referencesIn)) {
    const path = (await reading.find(reference, 'materials')) ?? (await reading.find(`${reference}.mtl`, 'materials'));
    if (path === undefined) lost.push(reference);
    else paths.add(path);
  }
  // People rename a model and its library together, and the name inside the model stays behind.
  const namesake = paths.size === 0 ? await reading.find(`${stemOf(reading.entry)}.mtl`, 'materials') : undefined;
  if (namesake !== undefined) paths.add(namesake);
  for (const reference of lost.slice(namesake === undefined ? 0 : 1)) {
    reading.warn(`The material library ${reading.missing(reference)} is missing.`);
  }
  return paths;
}

/** By its exact name if possible; else whatever the letter case, spacing or code page. The last definition counts. */
function lookUp(name: string, library: readonly MtlMaterial[]): MtlMaterial | undefined {
  const spellings = (text: string): string[] =>
    [text, ...otherReadings(text)].map((each) =>
      each
        .normalize()
        .toLowerCase()
        .replace(/[\s_]+/g, '_'),
    );
  const exact = library.findLast((material) => material.name === name);
  if (exact) return exact;
  const wanted = spellings(name);
  return library.findLast(
    (material) => wanted.includes(spellings(material.name)[0]) || spellings(material.name).includes(wanted[0]),
  );
}

export async function loadMaterials(
  statements: readonly string[],
  names: readonly string[],
  reading: Reading,
): Promise<Map<string, SourceMaterial>> {
  const wanted = names.filter((name) => !/^(|none|\(null\))$/i.test(name));
  const materials = new Map<string, SourceMaterial>();
  if (statements.length === 0 && wanted.length === 0) return materials;

  let library: MtlMaterial[] = [];
  for (const path of await findLibraries(statements, reading)) {
    const bytes = (await reading.read(path)) ?? new Uint8Array();
    library = library.concat(await naming(nameOf(path), () => parseMtl(bytes, path, reading)));
  }
  const isLibraryLost = reading.missingFiles.size > 0;
  const loader = new TextureLoader(reading);
  for (const [i, name] of names.entries()) {
    await reading.progress('Reading textures', i / names.length);
    // With no `usemtl`, a library of one material can only mean that one.
    const found = names.length === 1 && name === '' && library.length === 1 ? library[0] : lookUp(name, library);
    if (found) materials.set(name, await materialOf(found, loader, reading));
    else if (wanted.includes(name) && !isLibraryLost)
      reading.warn(`The material ${quoted(name)} is not defined in any library.`);
  }
  return materials;
}
