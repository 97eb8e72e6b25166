// Light that crosses a pane, a thin slab or a bulb comes out almost where it would have with no glass, so a shadow ray
// can find it. Light that glass sends elsewhere is a caustic. Shadow rays, scattered rays and photons all tell the two
// apart by this one measure.
import { saturate } from '../../math/scalar.ts';
import { add, length, sub, ZERO, type Vec3 } from '../../math/vector.ts';

/** What refraction has done to a ray since it left the point that receives the light. */
export interface Detour {
  readonly bent: boolean;
  /** The change in its direction. */
  readonly drift: Vec3;
  /** The distance gone, in all and within solids. */
  readonly travelled: number;
  readonly inside: number;
  /** inside / travelled, at the last refraction. The way on from there, to the light, shifts nothing. */
  readonly thickness: number;
}

export const NO_DETOUR: Detour = { bent: false, drift: ZERO, travelled: 0, inside: 0, thickness: 0 };

/**
 * Up to these a ray counts as straight, and from twice these as not at all. The first is about the sun's width, in
 * radians.
 */
const MOST_DRIFT = 0.012;
const MOST_THICKNESS = 0.06;

/** Glass with an alpha below this counts as smooth to light that is on its way to a matte surface. */
export const MOST_BLUR = 0.015;

/** Samples share a photon map in runs of this many. */
export const SAMPLES_PER_MAP = 4;

/** Scales the three limits. It falls to 0 as samples grow, and takes their error with it. */
export const toleranceAt = (sample: number): number =>
  Math.pow(1 + Math.floor(sample * (1 / SAMPLES_PER_MAP)) * (1 / 16), -1 / 6);

export const travelling = (detour: Detour, distance: number, ior: number): Detour => ({
  ...detour,
  travelled: detour.travelled + distance,
  inside: detour.inside + (ior === 1 ? 0 : distance),
});

export const measured = (detour: Detour): Detour => ({
  ...detour,
  thickness: detour.inside / Math.max(detour.travelled, 1e-30),
});

export const bending = (detour: Detour, from: Vec3, to: Vec3): Detour => ({
  ...measured(detour),
  bent: true,
  drift: add(detour.drift, sub(to, from)),
});

/** The share of the light that counts as having come straight. */
export function straightness({ bent, drift, thickness }: Detour, tolerance: number): number {
  return bent
    ? saturate(2 - length(drift) / (MOST_DRIFT * tolerance)) * saturate(2 - thickness / (MOST_THICKNESS * tolerance))
    : 1;
}
