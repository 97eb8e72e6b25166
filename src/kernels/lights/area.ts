// Emissive triangles.
import { read } from '../../math/records.ts';
import { square } from '../../math/scalar.ts';
import { dot, length, scale, sub, vec3, ZERO, type Vec2, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { facetAt, type Facet } from '../geometry/facet.ts';
import { isCutAway } from '../geometry/section.ts';
import { emissionAt, opacityAt } from '../materials/appearance.ts';
import { MATERIAL } from '../materials/layout.ts';
import type { Instance, World } from '../world.ts';
import { AREA_LIGHT, NO_SAMPLE, type LightSample } from './light.ts';

export const groupOfSurface = (world: World, { material }: Instance): number =>
  read(MATERIAL, world.scene.tables, material).lightGroup;

/** The radiance that a ray going in `direction` finds. A single-sided surface shines from its front only. */
export function emissionToward(world: World, facet: Facet, direction: Vec3): Vec3 {
  if (facet.instance.doubleSided === 0 && dot(facet.normal, direction) > 0) return ZERO;
  if (isCutAway(world, facet.instance, facet.triangle, facet.weights)) return ZERO;
  return emissionAt(world.scene, facet.instance.material, facet.coordinates);
}

/** The same on average, where the surface may be partly not there. */
export function glowToward(world: World, facet: Facet, direction: Vec3): Vec3 {
  const opacity =
    features.alpha && facet.instance.opaque === 0
      ? opacityAt(world.scene, facet.instance.material, facet.coordinates)
      : 1;
  return scale(emissionToward(world, facet, direction), opacity);
}

/** The density per steradian at `from`, of a point picked evenly over the facet's triangle. */
export function triangleDensity(facet: Facet, from: Vec3): number {
  const toLight = sub(facet.position, from);
  const distance = length(toLight);
  const projectedArea = (facet.area * Math.abs(dot(facet.normal, toLight))) / Math.max(distance, 1e-30);
  return projectedArea > 1e-12 * square(distance) ? square(distance) / projectedArea : 0;
}

/** Even over a triangle, and bends the square little (Heitz 2019). */
export function squareToTriangle(u: Vec2): Vec3 {
  const half = Math.min(u.x, u.y) / 2;
  return vec3(u.x - half, u.y - half, 1 - Math.max(u.x, u.y));
}

export function sampleTriangle(world: World, instance: number, triangle: number, from: Vec3, u: Vec2): LightSample {
  const facet = facetAt(world, { instance, triangle, weights: squareToTriangle(u) });
  const pdf = triangleDensity(facet, from);
  if (pdf === 0) return NO_SAMPLE;
  const toLight = sub(facet.position, from);
  const distance = length(toLight);
  const wi = scale(toLight, 1 / distance);

  // The shadow ray must stop short of the light itself.
  const margin = (facet.clearance + 2e-6 * distance) / Math.abs(dot(facet.normal, wi));
  return {
    kind: AREA_LIGHT,
    group: groupOfSurface(world, facet.instance),
    wi,
    distance: Math.max(distance - margin, 0),
    radiance: glowToward(world, facet, wi),
    pdf,
    sharpness: facet.instance.sharpness,
  };
}
