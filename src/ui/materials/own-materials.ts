// Keeping, exporting and deleting the user's own materials.
import { signal } from '@preact/signals';
import { messageOf } from '../../formats/errors.ts';
import { LiveView } from '../../render/live/page/live-view.ts';
import { materialBall, materialOfBall } from '../../scene/materials/material-ball.ts';
import type { SceneMaterial } from '../../scene/materials/scene-material.ts';
import { SWATCH_SHEET } from '../../scene/materials/swatch-sheet.ts';
import { assetReader } from '../../scene/persistence/assets.ts';
import { toArrayBuffer } from '../../storage/database.ts';
import { addMaterial, deleteMaterial, listMaterials, setSwatch, type StoredMaterial } from '../../storage/materials.ts';
import { SCENE_FILE_TYPE } from '../../storage/scene-file-type.ts';
import { download, fileNameFor } from '../files/download.ts';
import { attempt, notify } from '../notices/toasts.ts';

export interface MaterialFile {
  readonly material: SceneMaterial;
  readonly assets: ReadonlyMap<string, Uint8Array>;
}

const SWATCH_SAMPLES = 16;

export const ownMaterials = signal<readonly StoredMaterial[]>([]);

/** Where storage cannot be read there are none. */
export async function refreshOwn(): Promise<void> {
  ownMaterials.value = await listMaterials().catch(() => []);
}

const fileOf = async ({ material, assets }: MaterialFile): Promise<Uint8Array<ArrayBuffer>> =>
  (await import('../../storage/scene-file.ts')).writeSceneFile(materialBall(material), assetReader(assets));

export async function readMaterialFile(bytes: Uint8Array, name: string): Promise<MaterialFile> {
  const { readSceneFile } = await import('../../storage/scene-file.ts');
  const { document, assets } = await readSceneFile(bytes).catch((error: unknown) => {
    throw new Error(`${name}: ${messageOf(error)}`, { cause: error });
  });
  const material = materialOfBall(document);
  if (!material) throw new Error(`${name} is a whole scene, not an exported material.`);
  return { material, assets };
}

/** On workers of its own, so that the open scene goes on. */
async function renderSwatch({ material, assets }: MaterialFile): Promise<ArrayBuffer> {
  const view = new LiveView(document.createElement('div'), {
    readAsset: assetReader(assets),
    backend: 'webasm',
    paused: true,
  });
  try {
    const ball = materialBall(material);
    const { side } = SWATCH_SHEET;
    view.setDocument(ball);
    const { camera, background, display } = ball;
    const settings = {
      camera,
      background,
      display,
      sampling: { ...ball.sampling, samples: SWATCH_SAMPLES },
      width: side,
      height: side,
    };
    const still = await view.renderStill(settings, { outputs: ['display'] });
    const canvas = new OffscreenCanvas(side, side);
    canvas.getContext('2d')?.putImageData(new ImageData(new Uint8ClampedArray(still.display.data), side, side), 0, 0);
    return await (await canvas.convertToBlob()).arrayBuffer();
  } finally {
    view.dispose();
  }
}

/** It is kept at once. Its swatch follows, or else it goes without. */
export async function keepMaterial(own: MaterialFile): Promise<void> {
  const name = await addMaterial({ name: own.material.name || 'Material', file: toArrayBuffer(await fileOf(own)) });
  await refreshOwn();
  notify({ title: `Kept “${name}” under My materials` });
  await renderSwatch(own).then(
    (swatch) => setSwatch(name, swatch),
    () => undefined,
  );
  await refreshOwn();
}

export async function exportMaterial(own: MaterialFile): Promise<void> {
  download(
    new Blob([await fileOf(own)], { type: SCENE_FILE_TYPE }),
    fileNameFor(own.material.name || 'Material', '.raystep'),
  );
}

export async function forgetMaterial(stored: StoredMaterial): Promise<void> {
  await deleteMaterial(stored.name);
  await refreshOwn();
  const restore = (): void => attempt('It could not be brought back', () => addMaterial(stored).then(refreshOwn));
  notify({ title: `Deleted “${stored.name}” from My materials`, actions: [{ label: 'Undo', run: restore }] });
}
