// How far a ray gets through a medium before a particle scatters it: in fog, or in the random walk of subsurface
// scattering.
import { add, dot, maxComponent, mul, ONE, scale, splat, type Vec2, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { transmittance, type MediumSegment } from './medium.ts';

export interface Flight {
  readonly collided: boolean;
  /** Along the ray, if it did. */
  readonly t: number;
  /** What the path's throughput is to be multiplied by. */
  readonly weight: Vec3;
}

/**
 * Draws the distance for one colour, picked by its part in `throughput`, and weighs it by the density of all three.
 * Thin fog would seldom be met, so the chance of a collision is raised to `leastChance`.
 */
export function fly(
  { start, length, extinction, albedo }: MediumSegment,
  throughput: Vec3,
  leastChance: number,
  u: Vec2,
): Flight {
  const across = transmittance(extinction, length);
  if (!(features.scattering || features.fog) || maxComponent(mul(albedo, extinction)) * length === 0)
    return { collided: false, t: 0, weight: across };

  const floored = add(throughput, splat(1e-12));
  const shares = scale(floored, 1 / dot(floored, ONE));
  const picked = u.y < shares.x ? extinction.x : u.y < shares.x + shares.y ? extinction.y : extinction.z;
  const natural = 1 - dot(shares, across);
  // Only a grey medium is boosted, so that no colour's chance can pass 1.
  const boost = features.fog && natural > 1e-4 ? Math.max(leastChance / natural, 1) : 1;

  const distance = -Math.log(1 - u.x / boost) / Math.max(picked, 1e-20);
  if (distance >= length)
    return { collided: false, t: 0, weight: scale(across, 1 / Math.max(1 - boost * natural, 1e-20)) };
  const density = mul(extinction, transmittance(extinction, distance));
  return {
    collided: true,
    t: start + distance,
    weight: scale(mul(density, albedo), 1 / Math.max(boost * dot(shares, density), 1e-30)),
  };
}
