// What the export dialog says of its result: how long it will take, and where it will not be what one would think.
import type { VNode } from 'preact';
import type { Size } from '../../math/size.ts';
import { formatDuration, formatNumber } from '../controls/number-text.ts';
import { channel, status } from '../state/renderer.ts';
import { settings } from '../state/scene.ts';

/** For so many pictures; 0 if the speed is not known. */
export function secondsFor({ width, height }: Size, samples: number, pictures: number, timeLimit = 0): number {
  // Before the first whole sample, the speed may still be another scene's.
  const now = status.peek();
  if (!now?.samples || !now.pathsPerSecond) return 0;
  const perSample = (width * height) / now.pathsPerSecond;
  // A time limit lets the first sample finish.
  const most = Math.max(timeLimit || Infinity, perSample);
  return pictures * Math.min(samples * perSample, most);
}

interface RemarksProps {
  readonly transparent: boolean;
  /** A video has none. */
  readonly timeLimit?: number;
}

export function ExportRemarks({ transparent, timeLimit = 0 }: RemarksProps): VNode | null {
  const { noiseTarget } = settings.sampling.value;
  const remarks = [
    timeLimit > 0 && `The time limit under Render applies: each picture stops after ${formatDuration(timeLimit)}.`,
    noiseTarget > 0 &&
      `The noise target under Render applies: each pixel stops at ${formatNumber(100 * noiseTarget)}%.`,
    transparent &&
      settings.floor.value.kind === 'solid' &&
      'The solid floor is left out, and only its shadows are kept.',
    channel.value !== 'color' && 'The export is the render, not the view that is chosen under Rays.',
  ].filter((remark) => remark !== false);
  if (remarks.length === 0) return null;
  return (
    <p class="hint" role="note">
      {remarks.join(' ')}
    </p>
  );
}
