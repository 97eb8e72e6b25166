// A glTF primitive's morph targets and skin weights, as a deformer takes them.
import type { Mount, Skin } from '../../scene/motion/motion.ts';
import { InputError } from '../errors.ts';
import type { Attribute } from './accessors.ts';

/** Four joints and their weights for each vertex. */
export interface Influences {
  readonly joints: Float32Array;
  readonly weights: Float32Array;
}

/** For weights that no clip changes. */
export function morphed(
  values: Float32Array,
  size: number,
  offsets: readonly [Attribute, weight: number][],
): Float32Array {
  if (offsets.length === 0) return values;
  const result = values.slice();
  for (const [offset, weight] of offsets) {
    for (let i = 0; i < values.length / size; i++) {
      for (let k = 0; k < Math.min(size, offset.size); k++)
        result[i * size + k] += weight * offset.values[i * offset.size + k];
    }
  }
  return result;
}

export function skinOf(influences: readonly Influences[], joints: readonly Mount[]): Skin {
  const perVertex = 4 * influences.length;
  const length = influences.reduce((sum, set) => sum + set.weights.length, 0);
  const skin = { joints, perVertex, indices: new Uint32Array(length), weights: new Float32Array(length) };
  influences.forEach(({ joints: indices, weights }, set) => {
    for (let i = 0; i < weights.length; i++) {
      if (!(weights[i] > 0)) continue;
      if (!(indices[i] in joints))
        throw new InputError(`a vertex follows joint ${indices[i]}, but its skin has only ${joints.length}`);
      const at = perVertex * (i >> 2) + 4 * set + (i & 3);
      skin.indices[at] = indices[i];
      skin.weights[at] = weights[i];
    }
  });
  return skin;
}
