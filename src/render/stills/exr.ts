// A still as an OpenEXR file.
import { encodeExr } from '../../formats/images/write-image.ts';
import type { Pixels } from '../../math/records.ts';
import type { Display } from '../../scene/document.ts';
import type { PassKind } from '../../scene/passes.ts';
import { topRowFirst } from './row-order.ts';
import type { StillState } from './types.ts';

/** Turns the rows of `linear` over. */
export async function exrOf(
  linear: Pixels,
  state: StillState,
  layers: readonly PassKind[] | undefined,
  display: Display,
): Promise<Uint8Array<ArrayBuffer>> {
  const picture = topRowFirst(linear);
  if (!layers?.length) return encodeExr(picture);
  return (await import('../passes/layered-exr.ts')).encodeLayeredExr(picture, state, layers, display);
}
