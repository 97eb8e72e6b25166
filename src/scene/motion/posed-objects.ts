// A document's models in the poses that it gives them.
import { EMPTY_BOUNDS, transformBounds, union, type Bounds } from '../../math/bounds.ts';
import { translation } from '../../math/matrix.ts';
import { ZERO } from '../../math/vector.ts';
import type { ModelObject, Pose } from '../document.ts';
import { modelBounds } from '../meshes/model-bounds.ts';
import type { Model } from '../model.ts';
import { placementOf } from '../editing/placement.ts';
import { poseModel, type Posable } from './pose.ts';
import { groupingOf, groupsOf, type PartGroup } from '../parts/part-groups.ts';

/** The stretches that a clip is cut into, to find the room that it takes. */
const SWEEP_STEPS = 24;

/** Keeps one result for each object of each model: the last. */
function lastResults<Result>(): (model: Model, id: string, inputs: unknown, make: () => Result) => Result {
  const kept = new WeakMap<Model, Map<string, { key: string; result: Result }>>();
  return (model, id, inputs, make) => {
    const key = JSON.stringify(inputs);
    const byObject = kept.get(model) ?? new Map<string, { key: string; result: Result }>();
    if (byObject.get(id)?.key !== key) kept.set(model, byObject.set(id, { key, result: make() }));
    return byObject.get(id)!.result;
  };
}

const poses = lastResults<Model>();
const groups = lastResults<PartGroup[]>();
const sweeps = lastResults<Bounds>();

/** With no pose, or a clip that the model lacks, this is the rest pose. */
export function inPose<Posed extends Posable>(model: Posed, pose: Pose | undefined): Posed {
  const clip = pose && model.motion?.clips[pose.clip];
  return pose && clip ? poseModel(model, clip, pose.time) : model;
}

/** The same object for as long as the pose stays the same, so that other edits redo none of its work. */
export function posedModel({ id, pose }: ModelObject, model: Model): Model {
  return pose ? poses(model, id, pose, () => inPose(model, pose)) : model;
}

/**
 * The object's parts as they are seen: posed, moved, and without the hidden ones. The lists too stay the same objects.
 */
export function shownParts(object: ModelObject, atRest: Model): readonly PartGroup[] {
  const posed = posedModel(object, atRest);
  return groups(posed, object.id, groupingOf(object), () => groupsOf(object, atRest, posed));
}

/**
 * In the world, around all that the object's clip goes through. It does not depend on the time, so a floor or a camera
 * set by it holds still.
 */
export function sweptBounds(object: ModelObject, model: Model): Bounds {
  const { id, pose } = object;
  const clip = pose && model.motion?.clips[pose.clip];
  if (!clip) return EMPTY_BOUNDS;
  const placement = placementOf(object);
  const turned = { ...placement, translation: ZERO };
  const swept = sweeps(model, id, [pose.clip, groupingOf(object), turned], () => {
    const times = Array.from({ length: SWEEP_STEPS + 1 }, (_, step) => (clip.duration * step) / SWEEP_STEPS);
    return times.reduce(
      (bounds, time) =>
        union(bounds, modelBounds({ parts: groupsOf(object, model, poseModel(model, clip, time)) }, turned)),
      EMPTY_BOUNDS,
    );
  });
  return transformBounds(translation(placement.translation), swept);
}
