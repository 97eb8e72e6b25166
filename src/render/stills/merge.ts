// Combines renders of one picture that took different samples.
import { addPasses, blankLike, samePasses } from '../passes/state.ts';
import { blankState } from './state.ts';
import type { SampleRange, StillState } from './types.ts';

/** Weighs parts by their counts. Throws if they differ in scene or settings, or share samples. */
export function mergeStates(parts: readonly StillState[]): StillState {
  if (parts.length === 0) throw new Error('There are no parts to merge.');
  const [first] = parts;
  for (const part of parts) {
    if (part.width !== first.width || part.height !== first.height) {
      throw new Error(`The parts differ in size: ${first.width}x${first.height} and ${part.width}x${part.height}.`);
    }
    if (part.fingerprint !== first.fingerprint)
      throw new Error('One part has another scene or other settings than the first.');
    if (!samePasses(part.passes, first.passes)) throw new Error('One part has other passes than the first.');
  }
  const ranges = joinRanges(parts.flatMap((part) => part.ranges));
  const blank = blankState(
    first.fingerprint,
    first,
    parts.every((part) => part.variance !== undefined),
  );
  const merged = { ...blank, ...(first.passes && { passes: blankLike(first.passes) }) };
  for (const part of parts) addPart(merged, part);
  return { ...merged, ranges, elapsedMs: parts.reduce((sum, part) => sum + part.elapsedMs, 0) };
}

function joinRanges(ranges: readonly SampleRange[]): SampleRange[] {
  const joined: SampleRange[] = [];
  for (const range of ranges.toSorted((a, b) => a.first - b.first)) {
    const last = joined.at(-1);
    const end = last ? last.first + last.count : 0;
    if (range.first < end) throw new Error(`The parts overlap: more than one has sample ${range.first}.`);
    if (last && range.first === end) joined[joined.length - 1] = { first: last.first, count: last.count + range.count };
    else joined.push(range);
  }
  return joined;
}

function addPart({ mean, counts, variance, passes }: StillState, part: StillState): void {
  for (let pixel = 0; pixel < counts.length; pixel++) {
    if (part.counts[pixel] === 0) continue;
    counts[pixel] += part.counts[pixel];
    const share = part.counts[pixel] / counts[pixel];
    for (let i = 4 * pixel; i < 4 * pixel + 4; i++) mean[i] += (part.mean[i] - mean[i]) * share;
    if (variance && part.variance) variance[pixel] += (part.variance[pixel] - variance[pixel]) * share;
  }
  if (passes && part.passes) addPasses(passes, part.passes, (pixel) => part.counts[pixel] / (counts[pixel] || 1));
}
