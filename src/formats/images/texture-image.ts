// What a decoded texture may carry besides its 8-bit texels.
import type { Bitmap } from '../../scene/material.ts';

export interface TextureImage extends Bitmap {
  /** For heights that were stored more finely: the first channel, where 1 is white. */
  readonly levels?: { readonly width: number; readonly height: number; readonly data: Float32Array };
  /** For UDIM tiles side by side: the unit squares of UV space that they cover, with v running up. */
  readonly tiles?: { readonly left: number; readonly bottom: number; readonly columns: number; readonly rows: number };
}
