// A picture of each of several files, on one renderer, which compiles again only for a file that needs other features.
import { mkdir } from 'node:fs/promises';
import { basename, dirname, extname, resolve } from 'node:path';
import { fileStems } from '../../scene/views/views.ts';
import { describeError, UsageError } from '../errors.ts';
import { prepareOutput } from '../files/output.ts';
import { withRenderer } from '../jobs/render-job.ts';
import type { RenderListener } from '../listener.ts';
import type { RenderOptions } from '../options/options.ts';
import { renderWith, type PictureResult } from './render-picture.ts';

const NAME = '{name}';

export type FileOutcome = { readonly file: string } & (PictureResult | { readonly error: string });

export const namesEachFile = ({ out }: RenderOptions): boolean => out?.includes(NAME) === true;

/** Files of one name get a number. */
export function outputsFor(paths: readonly string[], out: string): string[] {
  const names = paths.map((path) => ({ name: basename(resolve(path), extname(path)) }));
  return fileStems(names, (name) => name).map((stem) => out.replaceAll(NAME, () => stem));
}

export async function makeFolderOf(out: string): Promise<void> {
  await mkdir(dirname(out), { recursive: true });
}

/** Goes on past a file that fails. `onDone` hears of each, and returns whether to go on. */
export function renderFiles(
  paths: readonly string[],
  options: RenderOptions,
  listenerFor: (path: string) => RenderListener,
  onDone: (outcome: FileOutcome) => boolean,
): Promise<void> {
  if (options.resume !== undefined) throw new UsageError('--resume is for one picture.');
  const outs = outputsFor(paths, options.out ?? '');
  return withRenderer(options, async (render) => {
    for (const [index, file] of paths.entries()) {
      await makeFolderOf(outs[index]);
      const output = await prepareOutput(outs[index]);
      const outcome = await renderWith(render, file, output, options, listenerFor(file), performance.now()).catch(
        (error: unknown) => {
          // Options that are wrong for the first file are wrong for all.
          if (error instanceof UsageError && index === 0) throw error;
          return { error: describeError(error) };
        },
      );
      if (!onDone({ file, ...outcome })) return;
    }
  });
}
