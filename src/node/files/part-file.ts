// The file that holds an unfinished picture: a part for merging, or a checkpoint.
import { readFile } from 'node:fs/promises';
import { fitsPixels } from '../../render/passes/state.ts';
import type { StillSettings, StillState } from '../../render/stills/types.ts';
import type { PassChoice } from '../../scene/passes.ts';
import { writeAtomically } from './atomic-file.ts';
import { decodeContainer, encodeContainer, isContainer } from './container.ts';

const FORMAT = 1;

export interface Part {
  readonly state: StillState;
  /** How the render was to be shown. */
  readonly look: Pick<StillSettings, 'display' | 'background'> & {
    readonly camera?: Pick<StillSettings['camera'], 'projection'>;
    readonly output?: PassChoice;
  };
}

export function writePart(path: string, { state, look: { display, background, camera, output } }: Part): Promise<void> {
  return writeAtomically(
    path,
    encodeContainer({
      format: FORMAT,
      state,
      look: { display, background, camera: camera && { projection: camera.projection }, output },
    }),
  );
}

function isWhole({ state, look }: Part): boolean {
  const pixels = state.width * state.height;
  const rangesAreWhole = state.ranges.every(({ first, count }) => Number.isInteger(first) && Number.isInteger(count));
  const arraysFit =
    state.mean.length === 4 * pixels && state.counts.length === pixels && (state.variance?.length ?? pixels) === pixels;
  const passesFit = !state.passes || fitsPixels(state.passes, pixels);
  return rangesAreWhole && arraysFit && passesFit && Boolean(look.display && look.background);
}

function decodePart(bytes: Uint8Array): Part | 'newer' | 'damaged' {
  try {
    const part = decodeContainer(bytes) as Part & { format: number };
    if (part.format > FORMAT) return 'newer';
    return isWhole(part) ? part : 'damaged';
  } catch {
    return 'damaged';
  }
}

export async function readPart(path: string): Promise<Part> {
  const bytes = await readFile(path).catch((error: Error) => Promise.reject(Object.assign(error, { path })));
  if (!isContainer(bytes))
    throw new Error(`${path} is not a part. Make parts with "raystep render --first-sample N --out NAME.part".`);
  const part = decodePart(bytes);
  if (part === 'newer') throw new Error(`${path} was written by a newer version of Raystep.`);
  if (part === 'damaged') throw new Error(`${path} is cut short or damaged.`);
  return part;
}
