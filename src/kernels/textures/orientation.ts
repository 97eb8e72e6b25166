// The directions that normal and anisotropy maps hold run along their image, which may lie turned or mirrored on the
// surface.
import { addScaled, dot, scale, vec2, type Vec2 } from '../../math/vector.ts';
import { features } from '../features.ts';
import type { Surface } from '../scene.ts';
import type { TextureRecord } from './layout.ts';

/** The part of `direction` along `axis`; `otherwise` where a transform has squeezed that axis to nothing. */
function along(direction: Vec2, axis: Vec2, otherwise: number): number {
  const size = Math.sqrt(axis.x * axis.x + axis.y * axis.y);
  return size > 0 ? (direction.x * axis.x + direction.y * axis.y) / Math.max(size, 1e-30) : otherwise;
}

/** Undoes the texture's transform. The signs are because v runs down. */
export const unturned = ({ transformU, transformV }: TextureRecord, direction: Vec2): Vec2 =>
  vec2(
    along(direction, vec2(transformU.x, -transformV.x), direction.x),
    along(direction, vec2(-transformU.y, transformV.y), direction.y),
  );

/**
 * From (to the right, up) in the image to the surface's tangent frame. The length stays, so tiling a map does not
 * steepen it.
 */
export function fromImage(surface: Surface, texture: TextureRecord, direction: Vec2): Vec2 {
  const { x, y } = unturned(texture, direction);
  if (!features.secondUvSet || texture.uvSet === 0) return vec2(x, y);
  const inWorld = addScaled(scale(surface.secondTangent, x), surface.secondBitangent, y);
  return vec2(dot(inWorld, surface.tangent), dot(inWorld, surface.bitangent));
}
