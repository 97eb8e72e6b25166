// Putting a label on a surface, and moving it over that.
import { signal } from '@preact/signals';
import type { DroppedFile, Picked } from '../../render/live/page/live-view.ts';
import { addLabel, changeLabel, LABEL_FINISH } from '../../scene/editing/dressing.ts';
import { findObject } from '../../scene/editing/edits.ts';
import type { ImageFile } from '../../scene/materials/scene-material.ts';
import { baseName, keepAssets } from '../files/importing.ts';
import { partAt } from '../parts/chosen-parts.ts';
import { scaleOf } from '../parts/real-sizes.ts';
import { viewHeight } from '../stage/projection.ts';
import { liveView } from '../state/renderer.ts';
import { edit, endGesture, scene, settings } from '../state/scene.ts';
import { select, selection } from '../state/selection.ts';

/** The longer side that a drawing is given, in pixels. */
const SVG_SIDE = 2048;

/** Which of the selected object's labels has the handles. */
export const chosenLabel = signal<number>();
selection.subscribe(() => (chosenLabel.value = undefined));

/** As an image, an SVG runs no script and fetches nothing. It is kept as a PNG, so that it is the same everywhere. */
async function rasterized({ path, file }: DroppedFile): Promise<DroppedFile> {
  const url = URL.createObjectURL(new Blob([file], { type: 'image/svg+xml' }));
  try {
    const image = Object.assign(new Image(), { src: url });
    await image.decode().catch(() => Promise.reject(new Error(`${baseName(path)}: the SVG image is damaged`)));
    const [width, height] = [image.naturalWidth || 300, image.naturalHeight || 150];
    const factor = SVG_SIDE / Math.max(width, height);
    const canvas = new OffscreenCanvas(Math.ceil(factor * width), Math.ceil(factor * height));
    canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return { path: path.replace(/svg$/i, 'png'), file: await canvas.convertToBlob() };
  } finally {
    URL.revokeObjectURL(url);
  }
}

export interface LabelImage {
  readonly file: ImageFile;
  readonly assets: ReadonlyMap<string, Uint8Array>;
}

export const readLabelImage = async (given: DroppedFile): Promise<LabelImage> =>
  liveView().dress('readImage', /\.svg$/i.test(given.path) ? await rasterized(given) : given);

export async function putLabel({ file, assets }: LabelImage, picked: Picked): Promise<void> {
  const wearer = await partAt(picked);
  if (!wearer) throw new Error('A label goes on a model or a shape.');
  const { object, parts } = wearer;
  const width = Math.min(viewHeight(settings.camera.value) / 4, (scaleOf(object) * (parts.at(0)?.size ?? 1)) / 3);
  const place = await liveView().dress('placeLabel', object.id, picked.position, picked.normal, width);
  if (!place) throw new Error('There is no surface there any more.');
  const { objectId, ...where } = place;
  keepAssets(assets);
  endGesture();
  edit('Add label', addLabel(objectId, { ...LABEL_FINISH, ...where, image: file }));
  select(
    objectId,
    parts.map(({ path }) => path),
  );
  const now = findObject(scene.value, objectId);
  chosenLabel.value = now?.kind === 'model' || now?.kind === 'shape' ? (now.labels?.length ?? 1) - 1 : undefined;
}

/** It keeps its size and its turn. */
export async function moveLabel(id: string, index: number, picked: Picked | undefined): Promise<void> {
  if (picked?.owner?.objectId !== id) return;
  const place = await liveView().dress('placeLabel', id, picked.position, picked.normal, picked.distance / 50);
  if (!place || chosenLabel.value !== index) return;
  const { part, position, normal, up } = place;
  edit('Move label', changeLabel(id, index, { part, position, normal, up }));
}
