// A picture from each of a scene's saved views.
import { extname } from 'node:path';
import { InputError } from '../../formats/errors.ts';
import { fileNameFor } from '../../formats/files/file-names.ts';
import { fileStems } from '../../scene/views/views.ts';
import { UsageError } from '../errors.ts';
import { openPath } from '../opening/open-path.ts';
import type { RenderOptions } from '../options/options.ts';

/** The options of each picture. chair.png becomes chair-Front.png, chair-Back.png and so on. */
export async function optionsForEachView(path: string, options: RenderOptions): Promise<RenderOptions[]> {
  const { out } = options;
  if (out === undefined) throw new UsageError('Say where to write the pictures, as in --out picture.png.');
  if (options.view !== undefined || options.resume !== undefined)
    throw new UsageError('--all-views goes with neither --view nor --resume.');
  const opened = await openPath(path);
  const views = (opened.kind === 'scene' && opened.document.views) || [];
  if (views.length === 0) throw new InputError(`${path} has no saved views.`);

  const stems = fileStems(views, (name) => fileNameFor(name, ''));
  const extension = extname(out);
  return views.map(({ name }, index) => ({
    ...options,
    view: name,
    out: `${out.slice(0, out.length - extension.length)}-${stems[index]}${extension}`,
  }));
}
