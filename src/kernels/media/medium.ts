// Models what fills space: the inside of a solid, or the fog between solids. Each is even, and may absorb and scatter
// light.
import { read, type RecordOf } from '../../math/records.ts';
import { clamp, saturate, square } from '../../math/scalar.ts';
import { maxComponent, mul, ONE, splat, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { FAR, type Ray } from '../geometry/ray.ts';
import { MEDIUM } from '../layouts.ts';
import type { World } from '../world.ts';
import { OPEN_AIR, type Media } from './nesting.ts';

type Medium = RecordOf<typeof MEDIUM>;

const AIR: Medium = { extinction: ZERO, ior: 1, color: ZERO, anisotropy: 0, iorSpread: 0, letsLightIn: 1 };

export function mediumIn(world: World, media: Media): Medium {
  if (!features.media || media.x === OPEN_AIR) return AIR;
  return read(MEDIUM, world.scene.tables, world.header.media + media.x * MEDIUM.slots);
}

/** The index of refraction for one colour channel. */
export function iorIn(world: World, media: Media, channel: number): number {
  const { ior, iorSpread } = mediumIn(world, media);
  return features.dispersion ? ior + (channel - 1) * iorSpread : ior;
}

/** The part of a ray that runs through a medium. */
export interface MediumSegment {
  readonly start: number;
  readonly length: number;
  /** Light lost to absorption and scattering, per unit length. */
  readonly extinction: Vec3;
  /** The part of that which is scattered. */
  readonly albedo: Vec3;
  readonly anisotropy: number;
}

/** The albedo of one scattering that makes a deep medium look `color` after many (Kulla and Conty 2017). */
function singleAlbedo(color: number): number {
  const absorbed = square(4.09712 + 4.20863 * color - Math.sqrt(9.59217 + 41.6808 * color + 17.7126 * color * color));
  return color > 0 ? saturate(1 - absorbed) : 0;
}

/** Fog lies in a level layer, so that the sun and the sky still shine in from above. */
function fogAlong({ header }: World, ray: Ray, from: number, to: number): MediumSegment {
  const rise = Math.abs(ray.direction.y) > 1e-6 ? ray.direction.y : 1e-6;
  const toBottom = (header.fogBottom - ray.origin.y) / rise;
  const toTop = (header.fogTop - ray.origin.y) / rise;
  const start = clamp(Math.min(toBottom, toTop), from, to);
  const length = clamp(Math.max(toBottom, toTop), from, to) - start;
  return {
    start,
    length,
    extinction: splat(header.fogDensity),
    albedo: header.fogAlbedo,
    anisotropy: header.fogAnisotropy,
  };
}

/** Of the ray from t = `from` to `to`, which meets no surface in between. `tint` scales a solid's colour. */
export function segmentOf(world: World, media: Media, ray: Ray, from: number, to: number, tint: Vec3): MediumSegment {
  if (features.fog && world.header.fogDensity > 0 && (!features.media || media.x === OPEN_AIR))
    return fogAlong(world, ray, from, to);
  const { extinction, color, anisotropy } = mediumIn(world, media);
  const { x, y, z } = mul(color, tint);
  return {
    start: from,
    // A ray that leaves the scene was in no closed solid after all.
    length: to === FAR ? 0 : Math.max(to - from, 0),
    extinction: features.absorption ? extinction : ZERO,
    albedo: features.scattering ? vec3(singleAlbedo(x), singleAlbedo(y), singleAlbedo(z)) : ZERO,
    anisotropy,
  };
}

const fade = (extinction: number, distance: number): number =>
  Math.exp(-Math.min(extinction * Math.min(distance, 1e20), 80));

/** The Beer-Lambert law. */
export function transmittance(extinction: Vec3, distance: number): Vec3 {
  if (!(features.absorption || features.fog) || maxComponent(extinction) === 0) return ONE;
  return vec3(fade(extinction.x, distance), fade(extinction.y, distance), fade(extinction.z, distance));
}

export function transmittanceAlong(world: World, media: Media, ray: Ray, from: number, to: number): Vec3 {
  const { extinction, length } = segmentOf(world, media, ray, from, to, ONE);
  return transmittance(extinction, length);
}
