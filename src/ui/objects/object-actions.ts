// What can be done to an object as a whole.
import { viewBasis } from '../../camera/viewport.ts';
import { transformBounds } from '../../math/bounds.ts';
import { abs, dot, normalize, sub } from '../../math/vector.ts';
import type { ModelInfo } from '../../render/live/page/live-view.ts';
import type { ModelObject, SceneObject } from '../../scene/document.ts';
import { changeModel, changeObject, duplicateObject, removeObject, unusedId } from '../../scene/editing/edits.ts';
import { frameCamera } from '../../scene/views/framing.ts';
import { placementOf } from '../../scene/editing/placement.ts';
import { attempt } from '../notices/toasts.ts';
import { stageAspect } from '../stage/stage-view.ts';
import { edit, offerUndo, scene, settings } from '../state/scene.ts';
import { select, selectedBounds, selection } from '../state/selection.ts';
import { comfortableSize, standingPivot } from './placing.ts';

export function toggleVisible({ id, visible }: SceneObject): void {
  edit(
    visible ? 'Hide' : 'Show',
    changeObject(id, (object) => ({ ...object, visible: !visible })),
  );
}

/** Of a model, only the parts that are selected. */
export function toggleSelection(object: SceneObject): void {
  if (object.kind !== 'model' || !object.visible || !selection.value?.parts.length) return toggleVisible(object);
  attempt('The parts could not be hidden', async () => {
    if (!(await import('../parts/chosen-parts.ts')).toggleChosen(object)) toggleVisible(object);
  });
}

export function deleteObject({ id, name }: SceneObject): void {
  edit('Delete', removeObject(id));
  offerUndo(`Deleted “${name}”`);
}

/** For the selected object. The copy stands to its right. */
export function duplicate({ id }: SceneObject): void {
  const right = normalize({ ...viewBasis(settings.camera.value).bn, y: 0 });
  const bounds = selectedBounds.value;
  const width = bounds && dot(sub(bounds.max, bounds.min), abs(right));
  const copy = unusedId(scene.value);
  edit('Duplicate', duplicateObject(id, right, 1.05 * (width || comfortableSize(settings.camera.value))));
  select(copy);
}

/** The model goes on standing where it stood. If it is alone in the scene, the camera frames it again. */
export function setUpAxis(model: ModelObject, { bounds }: ModelInfo, upAxis: ModelObject['upAxis']): void {
  const change = { upAxis, pivot: standingPivot(bounds, upAxis) };
  const box = transformBounds(placementOf({ ...model, ...change }), bounds);
  edit('Up axis', (document) => {
    const camera =
      document.objects.length === 1 ? frameCamera(document.camera, box, stageAspect.value) : document.camera;
    return { ...changeModel(model.id, () => change)(document), camera };
  });
}
