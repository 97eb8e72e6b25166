// Where a path's ray ends, and how light scatters there: at a surface, or at a particle of a medium.
import { addScaled, dot, mul, negate, ONE, splat, ZERO, type Vec3, type Vec4 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { facetAt, type Facet } from '../geometry/facet.ts';
import { magnitudeAt } from '../geometry/hit-order.ts';
import { FAR, type Hit, type Ray } from '../geometry/ray.ts';
import { departure, surfaceAt, type SurfaceHit } from '../geometry/surface.ts';
import { goesInwards, nextStop, type Stop } from '../geometry/visibility.ts';
import { findRegion } from '../guiding/field.ts';
import { evalGuided, sampleGuided, type GuidedSample } from '../guiding/scattering.ts';
import { FOCUSES, NONE } from '../layouts.ts';
import type { Gloss, Receiver } from '../lights/light.ts';
import { prepareBsdf, type Bsdf } from '../materials/bsdf.ts';
import { LOBE, type Scattering } from '../materials/lobe.ts';
import { fly } from '../media/flight.ts';
import { iorIn, mediumIn, segmentOf } from '../media/medium.ts';
import { OPEN_AIR, type Media } from '../media/nesting.ts';
import { evalPhase, samplePhase } from '../media/phase.ts';
import type { PathSettings } from '../trace-inputs.ts';
import type { World } from '../world.ts';
import { travelling } from './detour.ts';
import type { Origin } from './mis.ts';
import type { Path } from './path.ts';

export interface Arrival extends Stop {
  /** Whether it met a particle before the surface, if there was one. */
  readonly collided: boolean;
  readonly t: number;
  readonly anisotropy: number;
  readonly albedo: Vec3;
}

/** Shafts of light would be grainy if only the few camera rays that thin fog stops looked for them. */
const LEAST_FOG_CHANCE = 0.35;

export const escaped = (arrival: Arrival): boolean => !arrival.hit.found && !arrival.collided;

/**
 * Follows the path's ray, and dims the path by the medium on the way. `u.x` and `u.y` decide in a medium, and `u.w` at
 * a cut-out.
 */
export function followRay(world: World, settings: PathSettings, path: Path, u: Vec4): Arrival {
  const { ray, passed, media, fromCamera } = path;
  const stop = nextStop(world, ray, {
    anyOpaque: false,
    fromCamera,
    after: passed,
    camera: settings.camera,
    media,
    shadow: false,
    u: u.w,
  });
  const from = Math.max(passed.t, ray.tMin);
  const segment = segmentOf(world, media, ray, from, stop.hit.found ? stop.hit.t : FAR, path.mediumTint);
  const flight = fly(segment, path.throughput, fromCamera && media.x === OPEN_AIR ? LEAST_FOG_CHANCE : 0, u);
  path.throughput = mul(path.throughput, flight.weight);
  if (features.media && stop.hit.found)
    path.mis = {
      ...path.mis,
      detour: travelling(path.mis.detour, stop.hit.t - from, iorIn(world, media, path.channel)),
    };
  return {
    ...stop,
    collided: flight.collided,
    t: flight.collided ? flight.t : stop.hit.t,
    anisotropy: segment.anisotropy,
    albedo: segment.albedo,
  };
}

interface Boundary {
  readonly facet: Facet;
  readonly surface: SurfaceHit;
  /** The index of refraction that the material's own is set against. */
  readonly surround: number;
}

/** Rounding may put a face that lies flush with this one so far in front of it, relative to `magnitudeAt`. */
const FLUSH = 1e-6;

export function boundaryAt(world: World, ray: Ray, { hit, here, beyond, last }: Stop, channel: number): Boundary {
  const facet = facetAt(world, hit);
  const surface = surfaceAt(world, facet, ray.direction);
  const bounds = features.media && facet.instance.medium !== NONE;
  const front = bounds ? goesInwards(facet.instance, hit) : surface.front;
  const clearance =
    surface.clearance + FLUSH * magnitudeAt(ray, hit.t) + (features.nestedMedia ? Math.max(last.t - hit.t, 0) : 0);
  return {
    facet,
    surface: { ...surface, front, clearance },
    surround: iorIn(world, bounds && !front ? beyond : here, channel),
  };
}

export interface Interaction {
  readonly arrival: Arrival;
  readonly position: Vec3;
  /** The way that the path was going. */
  readonly heading: Vec3;
  /** If so, the three fields below mean nothing. */
  readonly isParticle: boolean;
  readonly facet: Facet;
  readonly surface: SurfaceHit;
  readonly bsdf: Bsdf;
  /**
   * Whether it is glass or mirror that may focus light. Photons pass on from such an interaction, and land on any other
   * surface.
   */
  readonly focuses: boolean;
  /** Its region of the light field, or NONE. */
  readonly region: number;
}

/** Where fog stops a ray that would have met nothing, any triangle will do. */
const ANY_HIT: Hit = {
  found: true,
  t: 0,
  depth: 0,
  instance: 0,
  triangle: 0,
  weights: splat(1 / 3),
  front: true,
  cost: 0,
};

/**
 * Whether it takes enough of its light from all around for the light field to be of use. A floor that catches shadows
 * needs its samples of the light that is hidden from it.
 */
export const isGuidable = ({ isParticle, facet, bsdf }: Pick<Interaction, 'isParticle' | 'facet' | 'bsdf'>): boolean =>
  !isParticle &&
  !bsdf.transmits &&
  bsdf.chances.diffuse > 0.4 &&
  !(features.shadowCatcher && facet.instance.shadowCatcher === 1);

export function interactionAt(world: World, settings: PathSettings, path: Path, arrival: Arrival): Interaction {
  const { ray, channel, smoothAlpha } = path;
  const isParticle = arrival.collided;
  const { facet, surface, surround } = boundaryAt(
    world,
    ray,
    features.fog && !arrival.hit.found ? { ...arrival, hit: ANY_HIT } : arrival,
    channel,
  );
  const bsdf = prepareBsdf(world.scene, surface, negate(ray.direction), { channel, surround, smoothAlpha });
  const position = isParticle ? addScaled(ray.origin, ray.direction, arrival.t) : surface.position;
  const glints = facet.instance.focuses === FOCUSES.inRoom && settings.photons.glossy && bsdf.isGlossyMetal;
  const focuses =
    features.caustics && !isParticle && (glints || (facet.instance.focuses === FOCUSES.always && bsdf.sharp));
  return {
    arrival: isParticle ? { ...arrival, here: path.media } : arrival,
    position,
    heading: ray.direction,
    isParticle,
    facet,
    surface,
    bsdf,
    focuses,
    region:
      features.guiding && isGuidable({ isParticle, facet, bsdf })
        ? findRegion(world, position, surface.geometricNormal)
        : NONE,
  };
}

export const normalAt = (interaction: Interaction): Vec3 => (interaction.isParticle ? ZERO : interaction.bsdf.normal);
export const albedoAt = (interaction: Interaction): Vec3 =>
  interaction.isParticle ? interaction.arrival.albedo : interaction.bsdf.albedo;

function glossAt({ isParticle, bsdf, heading }: Interaction): Gloss {
  const { smooth, alpha } = bsdf.layers.specular.ggx;
  const share = isParticle || smooth || bsdf.transmits ? 0 : bsdf.chances.specular;
  return { share, alpha: alpha.x, toViewer: negate(heading) };
}

const receiverAt = (interaction: Interaction): Receiver => ({
  position: interaction.position,
  normal: normalAt(interaction),
  transmits: interaction.bsdf.transmits,
  gloss: glossAt(interaction),
  region: interaction.region,
});

export const originAt = (interaction: Interaction): Origin => ({
  receiver: receiverAt(interaction),
  focuses: interaction.focuses,
  isParticle: interaction.isParticle,
});

/**
 * Next-event estimation is of no use at a clear mirror or glass, nor within a solid whose skin lets no shadow ray out.
 */
export const canSampleLights = (world: World, interaction: Interaction): boolean =>
  interaction.isParticle ? mediumIn(world, interaction.arrival.here).letsLightIn === 1 : !interaction.bsdf.deltaOnly;

export const goesThrough = (interaction: Interaction, wi: Vec3): boolean =>
  !interaction.isParticle && interaction.bsdf.transmits && dot(wi, interaction.surface.geometricNormal) < 0;
export const mediaToward = (interaction: Interaction, wi: Vec3): Media =>
  features.media && goesThrough(interaction, wi) ? interaction.arrival.beyond : interaction.arrival.here;
export const originToward = (interaction: Interaction, wi: Vec3): Vec3 =>
  interaction.isParticle ? interaction.position : departure(interaction.surface, wi, interaction.bsdf.transmits);

export function evalAt(world: World, interaction: Interaction, wi: Vec3): Scattering {
  if (!interaction.isParticle) return evalGuided(world, interaction.region, interaction.bsdf, wi);
  const pdf = evalPhase(interaction.arrival.anisotropy, interaction.heading, wi);
  return { value: splat(pdf), pdf };
}

export function sampleAt(world: World, interaction: Interaction, u: Vec3): GuidedSample {
  if (!interaction.isParticle) return sampleGuided(world, interaction.region, interaction.bsdf, u);
  const wi = samplePhase(interaction.arrival.anisotropy, interaction.heading, u);
  return {
    wi,
    weight: ONE,
    pdf: evalPhase(interaction.arrival.anisotropy, interaction.heading, wi),
    delta: false,
    lobe: LOBE.particle,
    favour: 1,
  };
}
