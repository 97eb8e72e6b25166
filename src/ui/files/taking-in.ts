// What each kind of file does to the scene, once it is known what the file is for.
import { messageOf } from '../../formats/errors.ts';
import type { DroppedFile, Imported } from '../../render/live/page/live-view.ts';
import { sameJson } from '../../render/live/same-json.ts';
import type { EnvironmentSource, ModelObject, SceneDocument } from '../../scene/document.ts';
import { addObject, changeModel } from '../../scene/editing/edits.ts';
import { withoutDecisions } from '../../scene/opening/decisions.ts';
import { readSceneFile } from '../../storage/scene-file.ts';
import { formatCount } from '../controls/number-text.ts';
import { litBy } from '../lighting/lit-by.ts';
import { tellDecisions } from '../notices/decided.ts';
import { dismiss, notify, SCENE_WARNINGS, warnAboutScene } from '../notices/toasts.ts';
import { addModel } from '../objects/adding.ts';
import { composed } from '../stage/stage-view.ts';
import { infoOf } from '../state/renderer.ts';
import { edit, endGesture, objects, offerUndo, openScene, scene, sitting } from '../state/scene.ts';
import { differ } from '../state/sitting.ts';
import { baseName, importFiles, keepAssets, type ImportedModel, type Purpose } from './importing.ts';

/** One arrival's place in the queue. */
export interface Turn {
  /** Aborted when the user has gone on to another scene. */
  readonly signal: AbortSignal;
  readonly replaceScene: (open: () => void) => void;
}

/** A file arrives when it will, and is never part of the user's last gesture. */
function step(label: string, change: Parameters<typeof edit>[1]): void {
  endGesture();
  edit(label, change);
}

export async function takeSceneFile({ path, file }: DroppedFile, purpose: Purpose, turn: Turn): Promise<void> {
  const { document, assets } = await readSceneFile(new Uint8Array(await file.arrayBuffer())).catch((error: unknown) => {
    throw new Error(`${baseName(path)}: ${messageOf(error)}`, { cause: error });
  });
  turn.signal.throwIfAborted();
  keepAssets(assets);
  if (purpose === 'open') return turn.replaceScene(() => openScene(document));
  if (purpose === 'light') return light(document.environment.source, document.name);
  // A section plane would cut what is here already.
  const guests = document.objects.filter(({ kind }) => kind !== 'section');
  if (guests.length === 0) throw new Error(`${baseName(path)}: the scene holds nothing to add.`);
  step('Add scene', (now) => guests.reduce((joined, guest) => addObject(guest)(joined), now));
  offerUndo(`Added ${formatCount(guests.length, 'object')} from “${document.name}”`);
}

function light(source: EnvironmentSource, name: string): void {
  step('Environment', litBy(source));
  offerUndo(`Lit by “${name}”`);
}

/** Missing files have a notice of their own. */
const warnAbout = ({ info }: ImportedModel, known: readonly string[] = []): void =>
  warnAboutScene(
    info.warnings.filter(
      (warning) => !known.includes(warning) && !info.missingFiles.some((file) => warning.includes(file)),
    ),
  );

function stagingOf({ document, isIndoors }: ImportedModel): SceneDocument {
  const camera = document.camera.aspect ? document.camera : composed(document.camera);
  // An orbit would swing the camera through the walls.
  return { ...document, camera: isIndoors ? { ...camera, walking: true } : camera };
}

export async function takeImported(imported: Imported, purpose: Purpose, turn: Turn): Promise<void> {
  if (imported.kind === 'panorama') return light(imported.source, imported.name);
  if (purpose === 'open') {
    turn.replaceScene(() => openScene(stagingOf(imported)));
    tellDecisions(imported.decisions, withoutDecisions(imported));
  } else {
    const { object, size, decisions } = imported.addition;
    const id = await addModel(object, size, imported.info.metersPerUnit, turn.signal);
    const { source } = imported.document.environment;
    if (source.kind === 'image') light(source, source.name);
    tellDecisions(
      decisions,
      changeModel(id, () => ({ shells: [], outlines: [] })),
    );
  }
  warnAbout(imported);
}

/** The meter's readings are no edits. */
const isEdited = (): boolean =>
  differ(scene.value, sitting.value.opened, 'name', scene.value.display.autoExposure ? 'display' : 'name');

/** Reads a model again from `files`, and gives the result to it and to its copies. */
export async function completeModel(object: ModelObject, files: readonly DroppedFile[], turn: Turn): Promise<void> {
  const before = infoOf(object);
  const model = await importFiles(files, turn.signal);
  if (model.kind !== 'model') return;
  const source = { ...object.source, files: model.addition.object.source.files };
  const copies = objects.value.filter((each) => each.kind === 'model' && sameJson(each.source, object.source));
  if (copies.length === 0) throw new Error('The model that needed them is no longer in the scene.');
  if (sameJson(source, object.source)) return notify({ title: `“${object.name}” has these files already` });

  // Files that bring geometry or lights have a scene framed and lit afresh, if it is still just as it was opened.
  const hasGrown = model.info.triangles !== before?.triangles || model.info.lights.length !== before.lights.length;
  const isFromThisFile = sitting.value.kept.value.document === undefined;
  if (hasGrown && isFromThisFile && objects.value.length === 1 && !isEdited())
    step('Add files', ({ name }) => ({ ...stagingOf(model), name }));
  else
    step('Add files', (now) => copies.reduce((changed, { id }) => changeModel(id, () => ({ source }))(changed), now));
  // What was said before may no longer hold, and would bury what is wrong with these files.
  dismiss(SCENE_WARNINGS);
  warnAbout(model, before?.warnings);
}
