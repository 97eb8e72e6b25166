// Joins numbered images into an MP4 or a GIF, or several MP4s into one.
import { readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { InputError } from '../../formats/errors.ts';
import type { Size } from '../../math/size.ts';
import { DEFAULT_FPS } from '../../scene/motion/video-frames.ts';
import { UsageError } from '../errors.ts';
import { checkWritable, writeInPieces } from '../files/atomic-file.ts';
import type { Listener } from '../listener.ts';
import { isMp4, writeVideo } from './video-file.ts';

export interface JoinResult extends Size {
  readonly out: string;
  readonly frames: number;
  readonly fps: number;
  readonly warnings: readonly string[];
}

const FRAME = /\.(png|jpe?g)$/i;

async function filesIn(path: string): Promise<string[]> {
  if (!(await stat(path)).isDirectory()) return [path];
  const names = (await readdir(path)).filter((name) => FRAME.test(name) && !name.startsWith('.'));
  if (names.length === 0) throw new InputError(`${path} holds no PNG or JPEG frames.`);
  return names.map((name) => join(path, name));
}

/** A machine that failed leaves a gap in the numbers. */
function gapsIn(frames: readonly string[]): string[] {
  const numbers = frames.map((path) => Number(/(\d+)\D*$/.exec(basename(path))?.[1]));
  return numbers.flatMap((number, index) => {
    const wanted = numbers[index - 1] + 1;
    if (!(number > wanted)) return [];
    return number === wanted + 1 ? `Frame ${wanted} is missing.` : `Frames ${wanted} to ${number - 1} are missing.`;
  });
}

async function joinPieces(pieces: readonly string[], out: string, fps: number | undefined) {
  if (!isMp4(out))
    throw new UsageError('MP4 pieces can be joined only into an MP4. For a GIF, render numbered images.');
  const { joinMp4s, measureMp4s } = await import('../../formats/video/mp4-in-node.ts');
  const found = await measureMp4s(pieces);
  const video = { ...found, fps: fps ?? found.fps };
  await writeInPieces(out, (sink) => joinMp4s(pieces, video, sink));
  return video;
}

/** The files go in the order of their names, with numbers by value, since a shell puts 10 before 9. */
export async function joinVideo(
  inputs: readonly string[],
  out: string,
  givenFps: number | undefined,
  listener: Listener,
): Promise<JoinResult> {
  await checkWritable(out);
  const { compare } = new Intl.Collator('en', { numeric: true });
  const files = (await Promise.all(inputs.map(filesIn)))
    .flat()
    .sort((a, b) => compare(basename(a), basename(b)) || compare(a, b));
  const arePieces = files.every(isMp4);
  const stray = arePieces ? undefined : files.find((path) => !FRAME.test(path));
  if (stray)
    throw new InputError(
      `${stray} is not a frame. A video is joined from PNG or JPEG images, or else from MP4 pieces.`,
    );

  const warnings = arePieces ? [] : gapsIn(files);
  for (const warning of warnings) listener.onWarning(warning);
  const rate = givenFps ?? DEFAULT_FPS;
  const { width, height, count, fps } = arePieces
    ? await joinPieces(files, out, givenFps)
    : { ...(await writeVideo(out, files, rate, listener)), count: files.length, fps: rate };
  return { out, width, height, frames: count, fps, warnings };
}
