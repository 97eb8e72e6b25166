// A body is one solid thing: a part, or the several parts that a file makes of one node, one for each material.
import { centerOf, EMPTY_BOUNDS, isEmpty, transformBounds, union, type Bounds } from '../../math/bounds.ts';
import { kept } from '../../math/kept.ts';
import { IDENTITY, type Affine } from '../../math/matrix.ts';
import { sub, ZERO, type Vec3 } from '../../math/vector.ts';
import { modelBounds, ownBox } from '../meshes/model-bounds.ts';
import type { Model } from '../model.ts';
import { copyAt, TOP, type Instance } from '../paths.ts';

/** Where a copy stands in the model at rest. One that only a clip shows has no such place, and takes the origin. */
export function restPlacement(atRest: Model, { index, copy }: Instance): Affine {
  const { placements, shown } = atRest.parts[index];
  return placements[shown ? shown.indexOf(copy) : copy] ?? IDENTITY;
}

export interface Bodies {
  /** A number that the instances of one body share. */
  idOf(instance: Instance): number;
  /** From the middle of the whole model at rest to the middle of that body. */
  outwardOf(instance: Instance): Vec3;
}

function findBodies(model: Model): Bodies {
  function idOf({ index, copy }: Instance): number {
    const node = model.parts[index].nodes?.[copy] ?? TOP;
    return node === TOP ? -1 - index - copy * model.parts.length : node;
  }
  const boxes = new Map<number, Bounds>();
  model.parts.forEach((part, index) =>
    part.placements.forEach((placement, place) => {
      const id = idOf({ index, copy: copyAt(part, place) });
      boxes.set(id, union(boxes.get(id) ?? EMPTY_BOUNDS, transformBounds(placement, ownBox(part.mesh))));
    }),
  );
  const middle = centerOf(modelBounds(model));
  return {
    idOf,
    outwardOf(instance) {
      const box = boxes.get(idOf(instance));
      return !box || isEmpty(box) || boxes.size === 1 ? ZERO : sub(centerOf(box), middle);
    },
  };
}

const known = new WeakMap<Model, Bodies>();
export const bodiesOf = (atRest: Model): Bodies => kept(known, atRest, () => findBodies(atRest));
