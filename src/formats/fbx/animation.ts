// Turns an FBX file's takes into clips.
import type { Clip } from '../../scene/motion/motion.ts';
import { clipOf, type Dependent } from '../source/clips.ts';
import { InputError, LimitError } from '../errors.ts';
import type { Reading } from '../reading/reading.ts';
import type { FbxDocument } from './objects.ts';
import { takesOf, type Take } from './takes.ts';
import type { Moment } from './transforms.ts';

/** Keys that cannot be read cost their take, not the model. */
function attempt(read: () => Take, reading: Reading): Take | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof LimitError) throw error;
    reading.warn(`Left out an animation: ${error.message}.`);
    return undefined;
  }
}

export async function readClips(
  document: FbxDocument,
  dependents: readonly Dependent<Moment>[],
  reading: Reading,
): Promise<Clip[]> {
  const takes = takesOf(document);
  const clips: Clip[] = [];
  for (const [index, read] of takes.entries()) {
    const take = attempt(read, reading);
    if (!take) continue;
    if (take.changed.some(({ kind }) => /Material|Texture/.test(kind)))
      reading.warn('The animation of materials was left out.');
    clips.push(await clipOf(take, dependents, reading, index / takes.length));
  }
  return clips;
}
