// A picture from each of a scene's saved views, in each of its colourways.
import { extname } from 'node:path';
import { InputError } from '../../formats/errors.ts';
import { fileNameFor } from '../../formats/files/file-names.ts';
import { fileStems } from '../../scene/views/views.ts';
import { UsageError } from '../errors.ts';
import { openPath } from '../opening/open-path.ts';
import type { RenderOptions } from '../options/options.ts';

const NOUNS = { colorway: 'colourways', view: 'saved views' };
export type Series = keyof typeof NOUNS;

/** The options of each picture. chair.png becomes chair-Front.png, or with both series chair-Red-Front.png. */
export async function optionsForEach(
  series: readonly Series[],
  path: string,
  options: RenderOptions,
): Promise<RenderOptions[]> {
  const { out } = options;
  if (out === undefined) throw new UsageError('Say where to write the pictures, as in --out picture.png.');
  const clash = series.find((kind) => options[kind] !== undefined || options.resume !== undefined);
  if (clash) throw new UsageError(`--all-${clash}s goes with neither --${clash} nor --resume.`);
  const opened = await openPath(path);
  const extension = extname(out);
  let pictures = [{ ...options, out: out.slice(0, out.length - extension.length) }];
  for (const kind of series) {
    const named: readonly { name: string }[] = (opened.kind === 'scene' && opened.document[`${kind}s`]) || [];
    if (named.length === 0) throw new InputError(`${path} has no ${NOUNS[kind]}.`);
    const stems = fileStems(named, (name) => fileNameFor(name, ''));
    pictures = pictures.flatMap((each) =>
      named.map(({ name }, index) => ({ ...each, [kind]: name, out: `${each.out}-${stems[index]}` })),
    );
  }
  return pictures.map((each) => ({ ...each, out: each.out + extension }));
}
