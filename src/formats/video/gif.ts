// A GIF that loops, through gifenc. Its frames share one palette, since colours chosen for each would flicker.
import { GIFEncoder } from 'gifenc/dist/gifenc.esm.js';
import type { Bitmap } from '../../scene/material.ts';
import { CLEAR, Palette } from './palette.ts';
import type { Footage, Sink } from './video.ts';

/** The palette is chosen from this many frames, spread over the video. */
const SURVEYED_FRAMES = 8;
/**
 * A frame that the shared palette misses by this many 8-bit steps more than any of those, such as a flash, gets its
 * own.
 */
const TOLERANCE = 6;

export async function encodeGif({ width, height, count, fps, frame }: Footage, sink: Sink): Promise<void> {
  const surveyed = new Map<number, Bitmap>();
  const stops = Math.min(SURVEYED_FRAMES, count);
  for (let stop = 0; stop < stops; stop++) {
    const index = Math.floor((stop * count) / stops);
    surveyed.set(index, await frame(index));
  }
  const shared = new Palette([...surveyed.values()]);
  const mostError = TOLERANCE + Math.max(...[...surveyed.values()].map((image) => shared.apply(image).error));

  const encoder = GIFEncoder();
  let position = 0;
  async function flush(): Promise<void> {
    const bytes = encoder.bytes();
    encoder.stream.reset();
    await sink(bytes, position);
    position += bytes.length;
  }
  // Delays are in hundredths of a second. Rounding the times, not the delays, keeps the length right.
  const startOf = (index: number): number => 10 * Math.round((100 * index) / fps);
  for (let index = 0; index < count; index++) {
    const image = surveyed.get(index) ?? (await frame(index));
    const inShared = shared.apply(image);
    const own = inShared.error > mostError ? new Palette([image]) : undefined;
    encoder.writeFrame((own?.apply(image) ?? inShared).indices, width, height, {
      palette: index === 0 ? shared.colors : own?.colors,
      delay: startOf(index + 1) - startOf(index),
      transparent: true,
      transparentIndex: CLEAR,
    });
    await flush();
  }
  encoder.finish();
  await flush();
}
