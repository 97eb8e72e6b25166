// What the right-hand side of --material names: a material of the library, a colour, an image, or a set of maps.
import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { InputError, quoted } from '../../formats/errors.ts';
import type { InputFile } from '../../formats/files/file-set.ts';
import { roleOfMap } from '../../formats/images/map-names.ts';
import { readMaterial, type ReadMaterial } from '../../formats/images/map-sets.ts';
import { DEFAULT_FACTORS } from '../../scene/material.ts';
import { LIBRARY, libraryMaterial, searchMaterials } from '../../scene/materials/library.ts';
import { materialOfBall } from '../../scene/materials/material-ball.ts';
import { diskFile, diskFiles } from '../files/disk-files.ts';
import { openPath } from '../opening/open-path.ts';
import { COLOR } from '../options/value-kinds.ts';

export async function fileAt(path: string): Promise<[string, InputFile]> {
  const file = existsSync(path) ? await diskFile(path) : undefined;
  if (!file) throw new InputError(`${path}: there is no such file`);
  return [basename(path), file];
}

async function readFrom(path: string, displaces: boolean): Promise<ReadMaterial> {
  if (path.toLowerCase().endsWith('.raystep')) {
    const opened = await openPath(path);
    const material = opened.kind === 'scene' && materialOfBall(opened.document);
    if (opened.kind !== 'scene' || !material)
      throw new InputError(`${path} is a whole scene, not an exported material.`);
    return { material, assets: new Map(opened.assets) };
  }
  const name = basename(resolve(path));
  if (!(await stat(path)).isDirectory()) {
    const isHeight = displaces && (roleOfMap(name)?.role ?? 'height') === 'height';
    return readMaterial(name, [await fileAt(path)], isHeight ? 'height' : 'baseColor');
  }
  const folder = diskFiles(path);
  const entries = await Promise.all(
    (await folder.paths()).map(async (each) => [each, await folder.get(each)] as const),
  );
  return readMaterial(
    name,
    entries.flatMap(([each, file]) => (file ? [[each, file] as const] : [])),
  );
}

/** A library's name wins over a folder that is spelled like it; `./Oak` is the folder. With `displaces`, a lone image is a height map unless it is named as another. */
export async function readLook(look: string, displaces = false): Promise<ReadMaterial> {
  const known = /[/\\.]/.test(look) ? undefined : libraryMaterial(look);
  if (known) return { material: known, assets: new Map() };
  if (existsSync(look)) return readFrom(look, displaces);
  const baseColor = COLOR.parse(look);
  if (baseColor) return { material: { ...DEFAULT_FACTORS, baseColor, roughness: 0.4 }, assets: new Map() };
  const near = searchMaterials(LIBRARY, look).slice(0, 6);
  const hint =
    near.length > 0
      ? `Did you mean ${near.map(({ name }) => quoted(name)).join(', ')}?`
      : '"raystep materials" lists the library.';
  throw new InputError(`${quoted(look)} is not a material, a colour or a file. ${hint}`);
}
