// The file that a render is written to: its format, and writing a picture to it.
import { extname } from 'node:path';
import { encodeJpeg, encodePfm, encodePng, encodeWebp } from '../../formats/images/write-image.ts';
import { exrOf } from '../../render/stills/exr.ts';
import { topRowFirst } from '../../render/stills/row-order.ts';
import type { StillOutput, StillPicture, StillState } from '../../render/stills/types.ts';
import { UsageError } from '../errors.ts';
import { checkWritable, writeAtomically } from './atomic-file.ts';
import { writePart, type Part } from './part-file.ts';

export interface Output {
  readonly path: string;
  /** The pictures that `write` reads. A part needs none. */
  readonly needs: readonly StillOutput[];
  write(picture: StillPicture, part: Part): Promise<void>;
}

interface ImageFormat {
  readonly from: StillOutput;
  readonly encode: (picture: StillPicture, look: Part['look'], state: StillState) => Uint8Array | Promise<Uint8Array>;
}

const JPEG: ImageFormat = { from: 'display', encode: ({ display }, { camera }) => encodeJpeg(display, camera) };
const IMAGE_FORMATS: Readonly<Partial<Record<string, ImageFormat>>> = {
  '.png': { from: 'display', encode: ({ display }, { camera }) => encodePng(display, camera) },
  '.jpg': JPEG,
  '.jpeg': JPEG,
  '.webp': { from: 'display', encode: ({ display }) => encodeWebp(display) },
  '.exr': {
    from: 'linear',
    encode: ({ linear }, { output, display }, state) => exrOf(linear, state, output?.passes, display),
  },
  '.pfm': { from: 'linear', encode: ({ linear }) => encodePfm(topRowFirst(linear)) },
};

/** Fails at once if the file could not be written later. */
export async function prepareOutput(path: string | undefined): Promise<Output> {
  if (path === undefined) throw new UsageError('Say where to write the picture, as in --out picture.png.');
  const extension = extname(path).toLowerCase();
  const format = IMAGE_FORMATS[extension];
  if (!format && extension !== '.part')
    throw new UsageError(
      `--out takes a name that ends in .png, .jpg, .webp, .exr, .pfm, .part, .mp4 or .gif, not "${path}".`,
    );
  await checkWritable(path);
  if (!format) return { path, needs: [], write: (_, part) => writePart(path, part) };
  return {
    path,
    needs: [format.from],
    write: async (picture, { look, state }) => writeAtomically(path, [await format.encode(picture, look, state)]),
  };
}
