// Which solids a point is inside. Where they overlap, the one that comes first in the scene's list of media fills the
// space (Schmidt and Budge 2002). The packer lists the smallest first, so ice displaces tea and a bubble displaces
// wine.
import { vec4, type Vec4 } from '../../math/vector.ts';

/** Up to four indices of media in rising order, so `x` is the one that counts. A fifth pushes the outermost out. */
export type Media = Vec4;

/** Fills the unused places, and so sorts last. */
export const OPEN_AIR = 1e6;
export const OUTDOORS: Media = vec4(OPEN_AIR, OPEN_AIR, OPEN_AIR, OPEN_AIR);

export function entering({ x, y, z, w }: Media, medium: number): Media {
  return vec4(
    Math.min(x, medium),
    Math.min(y, Math.max(x, medium)),
    Math.min(z, Math.max(y, medium)),
    Math.min(w, Math.max(z, medium)),
  );
}

export const isIn = ({ x, y, z, w }: Media, medium: number): boolean =>
  x === medium || y === medium || z === medium || w === medium;

export function leaving(media: Media, medium: number): Media {
  const { x, y, z, w } = media;
  return isIn(media, medium) ? vec4(x < medium ? x : y, y < medium ? y : z, z < medium ? z : w, OPEN_AIR) : media;
}

export const crossing = (media: Media, medium: number, inwards: boolean): Media =>
  inwards ? entering(media, medium) : leaving(media, medium);
