// Writes an MP4 or a GIF from image files.
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { InputError, naming } from '../../formats/errors.ts';
import { decodeImage } from '../../formats/images/decode.ts';
import { checkLimit } from '../../formats/reading/limits.ts';
import { LONGEST_MP4_SIDE, MOST_GIF_FPS, type Footage, type Sink } from '../../formats/video/video.ts';
import { evenSize } from '../../formats/video/yuv.ts';
import type { Size } from '../../math/size.ts';
import type { Bitmap } from '../../scene/material.ts';
import { UsageError } from '../errors.ts';
import { writeInPieces } from '../files/atomic-file.ts';
import type { Listener } from '../listener.ts';

const ENCODERS: Readonly<Partial<Record<string, (footage: Footage, sink: Sink) => Promise<void>>>> = {
  '.mp4': async (footage, sink) => (await import('../../formats/video/mp4-in-node.ts')).encodeMp4InNode(footage, sink),
  '.gif': async (footage, sink) => (await import('../../formats/video/gif.ts')).encodeGif(footage, sink),
};

const extensionOf = (path: string): string => extname(path).toLowerCase();
export const isVideoFile = (path: string): boolean => extensionOf(path) in ENCODERS;
export const isMp4 = (path: string): boolean => extensionOf(path) === '.mp4';

/** Refuses what the format cannot hold, and gives the size that the video will have. */
export function checkVideo(path: string, { width, height }: Size, fps: number): Size {
  if (!isMp4(path) && fps > MOST_GIF_FPS)
    throw new UsageError(`A GIF plays at most ${MOST_GIF_FPS} frames a second. Write an MP4, or give a lower --fps.`);
  if (!isMp4(path)) return { width, height };
  if (Math.max(width, height) > LONGEST_MP4_SIDE)
    throw new UsageError(
      `An MP4 is at most ${LONGEST_MP4_SIDE} pixels a side. Write numbered images, as in --out frame-####.png.`,
    );
  return evenSize({ width, height });
}

const readFrame = (path: string): Promise<Bitmap> =>
  naming(path, async () =>
    decodeImage(path, await readFile(path), (pixels) => checkLimit('pixels in one texture', pixels)),
  );

export async function writeVideo(
  path: string,
  frames: readonly string[],
  fps: number,
  listener: Listener,
  signal?: AbortSignal,
): Promise<Size> {
  const { width, height } = await readFrame(frames[0]);
  const size = checkVideo(path, { width, height }, fps);
  let done = 0;
  async function frame(index: number): Promise<Bitmap> {
    signal?.throwIfAborted();
    listener.onActivity(`Encoding frame ${++done} of ${frames.length}`);
    const image = await readFrame(frames[index]);
    if (image.width === width && image.height === height) return image;
    throw new InputError(`${frames[index]} is ${image.width}x${image.height}, but ${frames[0]} is ${width}x${height}`);
  }
  await writeInPieces(path, (sink) =>
    ENCODERS[extensionOf(path)]!({ width, height, fps, count: frames.length, frame }, sink),
  );
  listener.onActivity('');
  return size;
}
