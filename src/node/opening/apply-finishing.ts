// What the options `backplate` and `lut` do to a scene.
import { basename } from 'node:path';
import { InputError, naming } from '../../formats/errors.ts';
import { readWhole } from '../../formats/files/file-set.ts';
import { readCubeLut } from '../../formats/images/cube-lut.ts';
import { readPhoto } from '../../formats/images/photo.ts';
import type { SceneDocument } from '../../scene/document.ts';
import { factsOf, onPhotograph } from '../../scene/editing/backplate.ts';
import { changeSettings } from '../../scene/editing/edits.ts';
import type { ImageFile } from '../../scene/materials/scene-material.ts';
import { hashOf } from '../../scene/persistence/asset-hashes.ts';
import { UsageError } from '../errors.ts';
import { diskFile } from '../files/disk-files.ts';
import type { SceneOptions } from '../options/options.ts';

async function stored(path: string, store: Map<string, Uint8Array>): Promise<[ImageFile, Uint8Array]> {
  const file = await diskFile(path);
  if (!file) throw new InputError(`${path}: there is no such file`);
  const bytes = await naming(path, () => readWhole(file));
  const hash = await hashOf(bytes);
  store.set(hash, bytes);
  return [{ name: basename(path), hash }, bytes];
}

/** The files are added to `store`. The photograph's lens is taken only if nobody has placed the camera. */
export async function withFinishing(
  scene: SceneDocument,
  options: SceneOptions,
  store: Map<string, Uint8Array>,
  isFramed: boolean,
): Promise<SceneDocument> {
  let document = scene;
  if (options.backplate !== undefined) {
    if (options.background) throw new UsageError('Give --backplate or --background, not both.');
    const [file, bytes] = await stored(options.backplate, store);
    const facts = factsOf(await readPhoto(file.name, bytes));
    const focalLength = isFramed && options.fov === undefined ? facts.focalLength : undefined;
    document = onPhotograph(file, { ...facts, focalLength })(document);
  }
  if (options.lut !== undefined) {
    const [lut, bytes] = await stored(options.lut, store);
    await naming(lut.name, () => readCubeLut(bytes));
    document = changeSettings('display', { lut })(document);
  }
  return document;
}
