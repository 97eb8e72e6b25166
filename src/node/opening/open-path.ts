// Works out what a path holds: a saved scene, a model or a panorama, alone or in a folder or a ZIP archive.
import { stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { naming } from '../../formats/errors.ts';
import { readWhole } from '../../formats/files/file-set.ts';
import { InputError, openInput, readModel, type FileSet, type LoadedModel } from '../../formats/index.ts';
import type { ReadOptions } from '../../formats/reading/reading.ts';
import { isSceneFile, SIGNATURE_END } from '../../storage/scene-file-type.ts';
import type { SceneFile } from '../../storage/scene-file.ts';
import { diskFile, diskFiles } from '../files/disk-files.ts';
import { reasonOf } from '../errors.ts';

export type Opened =
  | ({ readonly kind: 'scene' } & SceneFile)
  | {
      readonly kind: 'model';
      readonly model: LoadedModel;
      readonly files: FileSet;
      readonly warnings: readonly string[];
    }
  | { readonly kind: 'panorama'; readonly name: string; readonly bytes: Uint8Array };

async function openAmong(given: FileSet, options?: ReadOptions, chosen?: string): Promise<Opened> {
  const { kind, files, entry, otherModels } = await openInput(given, chosen);
  if (kind === 'model') {
    const warnings = otherModels.length > 0 ? [`Opened ${entry}, one of ${otherModels.length + 1} models.`] : [];
    return { kind, model: await readModel(files, entry, options), files, warnings };
  }
  const file = await files.get(entry);
  if (!file) throw new InputError(`${entry}: there is no such file`);
  return { kind, name: basename(entry), bytes: await naming(entry, () => readWhole(file)) };
}

export async function openPath(path: string, options?: ReadOptions): Promise<Opened> {
  if ((await stat(path)).isDirectory()) return openAmong(diskFiles(path), options);
  const file = await diskFile(path);
  if (!file) throw new InputError(`${path} is not an ordinary file.`);
  if (!isSceneFile(path, await file.read(SIGNATURE_END)))
    return openAmong(diskFiles(dirname(path), basename(path)), options, basename(path));
  const { readSceneFile } = await import('../../storage/scene-file.ts');
  try {
    return { kind: 'scene', ...(await readSceneFile(await readWhole(file))) };
  } catch (error) {
    throw new InputError(`${basename(path)}: ${reasonOf(error)}`);
  }
}
