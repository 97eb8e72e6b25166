// Kernels know one image that repeats, mirrors or clamps. Other ways of laying a map out are brought to those here.
import { kept } from '../../math/kept.ts';
import type { Bitmap, Texture, WrapMode } from '../../scene/material.ts';
import type { SourceMap, SourceWrap } from '../source/material.ts';

export type PlacedMap = SourceMap & { readonly wrapU: WrapMode; readonly wrapV: WrapMode };

/** Along one axis: the new length, the old texel that each new one shows, and where the old image's 0 and 1 now lie. */
function extension(mode: SourceWrap, length: number) {
  if (mode === 'border') return { length: length + 2, from: (at: number) => at - 1, start: 1 };
  if (mode === 'mirror once')
    return { length: 2 * length, from: (at: number) => Math.max(at - length, length - 1 - at), start: length };
  return { length, from: (at: number) => at, start: 0 };
}

const extended = new WeakMap<Bitmap, Map<string, Bitmap>>();

/** `borderAlpha` is that of the black beyond the image's edge. */
export function withPlacedImage(map: SourceMap, borderAlpha = 255): PlacedMap {
  const { image } = map;
  const [a, b, c, d, e, f] = map.transform;
  const within = (scaleU: number, offsetU: number, scaleV: number, offsetV: number): Texture['transform'] => [
    scaleU * a,
    scaleU * b,
    scaleU * c + offsetU,
    scaleV * d,
    scaleV * e,
    scaleV * f + offsetV,
  ];
  if (image.tiles) {
    const { left, bottom, columns, rows } = image.tiles;
    const transform = within(1 / columns, -left / columns, 1 / rows, (bottom + rows - 1) / rows);
    return { ...map, transform, wrapU: 'clamp', wrapV: 'clamp' };
  }
  const [wrapU, wrapV] = [map.wrapU, map.wrapV].map((mode) =>
    mode === 'border' || mode === 'mirror once' ? 'clamp' : mode,
  );
  if (wrapU === map.wrapU && wrapV === map.wrapV) return { ...map, wrapU, wrapV };

  const [across, down] = [extension(map.wrapU, image.width), extension(map.wrapV, image.height)];
  const larger = kept(
    kept(extended, image, () => new Map()),
    [map.wrapU, map.wrapV, borderAlpha].join(),
    () => {
      const data = new Uint8Array(4 * across.length * down.length);
      for (let y = 0, to = 0; y < down.length; y++) {
        for (let x = 0; x < across.length; x++, to += 4) {
          // Rows run down, so the mirror image of an image lies below it.
          const column = across.from(x);
          const row = down.from(y);
          const from = map.wrapV === 'mirror once' ? image.height - 1 - row : row;
          if (column < 0 || column >= image.width || row < 0 || row >= image.height) data[to + 3] = borderAlpha;
          else for (let k = 0; k < 4; k++) data[to + k] = image.data[4 * (from * image.width + column) + k];
        }
      }
      return { width: across.length, height: down.length, data };
    },
  );
  const top = map.wrapV === 'mirror once' ? 0 : down.start;
  const transform = within(
    image.width / across.length,
    across.start / across.length,
    image.height / down.length,
    top / down.length,
  );
  return { ...map, image: larger, transform, wrapU, wrapV };
}
