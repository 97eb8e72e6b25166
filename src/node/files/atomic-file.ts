// Writes files so that a reader, or a crash, finds either the old content or all of the new.
import { open, realpath, rename, rm, stat, writeFile, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../../formats/errors.ts';
import type { Sink } from '../../formats/video/video.ts';
import { errorCode, reasonOf } from '../errors.ts';

/**
 * Runs `use` with a fresh name in the folder of the real file behind `path`, since a rename cannot cross file systems.
 */
async function withTemporary(path: string, use: (temporary: string, target: string) => Promise<void>): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const temporary = join(dirname(target), `.raystep-${crypto.randomUUID()}.tmp`);
  try {
    const existing = await stat(target).catch((error: unknown) =>
      errorCode(error) === 'ENOENT' ? undefined : Promise.reject(error),
    );
    if (existing && !existing.isFile())
      throw new Error(existing.isDirectory() ? 'it is a folder' : 'it is not an ordinary file');
    await use(temporary, target);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new Error(
      `Cannot write ${path}: ${errorCode(error) === 'ENOENT' ? 'its folder does not exist' : reasonOf(error)}.`,
    );
  } finally {
    await rm(temporary, { force: true }).catch(() => undefined);
  }
}

/** Throws now what `writeAtomically` would throw after hours of rendering. */
export const checkWritable = (path: string): Promise<void> =>
  withTemporary(path, (temporary) => writeFile(temporary, '', { flag: 'wx' }));

function writeWith(path: string, fill: (file: FileHandle) => Promise<void>): Promise<void> {
  return withTemporary(path, async (temporary, target) => {
    const file = await open(temporary, 'wx');
    try {
      await fill(file);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  });
}

export const writeAtomically = (path: string, chunks: readonly Uint8Array[]): Promise<void> =>
  writeWith(path, (file) => writeFile(file, chunks));

/** For a file too large to hold in memory. */
export function writeInPieces(path: string, produce: (sink: Sink) => Promise<void>): Promise<void> {
  return writeWith(path, (file) =>
    produce(async (bytes, position) => {
      for (let done = 0; done < bytes.length;)
        done += (await file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
    }),
  );
}
