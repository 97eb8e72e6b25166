// What a decoded texture may carry besides its 8-bit texels.
import type { Bitmap } from '../../scene/material.ts';

export interface TextureImage extends Bitmap {
  /** For heights that were stored more finely: the first channel, where 1 is white. */
  readonly levels?: { readonly width: number; readonly height: number; readonly data: Float32Array };
  /** For UDIM tiles side by side: the unit squares of UV space that they cover, with v running up. */
  readonly tiles?: { readonly left: number; readonly bottom: number; readonly columns: number; readonly rows: number };
}

/** As a decoder gives it. */
export interface DecodedImage extends Omit<TextureImage, 'data'> {
  readonly data: Uint8Array | Uint8ClampedArray;
  /** Whether `data` holds four inks, where 0 is none. */
  readonly isCmyk?: boolean;
  /** ICC, for a format whose header alone does not give it. */
  readonly profile?: Uint8Array;
}

/** The first of every `stride` samples, of which `white` is 1. */
export const levelsOf = (width: number, height: number, samples: ArrayLike<number>, stride: number, white = 1) => ({
  width,
  height,
  data: new Float32Array(width * height).map((_, pixel) => samples[stride * pixel] / white),
});
