// Reads what the user picked or dropped, and stages it.
import { nameOf, readWhole } from '../../../formats/files/file-set.ts';
import { fileSet, openInput, readModel, readPanorama, type Input } from '../../../formats/index.ts';
import { sourceOf } from '../../../formats/opening/scene-assets.ts';
import { hashOf } from '../../../scene/persistence/asset-hashes.ts';
import type { Model } from '../../../scene/model.ts';
import { modelInfo } from './model-info.ts';
import type { DroppedFile, Imported, LoadProgress } from '../types.ts';

export interface Dropped {
  readonly imported: Imported;
  readonly model?: Model;
}

async function droppedPanorama({ files, entry }: Input): Promise<Dropped> {
  const name = nameOf(entry);
  const bytes = await readWhole((await files.get(entry))!);
  const hash = await hashOf(bytes);
  // Decoded only to refuse a damaged file before it gets into the document.
  await readPanorama(name, bytes);
  return {
    imported: { kind: 'panorama', name, assets: new Map([[hash, bytes]]), source: { kind: 'image', name, hash } },
  };
}

async function droppedModel(
  { files, entry, otherModels }: Input,
  aspect: number,
  onProgress: (progress: LoadProgress) => void,
): Promise<Dropped> {
  const model = await readModel(files, entry, {
    onProgress: ({ stage, fraction }) => onProgress({ label: stage, fraction }),
  });
  onProgress({ label: 'Preparing the scene', fraction: undefined });
  const { source, assets } = await sourceOf(model, files);
  const { openingOf } = await import('../../../scene/opening/opening.ts');
  const opening = openingOf(model, source, { aspect });
  const others =
    otherModels.length > 0
      ? [`Opened ${nameOf(entry)}, and left out ${otherModels.length} more among these files.`]
      : [];
  const info = { ...modelInfo(model), warnings: [...model.warnings, ...others] };
  return { model, imported: { kind: 'model', name: opening.document.name, assets, info, ...opening } };
}

/** `aspect` is the width / height that a model is framed for. */
export async function readDropped(
  dropped: readonly DroppedFile[],
  aspect: number,
  onProgress: (progress: LoadProgress) => void,
): Promise<Dropped> {
  const input = await openInput(fileSet(dropped.map(({ path, file }) => [path, file] as const)));
  return input.kind === 'model' ? droppedModel(input, aspect, onProgress) : droppedPanorama(input);
}
