// Real sizes: how long an object's unit is, and the space in which its patterns and projected textures are laid out.
import { isEmpty } from '../../math/bounds.ts';
import { kept } from '../../math/kept.ts';
import { compose, IDENTITY, multiply, scaling, translation, Z_UP_TO_Y_UP, type Affine } from '../../math/matrix.ts';
import { maxComponent, negate, sub, ZERO } from '../../math/vector.ts';
import type { ModelObject, ShapeObject } from '../document.ts';
import { modelBounds } from '../meshes/model-bounds.ts';
import type { Model } from '../model.ts';
import { guessedUnit, SHAPE_UNIT } from './unit-names.ts';

const sides = new WeakMap<Model, number>();

export const longestSideOf = (model: Model): number =>
  kept(sides, model, () => {
    const bounds = modelBounds(model);
    return isEmpty(bounds) ? 0 : maxComponent(sub(bounds.max, bounds.min));
  });

/** Metres for each unit of the model's file. */
export const unitOf = ({ metersPerUnit }: Pick<ModelObject, 'metersPerUnit'>, model: Model): number =>
  metersPerUnit ?? model.metersPerUnit ?? guessedUnit(longestSideOf(model));

/** From the file's coordinates to rest space: upright, in metres, and measured from the pivot. */
export const modelToRest = (object: ModelObject, model: Model): Affine =>
  multiply(
    multiply(scaling(unitOf(object, model)), translation(negate(object.pivot))),
    object.upAxis === 'z' ? Z_UP_TO_Y_UP : IDENTITY,
  );

/** Scaling a shape makes a larger thing of the same stuff, so its pattern does not stretch. */
export const shapeToRest = ({ transform, metersPerUnit = SHAPE_UNIT }: ShapeObject): Affine =>
  multiply(scaling(metersPerUnit), compose(ZERO, ZERO, transform.scale));
