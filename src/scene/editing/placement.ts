// Where a document's objects stand in the world.
import { compose, IDENTITY, multiply, translation, Z_UP_TO_Y_UP, type Affine } from '../../math/matrix.ts';
import { negate } from '../../math/vector.ts';
import type { SceneObject } from '../document.ts';

/** From the object's own coordinates (for a model, the file's) to the world's. */
export function placementOf(object: SceneObject): Affine {
  const { position, rotation, scale } = object.transform;
  const placed = compose(position, rotation, scale);
  if (object.kind !== 'model') return placed;
  return multiply(placed, multiply(translation(negate(object.pivot)), object.upAxis === 'z' ? Z_UP_TO_Y_UP : IDENTITY));
}
