// Puts a label on a surface: from a point in the world to where that lies on the part at rest.
import { contains, transformBounds } from '../../math/bounds.ts';
import {
  meanScale,
  IDENTITY,
  invert,
  multiply,
  transformPoint,
  transformVector,
  type Affine,
} from '../../math/matrix.ts';
import { add, addScaled, dot, normalize, splat, sub, vec3, type Vec3 } from '../../math/vector.ts';
import type { Label, ModelObject, SceneDocument, ShapeObject } from '../document.ts';
import { placementOf } from '../editing/placement.ts';
import { ownBox } from '../meshes/model-bounds.ts';
import { shapeMesh } from '../meshes/shapes.ts';
import type { Mesh } from '../model.ts';
import { shownParts } from '../motion/posed-objects.ts';
import { copyAt, pathsOf } from '../paths.ts';
import type { SceneAssets } from '../persistence/assets.ts';
import { restPlacement } from './bodies.ts';
import { nearestCrossing } from './probing.ts';
import { partsNamed } from './references.ts';

export interface LabelPlace extends Pick<Label, 'part' | 'position' | 'normal' | 'up' | 'width'> {
  readonly objectId: string;
}

interface Candidate {
  readonly mesh: Mesh;
  /** From the mesh to the object's coordinates, as it is shown. */
  readonly shown: Affine;
  readonly atRest: () => { readonly part: string; readonly placement: Affine };
}

function* candidatesOf(object: ModelObject | ShapeObject, assets: Pick<SceneAssets, 'model'>): Generator<Candidate> {
  if (object.kind === 'shape') {
    yield { mesh: shapeMesh(object.shape), shown: IDENTITY, atRest: () => ({ part: '/', placement: IDENTITY }) };
    return;
  }
  const model = assets.model(object.source);
  for (const group of shownParts(object, model)) {
    for (const [place, shown] of group.placements.entries()) {
      const instance = { index: group.index, copy: copyAt(group, place) };
      const atRest = () => ({
        part: pathsOf(model).parts.pathOf(instance.index, instance.copy),
        placement: restPlacement(model, instance),
      });
      yield { mesh: group.mesh, shown, atRest };
    }
  }
}

/**
 * On the surface that is nearest to `point` along `normal`, if any is within half the label's width. All three are in
 * the world. The label stands upright; on a level face its top lies towards -Z.
 */
export function placeLabel(
  { objects }: Pick<SceneDocument, 'objects'>,
  assets: Pick<SceneAssets, 'model'>,
  point: Vec3,
  normal: Vec3,
  width: number,
): LabelPlace | undefined {
  let reach = width / 2;
  let found: LabelPlace | undefined;
  for (const object of objects) {
    if (!object.visible || (object.kind !== 'model' && object.kind !== 'shape')) continue;
    for (const { mesh, shown, atRest } of candidatesOf(object, assets)) {
      const toWorld = multiply(placementOf(object), shown);
      const { min, max } = transformBounds(toWorld, ownBox(mesh));
      if (!contains({ min: sub(min, splat(reach)), max: add(max, splat(reach)) }, { min: point, max: point })) continue;
      const t = nearestCrossing(mesh, toWorld, point, normal, reach);
      if (t === undefined) continue;
      reach = Math.abs(t);
      const { part, placement } = atRest();
      const toOwn = multiply(placement, invert(toWorld));
      const { x, y, z } = invert(toOwn);
      const up = Math.abs(normal.y) > 0.99 ? vec3(0, 0, -1) : vec3(0, 1, 0);
      found = {
        objectId: object.id,
        part,
        position: transformPoint(toOwn, addScaled(point, normal, t)),
        normal: normalize(vec3(dot(x, normal), dot(y, normal), dot(z, normal))),
        up: normalize(transformVector(toOwn, addScaled(up, normal, -dot(up, normal)))),
        width: width * meanScale(toOwn),
      };
    }
  }
  return found;
}

/** For each label, from the object's coordinates at rest to the world, as its part now stands; undefined if hidden. */
export function labelFrames(
  object: ModelObject | ShapeObject,
  assets: Pick<SceneAssets, 'model'>,
): (Affine | undefined)[] {
  const placement = placementOf(object);
  return (object.labels ?? []).map(({ part }) => {
    if (object.kind === 'shape') return placement;
    const model = assets.model(object.source);
    const instance = partsNamed(model, [part]).at(0);
    const shown = shownParts(object, model)
      .filter(({ index }) => index === instance?.index)
      .flatMap((group) => group.placements.filter((_, place) => copyAt(group, place) === instance?.copy))
      .at(0);
    return instance && shown && multiply(multiply(placement, shown), invert(restPlacement(model, instance)));
  });
}
