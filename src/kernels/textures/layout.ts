// How a texture is stored. Its image lies in `texels`, one float a texel, top row first, with each row starting on a
// slot.
import { layout, type RecordOf } from '../../math/records.ts';

export const WRAP = { repeat: 0, clamp: 1, mirror: 2 };

/** A plane or a cylinder adds the number of its axis. */
export const PROJECTION = { uv: 0, box: 1, planar: 2, cylindrical: 5 };

export const TEXTURE = layout({
  /** The rows of the affine map from (u, v, 1) to the image. */
  transformU: 'vec3',
  uvSet: 'float',
  transformV: 'vec3',
  /** What it feeds in its material: see `TEXTURE_ROLE`. */
  role: 'float',
  firstTexel: 'float',
  width: 'float',
  height: 'float',
  srgb: 'float',
  wrapU: 'float',
  wrapV: 'float',
  nearest: 'float',
  projection: 'float',
});
export type TextureRecord = RecordOf<typeof TEXTURE>;

export const slotsPerRow = (width: number): number => Math.ceil(width * 0.25);
