// Looks at a model at a time in one of its clips.
import type { Model } from '../../../src/scene/model.ts';
import { poseModel } from '../../../src/scene/motion/pose.ts';
import { cornersOf } from './opening.ts';

export const posed = (model: Model, time: number, clip = 0): Model => poseModel(model, model.motion!.clips[clip], time);

/** One corner of the model's triangles, counting through all of them. */
export const cornerOf = (model: Model, corner: number): number[] => cornersOf(model).slice(3 * corner, 3 * corner + 3);
