// Models where a particle sends light (Henyey and Greenstein 1941). `g` is the mean cosine of the turn: above 0 is
// onwards.
import { frameAround, toWorld } from '../../math/frame.ts';
import { square } from '../../math/scalar.ts';
import { dot, type Vec2, type Vec3 } from '../../math/vector.ts';
import { squareToCap } from '../../math/warp.ts';

/** Per steradian. It is its own sampling density. `heading` is the way that the path was going. */
export function evalPhase(g: number, heading: Vec3, wi: Vec3): number {
  const spread = Math.max(1 + g * g - 2 * g * dot(heading, wi), 1e-6);
  return (1 - g * g) / (4 * Math.PI * spread * Math.sqrt(spread));
}

/**
 * Takes an even point of the sphere and slides it along its meridian. This form of the inverse needs no special case at
 * g = 0.
 */
export function samplePhase(g: number, heading: Vec3, u: Vec2): Vec3 {
  const even = squareToCap(u, 2);
  const slid = (even.z + g) / (1 + g * even.z);
  const cosine = slid + (g / 2) * (1 - slid * slid);
  const widening = Math.sqrt(Math.max(1 - cosine * cosine, 0) / Math.max(square(even.x) + square(even.y), 1e-12));
  return toWorld(frameAround(heading), { x: even.x * widening, y: even.y * widening, z: cosine });
}
