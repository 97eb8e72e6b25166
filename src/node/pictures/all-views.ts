// `--all-views`: a picture from each of a scene's saved views.
import { extname } from 'node:path';
import { InputError } from '../../formats/errors.ts';
import { fileNameFor } from '../../formats/file-names.ts';
import { fileStems } from '../../scene/views.ts';
import { say, type Outcome } from '../../cli/command.ts';
import { UsageError } from '../../cli/flags/parse.ts';
import { openPath } from '../opening/open-path.ts';
import type { RenderValues } from '../../cli/flags/render-flags.ts';

/** `render` makes one picture. chair.png becomes chair-Front.png, chair-Back.png and so on. */
export async function renderAllViews(path: string, values: RenderValues, render: (values: RenderValues) => Promise<Outcome>): Promise<Outcome> {
  const { out } = values;
  if (out === undefined) throw new UsageError('Say where to write the pictures, as in --out picture.png.');
  if (values.view !== undefined || values.resume !== undefined) throw new UsageError('--all-views goes with neither --view nor --resume.');
  const opened = await openPath(path);
  const views = (opened.kind === 'scene' && opened.document.views) || [];
  if (views.length === 0) throw new InputError(`${path} has no saved views.`);

  const stems = fileStems(views, (name) => fileNameFor(name, ''));
  const extension = extname(out);
  const pictures: object[] = [];
  for (const [index, { name }] of views.entries()) {
    const outcome = await render({ ...values, allViews: undefined, view: name, out: `${out.slice(0, out.length - extension.length)}-${stems[index]}${extension}` });
    pictures.push({ view: name, ...outcome.json });
    say(outcome.text);
    // A signal has asked for the picture so far, and for no more.
    if (process.exitCode) break;
  }
  return { json: { views: pictures }, text: `Rendered ${pictures.length} of ${views.length} ${views.length === 1 ? 'view' : 'views'}.` };
}
