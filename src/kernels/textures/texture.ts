// Looks a texture up. There are no mipmaps: a pixel's many samples do the minifying.
import { unpackBytes } from '../../math/bytes.ts';
import { loadFloat, type Slots } from '../../math/records.ts';
import { clamp, fract, saturate } from '../../math/scalar.ts';
import { addScaled, dot, scale, vec3, ZERO, type Vec2, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import type { SurfaceCoordinates } from '../scene.ts';
import { slotsPerRow, WRAP, type TextureRecord } from './layout.ts';
import { decodeSrgbByte } from './srgb.ts';

/** The two neighbouring texels along one axis of the image, and the second one's share. */
interface Span {
  readonly first: number;
  readonly second: number;
  readonly share: number;
}

function wrapped(coordinate: number, wrap: number): number {
  if (wrap === WRAP.repeat) return fract(coordinate);
  return wrap === WRAP.clamp ? saturate(coordinate) : 1 - Math.abs(2 * fract(0.5 * coordinate) - 1);
}

function spanAround(coordinate: number, size: number, wrap: number, nearest: boolean): Span {
  const last = size - 1;
  const position = wrapped(coordinate, wrap) * size - 0.5;
  const before = Math.floor(position);
  const repeats = wrap === WRAP.repeat;
  return {
    first: repeats && before < 0 ? last : clamp(before, 0, last),
    second: repeats && before >= last ? 0 : clamp(before + 1, 0, last),
    share: nearest ? Math.floor(position - before + 0.5) : position - before,
  };
}

function texelAt(texels: Slots, texture: TextureRecord, column: number, row: number): Vec3 {
  const bytes = unpackBytes(loadFloat(texels, texture.firstTexel + row * slotsPerRow(texture.width), column));
  return texture.srgb > 0
    ? vec3(decodeSrgbByte(bytes.x), decodeSrgbByte(bytes.y), decodeSrgbByte(bytes.z))
    : scale(bytes, 1 / 255);
}

export const sampleTexture = (texels: Slots, texture: TextureRecord, { uv0, uv1 }: SurfaceCoordinates): Vec3 =>
  sampleImage(texels, texture, features.secondUvSet && texture.uvSet > 0 ? uv1 : uv0);

/** Linear values, decoded before they are filtered. An image's alpha is stored as a grey image of its own. */
export function sampleImage(texels: Slots, texture: TextureRecord, uv: Vec2): Vec3 {
  const point = vec3(uv.x, uv.y, 1);
  const across = spanAround(dot(texture.transformU, point), texture.width, texture.wrapU, texture.nearest > 0);
  const down = spanAround(dot(texture.transformV, point), texture.height, texture.wrapV, texture.nearest > 0);

  // A loop over the four corners, so that the fetch and the decoding are compiled once.
  let sum = ZERO;
  for (let corner = 0; corner < 4; corner++) {
    const right = corner === 1 || corner === 3;
    const below = corner > 1;
    const weight = (right ? across.share : 1 - across.share) * (below ? down.share : 1 - down.share);
    if (weight > 0) {
      sum = addScaled(
        sum,
        texelAt(texels, texture, right ? across.second : across.first, below ? down.second : down.first),
        weight,
      );
    }
  }
  return sum;
}
