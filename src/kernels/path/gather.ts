// The two ways a path finds light, by running into it and by aiming at it, weighted so that together they count it once.
import { square } from '../../math/scalar.ts';
import { add, addScaled, length, maxComponent, mul, scale, sub, xyz, ZERO, type Vec3, type Vec4 } from '../../math/vector.ts';
import type { Facet } from '../geometry/facet.ts';
import { FAR, rayFrom, type Ray } from '../geometry/ray.ts';
import { departure, type SurfaceHit } from '../geometry/surface.ts';
import { visibility } from '../geometry/visibility.ts';
import { emissionToward } from '../lights/area.ts';
import { hasNoSize, type LightSample } from '../lights/light.ts';
import { emitterDensity, sampleLights, skyLight } from '../lights/sample-lights.ts';
import { evalBsdf, type Bsdf } from '../materials/bsdf.ts';
import type { World } from '../world.ts';
import { absorptionToward, transmittance } from './medium.ts';
import type { Path, Vertex } from './path.ts';

/** Veach's power heuristic: the weight of a sample drawn with density `used`, when another method has density `other` for it. */
const powerHeuristic = (used: number, other: number): number => 1 / (1 + square(Math.min(other / used, 1e15)));

/** Adds light that was scattered `bounces` times, and returns what it added. */
export function deposit(path: Path, light: Vec3, bounces: number, fireflyLimit: number): Vec3 {
  const peak = maxComponent(light);
  const added = fireflyLimit > 0 && bounces > 1 && peak > fireflyLimit ? scale(light, fireflyLimit / peak) : light;
  path.radiance = add(path.radiance, added);
  return added;
}

/** What the path's ray brings if it meets nothing. */
export function lightFromSky(world: World, path: Path): Vec3 {
  const sky = skyLight(world, path.receiver, path.ray.direction);
  return scale(mul(path.throughput, sky.radiance), path.scatterPdf > 0 ? powerHeuristic(path.scatterPdf, sky.pdf) : 1);
}

/** What the path's ray brings from the surface it met. */
export function lightFromSurface(world: World, path: Path, facet: Facet, triangle: number): Vec3 {
  const light = mul(path.throughput, emissionToward(world, facet, path.ray.direction));
  if (path.scatterPdf === 0 || maxComponent(light) === 0) return light;
  return scale(light, powerHeuristic(path.scatterPdf, emitterDensity(world, path.receiver, facet, triangle)));
}

/** Starting off the surface shifts the ray, so it is aimed anew at a light that is near. */
function shadowRay(surface: SurfaceHit, light: LightSample, transmits: boolean): Ray {
  const origin = departure(surface, light.wi, transmits);
  if (light.distance === FAR) return rayFrom(origin, light.wi);
  const toLight = addScaled(sub(surface.position, origin), light.wi, light.distance);
  const distance = Math.max(length(toLight), 1e-30);
  return { origin, direction: scale(toLight, 1 / distance), tMin: 0, tMax: distance };
}

/** What one sample of the lights brings. */
export function lightFromSample(world: World, path: Path, surface: SurfaceHit, bsdf: Bsdf, u: Vec4, vertex: Vertex): Vec3 {
  const light = sampleLights(world, path.receiver, xyz(u));
  vertex.light = light;
  if (light.pdf === 0) return ZERO;

  const scattering = evalBsdf(world.scene, bsdf, light.wi);
  const weight = hasNoSize(light) ? 1 : powerHeuristic(light.pdf, scattering.pdf);
  const arriving = mul(light.radiance, transmittance(absorptionToward(path, surface, bsdf, light.wi), light.distance));
  vertex.unshadowed = scale(mul(mul(path.throughput, scattering.value), arriving), weight / light.pdf);
  if (maxComponent(vertex.unshadowed) === 0) return ZERO;
  return scale(vertex.unshadowed, visibility(world, shadowRay(surface, light, bsdf.transmits)));
}
