// A kernel's way to hand a job to its back end, where that has a faster way than the kernel language can say.
import type { Layout, RecordOf, Slots } from './records.ts';

/** It has no side effect, and exists only once lowered: keep the call behind a flag that the back end sets. */
export function callDevice<Question extends Layout, Answer extends Layout>(
  _asked: Question,
  _answered: Answer,
  _question: RecordOf<Question>,
  ..._buffers: Slots[]
): RecordOf<Answer> {
  throw new Error('Only a compiled kernel can call its device.');
}
