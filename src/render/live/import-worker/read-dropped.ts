// Reads what the user picked or dropped, and stages it.
import { messageOf } from '../../../formats/errors.ts';
import { nameOf, readWhole, type FileSet } from '../../../formats/files/file-set.ts';
import { fileSet, openInput, readModel, readPanorama, type Input } from '../../../formats/index.ts';
import { sourceOf } from '../../../formats/opening/scene-assets.ts';
import { hashOf } from '../../../scene/persistence/asset-hashes.ts';
import { changeSettings } from '../../../scene/editing/edits.ts';
import { ADDED_STUDIO } from '../../../scene/opening/decisions.ts';
import type { Opening } from '../../../scene/opening/opening.ts';
import type { Model } from '../../../scene/model.ts';
import { modelInfo } from './model-info.ts';
import type { DroppedFile, Imported, LoadProgress } from '../types.ts';

export interface Dropped {
  readonly imported: Imported;
  readonly model?: Model;
}

type ImportedPanorama = Extract<Imported, { kind: 'panorama' }>;

async function droppedPanorama(files: FileSet, entry: string): Promise<ImportedPanorama> {
  const name = nameOf(entry);
  const bytes = await readWhole((await files.get(entry))!);
  const hash = await hashOf(bytes);
  // Decoded only to refuse a damaged file before it gets into the document.
  await readPanorama(name, bytes);
  return { kind: 'panorama', name, assets: new Map([[hash, bytes]]), source: { kind: 'image', name, hash } };
}

/** The user chose this light, so it is no decision to take back. */
function litBy(opening: Opening, { source }: ImportedPanorama): Opening {
  const lit = changeSettings('environment', { source, rotation: 0, strength: 1 });
  const decisions = opening.decisions.filter((decision) => decision !== ADDED_STUDIO);
  return { ...opening, document: lit(opening.document), asIs: lit(opening.asIs), decisions };
}

async function droppedModel(
  { files, entry, otherModels, panoramas }: Input,
  aspect: number,
  onProgress: (progress: LoadProgress) => void,
): Promise<Dropped> {
  const model = await readModel(files, entry, {
    onProgress: ({ stage, fraction }) => onProgress({ label: stage, fraction }),
  });
  onProgress({ label: 'Preparing the scene', fraction: undefined });
  const { source, assets } = await sourceOf(model, files);
  const { openingOf } = await import('../../../scene/opening/opening.ts');
  let opening = openingOf(model, source, { aspect });
  const others =
    otherModels.length > 0
      ? [
          `Opened ${nameOf(entry)}, one of ${otherModels.length + 1} models among these files. Export can render them all alike.`,
        ]
      : [];
  // An EXR file may be one of the model's textures.
  const sky = panoramas.find((path) => !model.usedFiles.includes(path));
  const panorama =
    sky &&
    (await droppedPanorama(files, sky).catch((error: unknown) => void others.push(`Left out ${messageOf(error)}.`)));
  if (panorama) {
    opening = litBy(opening, panorama);
    for (const [hash, bytes] of panorama.assets) assets.set(hash, bytes);
  }
  const info = { ...modelInfo(model), warnings: [...model.warnings, ...others] };
  return { model, imported: { kind: 'model', name: opening.document.name, assets, info, otherModels, ...opening } };
}

/** `aspect` is the width / height that a model is framed for. */
export async function readDropped(
  dropped: readonly DroppedFile[],
  aspect: number,
  onProgress: (progress: LoadProgress) => void,
): Promise<Dropped> {
  const input = await openInput(fileSet(dropped.map(({ path, file }) => [path, file] as const)));
  const entry = dropped.find(({ isEntry }) => isEntry)?.path;
  if (entry !== undefined) return droppedModel({ ...input, entry, otherModels: [] }, aspect, onProgress);
  if (input.kind === 'model') return droppedModel(input, aspect, onProgress);
  return { imported: await droppedPanorama(input.files, input.entry) };
}
