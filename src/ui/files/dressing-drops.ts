// Images that are no panorama: a set of maps becomes a part's material, one image dropped on a part its label, and a
// photograph dropped beside it the backplate.
import { extensionOf } from '../../formats/files/file-set.ts';
import { roleOfMap } from '../../formats/images/map-names.ts';
import type { Size } from '../../math/size.ts';
import type { Vec2 } from '../../math/vector.ts';
import type { DroppedFile } from '../../render/live/page/live-view.ts';
import { applyPhoto } from '../finishing/finishing-actions.ts';
import { putLabel, readLabelImage } from '../labels/label-actions.ts';
import { dress, readPortable } from '../materials/material-actions.ts';
import { chosenParts, fetchParts, partAt, type PickedPart } from '../parts/chosen-parts.ts';
import { pickUnder } from '../stage/picking.ts';
import { offerUndo, settings } from '../state/scene.ts';
import { selectedObject } from '../state/selection.ts';
import type { Listed } from './side-files.ts';

const LABEL_TYPES = ['png', 'jpg', 'jpeg', 'webp', 'svg'];
/** An image of at least this width, and twice as wide as it is high, is a panorama wherever it is dropped. */
const PANORAMA_WIDTH = 2000;

async function sizeOf({ file }: DroppedFile): Promise<Size | undefined> {
  const image = await createImageBitmap(file).catch(() => undefined);
  const size = image && { width: image.width, height: image.height };
  image?.close();
  return size;
}

const isPanorama = ({ width, height }: Size): boolean => width >= PANORAMA_WIDTH && width === 2 * height;

/** Cameras write JPEG. Any image will do to replace a backplate. */
const isPhotograph = (type: string, { width, height }: Size): boolean =>
  Math.abs(width / height - 2) > 0.05 && (type.startsWith('jp') || settings.background.value.kind === 'photo');

async function selectedWearer(): Promise<PickedPart | undefined> {
  const object = selectedObject.value;
  if (object?.kind === 'model') await fetchParts(object);
  return object?.kind === 'model' || object?.kind === 'shape' ? { object, parts: chosenParts.value } : undefined;
}

/** Returns whether the files were of that kind. `at` is where in the window they were dropped. */
export async function takeDressing(
  files: readonly DroppedFile[],
  listed: readonly Listed[],
  at: Vec2 | undefined,
  signal: AbortSignal,
): Promise<boolean> {
  const picked = at && (await pickUnder(at.x, at.y));
  const type = extensionOf(files[0].path);
  if (files.length === 1 && LABEL_TYPES.includes(type)) {
    if (!picked?.owner && type === 'svg') throw new Error('Drop an SVG image on a part, and it becomes a label.');
    const size = await sizeOf(files[0]);
    if (!picked?.owner && size && isPhotograph(type, size)) {
      signal.throwIfAborted();
      await applyPhoto(files[0]);
      return true;
    }
    if (!picked?.owner || (size && isPanorama(size))) return false;
    const image = await readLabelImage(files[0]);
    signal.throwIfAborted();
    await putLabel(image, picked);
    return true;
  }
  if (listed.filter(({ path }) => roleOfMap(path)).length < 2) return false;
  const wearer = (await partAt(picked)) ?? (await selectedWearer());
  if (!wearer) throw new Error('These are the maps of a material. Drop them on a part, or select one first.');
  const read = await readPortable(files);
  signal.throwIfAborted();
  dress(wearer, read);
  offerUndo(`Made the material “${read.material.name}”`);
  return true;
}
