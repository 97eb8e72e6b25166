// Giving parts a material: from the library, from the clipboard, or from the user's images.
import { signal } from '@preact/signals';
import type { DroppedFile } from '../../render/live/page/live-view.ts';
import { assignMaterial, changeDressed } from '../../scene/editing/dressing.ts';
import { factorsOf } from '../../scene/material.ts';
import { sizedFor, type SceneMaterial } from '../../scene/materials/scene-material.ts';
import { baseName, keepAssets } from '../files/importing.ts';
import { stepNamed, targetOf, type PickedPart } from '../parts/chosen-parts.ts';
import { scaleOf, worldUnit } from '../parts/real-sizes.ts';
import { liveView } from '../state/renderer.ts';
import { storage } from '../state/storage.ts';

/** A material for an object of size 1, with the files of its images. */
export interface Portable {
  readonly material: SceneMaterial;
  readonly assets?: ReadonlyMap<string, Uint8Array>;
}

export const clipboard = signal<Portable>();

const sizeOf = ({ object, parts }: PickedPart): number =>
  scaleOf(object) * (parts.reduce((most, { size }) => Math.max(most, size), 0) || 1);

export function dress(wearer: PickedPart, { material, assets = new Map() }: Portable): void {
  const { object, parts } = wearer;
  keepAssets(assets);
  // A shape beside a model is measured as that is.
  const metersPerUnit = object.metersPerUnit ?? (object.kind === 'shape' ? worldUnit('or guessed') : undefined);
  const measured = changeDressed(object.id, () => (metersPerUnit ? { metersPerUnit } : {}));
  const assign = assignMaterial(targetOf(object, parts), sizedFor(material, sizeOf(wearer)));
  stepNamed(material.name ?? 'Material', object.id, (document) => assign(measured(document)));
}

/** It holds its images itself, since the scene that has them may be closed. */
export async function portable(wearer: PickedPart, worn: SceneMaterial): Promise<Required<Portable>> {
  const { name, pattern, maps, mapping } = worn;
  const material = sizedFor({ ...factorsOf(worn), name, pattern, maps, mapping }, 1 / sizeOf(wearer));
  const files = Object.values(maps ?? {}).map(async ({ hash }) => [hash, await storage.assets.read(hash)] as const);
  return { material, assets: new Map(await Promise.all(files)) };
}

/** One image, a set of maps, or an exported material. */
export async function readPortable(files: readonly DroppedFile[]): Promise<Portable> {
  const [{ path, file }] = files;
  if (files.length === 1 && /\.raystep$/i.test(path))
    return (await import('./own-materials.ts')).readMaterialFile(
      new Uint8Array(await file.arrayBuffer()),
      baseName(path),
    );
  const folder = path.includes('/') ? path.split('/')[0] : undefined;
  return liveView().dress(
    'readMaterial',
    folder ?? (files.length === 1 ? path : path.replace(/[-_ ][^-_ ]*$/, '')),
    files,
  );
}
