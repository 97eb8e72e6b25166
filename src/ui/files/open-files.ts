// What becomes of the files that the user brings: a scene, a model or a panorama.
import type { DroppedFile, Imported } from '../../render/live/page/live-view.ts';
import { withoutDecisions } from '../../scene/opening/decisions.ts';
import type { ModelObject, SceneDocument } from '../../scene/document.ts';
import { changeModel, changeSettings, findObject, type Edit } from '../../scene/editing/edits.ts';
import { isSceneFile, SIGNATURE_END } from '../../storage/scene-file-type.ts';
import { startWalking } from '../camera/walk-mode.ts';
import { tellDecisions } from '../notices/decided.ts';
import { attempt, warnAboutScene } from '../notices/toasts.ts';
import { addModel } from '../objects/adding.ts';
import { edit, offerUndo, openScene, scene } from '../state/scene.ts';
import { storage } from '../state/storage.ts';
import { pickFiles } from './gather.ts';
import { baseName, importFiles, keepAssets, type ImportedModel } from './importing.ts';
import { askForFiles, supplyFor, withdrawRequest, withSideFiles } from './missing-files.ts';

/** Whether a model becomes a scene of its own, or joins the open one. */
export type Purpose = 'open' | 'add';

const FAILURE = 'That could not be opened';

async function openSceneFile(file: Blob): Promise<void> {
  const { readSceneFile } = await import('../../storage/scene-file.ts');
  const { document, assets } = await readSceneFile(new Uint8Array(await file.arrayBuffer()));
  keepAssets(assets);
  openScene(document);
}

function reportOn({ name, info }: ImportedModel, id: string): void {
  // Missing files have a notice of their own.
  warnAboutScene(info.warnings.filter((warning) => !info.missingFiles.some((file) => warning.includes(file))));
  if (info.missingFiles.length > 0) askForFiles(name, info.missingFiles, (files) => completeModel(id, files));
}

async function joinScene(model: ImportedModel): Promise<void> {
  const { object, size, decisions } = model.addition;
  const id = await addModel(object, size);
  tellDecisions(
    decisions,
    changeModel(id, () => ({ shells: [], outlines: [] })),
  );
  reportOn(model, id);
}

/** The last model that was opened as a scene, as it arrived. */
let staged: SceneDocument | undefined;

function openModel(model: ImportedModel): void {
  staged = model.document;
  openScene(staged);
  tellDecisions(model.decisions, withoutDecisions(model));
  // An orbit would swing the camera through the walls.
  if (model.shows === 'room') startWalking();
  reportOn(model, staged.objects[0].id);
}

function storedFiles({ source }: ModelObject): Promise<DroppedFile[]> {
  return Promise.all(
    Object.entries(source.files).map(async ([path, hash]) => ({
      path,
      file: new Blob([(await storage.assets.read(hash)) as BlobPart]),
    })),
  );
}

/** Reads a model again, with more of its side files. */
export async function completeModel(id: string, added: readonly DroppedFile[]): Promise<void> {
  const object = findObject(scene.value, id);
  if (object?.kind !== 'model') throw new Error('The model that needed them is no longer in the scene.');
  const model = await importFiles(withSideFiles(await storedFiles(object), object.source.entry, added));
  if (model.kind !== 'model') return;
  withdrawRequest();
  // The new files may bring geometry or lights, so a scene that has not been worked on yet is framed and lit afresh.
  const untouched = scene.value.objects === staged?.objects && scene.value.environment === staged.environment;
  const chosenDisplay = staged?.display;
  if (untouched) staged = model.document;
  const restage: Edit = ({ name, display, sampling }) => ({
    ...model.document,
    name,
    sampling,
    ...(display !== chosenDisplay && { display }),
  });
  edit(
    'Add files',
    untouched ? restage : changeModel(id, () => ({ source: { ...object.source, ...model.addition.object.source } })),
  );
  reportOn(model, id);
}

/** Undefined if nothing can be read without more files, which the user is then asked for. */
async function importOrAsk(files: readonly DroppedFile[], purpose: Purpose): Promise<Imported | undefined> {
  try {
    return await importFiles(files);
  } catch (error) {
    const { missingFiles } = error as { missingFiles?: readonly string[] };
    if (!missingFiles?.length) throw error;
    const { path } = files.find((file) => /\.gltf$/i.test(file.path)) ?? files[0];
    askForFiles(baseName(path), missingFiles, (added) => open(withSideFiles(files, path, added), purpose));
    return undefined;
  }
}

async function open(files: readonly DroppedFile[], purpose: Purpose): Promise<void> {
  withdrawRequest();
  const [{ path, file }] = files;
  if (files.length === 1 && isSceneFile(path, new Uint8Array(await file.slice(0, SIGNATURE_END).arrayBuffer())))
    return openSceneFile(file);
  if (files.length === 1 && /\.ies$/i.test(path))
    return (await import('../objects/light-actions.ts')).applyProfile(files[0]);

  const imported = await importOrAsk(files, purpose);
  if (!imported) return;
  if (imported.kind === 'panorama') {
    edit('Environment', changeSettings('environment', { source: imported.source, strength: 1 }));
    offerUndo(`Lit by “${imported.name}”`);
  } else if (purpose === 'add') await joinScene(imported);
  else openModel(imported);
}

export function openFiles(
  files: Promise<readonly DroppedFile[]> | readonly DroppedFile[],
  purpose: Purpose = 'open',
): void {
  attempt(FAILURE, async () => {
    const given = await files;
    if (given.length > 0) await (supplyFor(given)?.(given) ?? open(given, purpose));
  });
}

export const chooseFiles = (purpose?: Purpose): void => openFiles(pickFiles(), purpose);
export const chooseFolder = (): void => openFiles(pickFiles('folder'));
