// What the inside of a solid does to a path: it absorbs light, and may split it into colours.
import { dot, maxComponent, mul, ONE, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { FAR } from '../geometry/ray.ts';
import type { Bsdf } from '../materials/bsdf.ts';
import type { Surface } from '../scene.ts';
import type { Path } from './path.ts';

/** The Beer-Lambert law. A ray that leaves the scene was in no closed solid after all. */
export function transmittance(absorption: Vec3, distance: number): Vec3 {
  if (!features.absorption || maxComponent(absorption) === 0 || distance === FAR) return ONE;
  return vec3(Math.exp(-absorption.x * distance), Math.exp(-absorption.y * distance), Math.exp(-absorption.z * distance));
}

/** The absorption of the volume that a ray leaving the surface along `wi` is in. */
export function absorptionToward(path: Path, surface: Surface, bsdf: Bsdf, wi: Vec3): Vec3 {
  if (!features.absorption || !bsdf.transmits || !bsdf.solid || dot(wi, surface.geometricNormal) > 0) return path.absorption;
  return surface.front ? bsdf.absorption : ZERO;
}

/** Each colour bends its own way, so from the first dispersive surface on the path carries one of the three, at three times the weight. */
export function disperse(path: Path, bsdf: Bsdf): void {
  if (!features.dispersion || !bsdf.dispersive || path.dispersed) return;
  path.dispersed = true;
  path.throughput = mul(path.throughput, vec3(path.channel === 0 ? 3 : 0, path.channel === 1 ? 3 : 0, path.channel === 2 ? 3 : 0));
}
