// How large the scene's things really are, and standing them on the floor.
import { abs, add, cross, length, maxComponent, normalize, sub, vec3, type Vec3 } from '../../math/vector.ts';
import type { ModelInfo } from '../../render/live/page/live-view.ts';
import type { ModelObject, SceneObject, Transform } from '../../scene/document.ts';
import { changeObject, changeTransform, findObject } from '../../scene/editing/edits.ts';
import { turnedAbout } from '../../scene/editing/transforming.ts';
import { guessedUnit } from '../../scene/parts/unit-names.ts';
import { attempt } from '../notices/toasts.ts';
import { infoOf, liveView } from '../state/renderer.ts';
import { edit, endGesture, objects, scene } from '../state/scene.ts';

export const scaleOf = ({ transform }: SceneObject): number => maxComponent(abs(transform.scale)) || 1;
export const longestSide = ({ bounds }: ModelInfo): number => Math.max(maxComponent(sub(bounds.max, bounds.min)), 0);

/** Metres for each unit of the model's file. */
export const unitOf = (model: ModelObject, info: ModelInfo): number =>
  model.metersPerUnit ?? info.metersPerUnit ?? guessedUnit(longestSide(info));

/** Metres for each unit of the world, by the first model; undefined if there is none, or its unit is only `guessed`. */
export function worldUnit(guessed: 'or guessed' | 'if stated'): number | undefined {
  const model = objects.value.find((object) => object.kind === 'model');
  const info = model && infoOf(model);
  if (!info || (guessed === 'if stated' && !(model.metersPerUnit ?? info.metersPerUnit))) return undefined;
  return unitOf(model, info) / scaleOf(model);
}

/** It goes on with the step named `label`, unless the object has been changed again meanwhile. */
async function settle(label: string, id: string, before?: Transform): Promise<void> {
  const object = findObject(scene.value, id);
  const rise = await liveView().dress('riseToFloor', id, before);
  if (object && rise !== 0 && findObject(scene.value, id) === object)
    edit(label, changeTransform(id, { position: add(object.transform.position, vec3(0, rise, 0)) }));
}

const FAILURE = 'It could not be put on the floor';

export const dropToFloor = ({ id }: SceneObject): void => attempt(FAILURE, () => settle('Drop to floor', id));

/** After a turn. A model that stood on the floor beside others stays on it, and so the floor stays under them. */
export function keepOnFloor(label: string, { id, kind, transform }: SceneObject): void {
  if (kind === 'model' && objects.value.length > 1) attempt(FAILURE, () => settle(label, id, transform));
}

/** Turns the face with this normal downwards. */
export function layOnFace(id: string, center: Vec3, normal: Vec3): void {
  const across = cross(normal, vec3(0, -1, 0));
  const axis = length(across) > 1e-6 ? normalize(across) : vec3(1, 0, 0);
  const angle = Math.atan2(length(across), -normal.y);
  endGesture();
  edit(
    'Lay on face',
    changeObject(id, (object) => ({ ...object, transform: turnedAbout(object.transform, center, axis, angle) })),
  );
  attempt(FAILURE, () => settle('Lay on face', id));
}
