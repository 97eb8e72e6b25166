// Views of a scene that is already open, for which its geometry must be at hand: a close frame, and the start of a
// walk.
import type { Camera } from '../../camera/camera.ts';
import { contains, EMPTY_BOUNDS, radiusOf, union, type Bounds } from '../../math/bounds.ts';
import { multiply } from '../../math/matrix.ts';
import { add, distance, splat, sub, vec3 } from '../../math/vector.ts';
import type { SceneAssets } from '../persistence/assets.ts';
import type { LightObject, ModelObject, SceneDocument, SceneObject } from '../document.ts';
import { ENOUGH_SKY, lampsAround } from '../opening/first-view.ts';
import { frameCamera, frameShape, type Measure } from './framing.ts';
import { meshBounds, modelBounds } from '../meshes/model-bounds.ts';
import { posedModel, shownParts } from '../motion/posed-objects.ts';
import { hasOwnLight } from '../opening/own-light.ts';
import { placementOf } from '../editing/placement.ts';
import { shapeMesh } from '../meshes/shapes.ts';
import { objectBounds } from '../opening/staging.ts';
import { isAllUnlit } from '../survey/colours.ts';
import { Probe } from '../survey/probe.ts';
import { findRooms, viewInside } from '../survey/rooms.ts';
import { piecesOf, sketchOf } from '../survey/sketch.ts';
import { subjectOf, type Subject } from '../survey/subject.ts';
import { SKETCH_SIZE } from '../survey/survey.ts';

type Models = Pick<SceneAssets, 'model'>;

export interface WalkStart {
  readonly camera: Camera;
  /** Which also sets the pace. */
  readonly eyeHeight: number;
  /** Keeps the walker within the outer walls. Inner ones let them through, as a model's doors do not open. */
  readonly fence?: Bounds;
  /** For a room that would be dark. */
  readonly lamps: readonly LightObject[];
}

export function subjectIn(object: ModelObject, assets: Models): Subject {
  const atRest = assets.model(object.source);
  return subjectOf(piecesOf({ ...posedModel(object, atRest), parts: shownParts(object, atRest) }), placementOf(object));
}

function measuresOf(object: SceneObject, assets: Models): Measure[] {
  const placement = placementOf(object);
  if (object.kind === 'shape') return [(map) => meshBounds(shapeMesh(object.shape), multiply(map, placement))];
  if (object.kind !== 'model') return [];
  const { pieces } = subjectIn(object, assets);
  return [(map) => modelBounds({ parts: pieces }, multiply(map, placement))];
}

/** Frames the object that has this id, or else all that is visible. */
export function closeView(
  { objects, camera }: SceneDocument,
  assets: Models,
  id: string | undefined,
  aspect: number,
  margin?: number,
): Camera {
  const chosen = objects.filter((object) => (id === undefined ? object.visible : object.id === id));
  const measures = chosen.flatMap((object) => measuresOf(object, assets));
  if (measures.length === 0 && id !== undefined && chosen.length > 0)
    return frameCamera(camera, objectBounds(chosen[0], assets), aspect);
  return frameShape(
    camera,
    (map) => measures.map((measure) => measure(map)).reduce(union, EMPTY_BOUNDS),
    aspect,
    margin,
  );
}

/**
 * In the rooms of the largest model, if it has any and the eye is not there yet. Otherwise the walk starts where the
 * camera is.
 */
export function startOfWalk({ objects, camera: given }: SceneDocument, assets: Models, aspect: number): WalkStart {
  const camera: Camera = { ...given, up: vec3(0, 1, 0), projection: 'perspective' };
  const inTheOpen = { camera, eyeHeight: (distance(camera.eye, camera.target) || 1) / 3, lamps: [] };
  const [largest] = objects
    .flatMap((object) =>
      object.kind === 'model' && object.visible ? { object, subject: subjectIn(object, assets) } : [],
    )
    .filter(({ subject }) => subject.pieces.length > 0)
    .toSorted((a, b) => radiusOf(b.subject.bounds) - radiusOf(a.subject.bounds));
  if (!largest) return inTheOpen;
  const {
    object,
    subject: { pieces, bounds },
  } = largest;
  const probe = new Probe(sketchOf(pieces, placementOf(object), SKETCH_SIZE));
  const rooms = findRooms(probe);
  if (!rooms) return inTheOpen;

  const start = contains(bounds, { min: camera.eye, max: camera.eye }) ? camera : viewInside(probe, rooms, aspect);
  const isLit =
    objects.some(({ kind, visible }) => kind === 'light' && visible) ||
    hasOwnLight(assets.model(object.source)) ||
    isAllUnlit(pieces);
  const margin = splat(rooms.eyeHeight / 4);
  const fence = { min: add(bounds.min, margin), max: sub(bounds.max, margin) };
  return {
    camera: start,
    eyeHeight: rooms.eyeHeight,
    fence,
    lamps: isLit ? [] : lampsAround(probe, start.eye, ENOUGH_SKY.toSeeBy, rooms),
  };
}
