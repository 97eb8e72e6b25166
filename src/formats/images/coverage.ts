// What a channel of an image would do as opacity.
import { kept } from '../../math/kept.ts';
import type { Bitmap } from '../../scene/material.ts';

/** `cut-out` has holes with hard edges, and `soft` has holes that fade. `solid` has none, and `empty` is all hole. */
export type Coverage = 'empty' | 'cut-out' | 'soft' | 'solid';

/** Compression leaves this much noise on the bytes 0 and 255. */
const NOISE = 8;
/** Of what is not hole, the share that a hard edge may take up. */
const EDGE_SHARE = 0.25;

/** Many materials may share one large atlas. */
const known = new WeakMap<Bitmap, Coverage[]>();

function measure({ data }: Bitmap, channel: number): Coverage {
  let [clear, partial] = [0, 0];
  for (let at = channel; at < data.length; at += 4) {
    if (data[at] < NOISE) clear++;
    else if (data[at] < 255 - NOISE) partial++;
  }
  const shown = data.length / 4 - clear;
  return shown === 0 ? 'empty' : clear === 0 ? 'solid' : partial <= EDGE_SHARE * shown ? 'cut-out' : 'soft';
}

export function coverageOf(image: Bitmap, channel: number): Coverage {
  const byChannel = known.get(image) ?? [];
  known.set(image, byChannel);
  return (byChannel[channel] ??= measure(image, channel));
}

const tallies = new WeakMap<Bitmap, { clear: number; solid: number }[]>();

/** The shares of an image that are nearly clear and nearly solid. */
function tally(image: Bitmap, channel: number): { clear: number; solid: number } {
  const count = ({ data }: Bitmap) => {
    let [clear, solid] = [0, 0];
    for (let i = channel; i < data.length; i += 4) {
      if (data[i] < 16) clear++;
      if (data[i] > 239) solid++;
    }
    return { clear: (4 * clear) / data.length, solid: (4 * solid) / data.length };
  };
  return (kept(tallies, image, () => [])[channel] ??= count(image));
}

/** Leaves and hair are mostly clear or solid. */
export function isCutOut(image: Bitmap, channel: number): boolean {
  const { clear, solid } = tally(image, channel);
  return clear > 0 && solid > 0 && clear + solid > 0.8;
}

/** Smoke fades to nothing all round. An alpha that games have packed with gloss is seldom zero. */
export const isOpacity = (image: Bitmap, channel: number): boolean =>
  isCutOut(image, channel) || tally(image, channel).clear > 0.05;
