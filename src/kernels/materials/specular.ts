// Models the base layer's shine and its transparency: GGX facets that each reflect some light and may let some through.
// A solid refracts that light (Walter et al. 2007). A thin sheet sends it out the back, as the mirror image of a
// reflection.
import { toLocal, toWorld, type Frame } from '../../math/frame.ts';
import type { Slots } from '../../math/records.ts';
import { saturate } from '../../math/scalar.ts';
import { addScaled, dot, normalize, scale, vec3, type Vec2, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { facetResponse, NO_FINISH, prepareFinish, type FacetResponse, type Finish } from './finish.ts';
import { reflect, refract } from './fresnel.ts';
import { alphaOf, evalFacet, NO_GGX, prepareGgx, REFLECTION_FOCUS, sampleFacet, type Ggx } from './ggx.ts';
import { importanceOf, LOBE, NO_SCATTERING, type LobeSample, type Scattering } from './lobe.ts';
import type { Parameters } from './parameter-record.ts';

export interface Specular {
  readonly ggx: Ggx;
  readonly finish: Finish;
  readonly transmits: boolean;
  readonly refracts: boolean;
}

export const NO_SPECULAR: Specular = { ggx: NO_GGX, finish: NO_FINISH, transmits: false, refracts: false };

/** A boundary between indices this close hardly bends light, so its roughness cannot show. */
const INDEX_MATCH = 0.01;

const transmitsLight = (p: Parameters): boolean => features.transmission && p.transmission > 0 && p.metallic < 1;
const refractsLight = (p: Parameters): boolean => features.media && transmitsLight(p) && p.solid > 0;
const iorFor = (p: Parameters, channel: number): number =>
  features.dispersion && refractsLight(p) ? p.ior + (channel - 1) * p.iorSpread : p.ior;

export function alphaFor(p: Parameters, channel: number): Vec2 {
  if (!refractsLight(p)) return alphaOf(p.roughness, features.anisotropy ? p.anisotropy : 0);
  return alphaOf(Math.abs(iorFor(p, channel) - 1) < INDEX_MATCH ? 0 : p.roughness, 0);
}

export const bendsLight = ({ refracts, finish }: Specular): boolean => refracts && Math.abs(finish.eta - 1) > 1e-4;

/** `front` tells whether the viewer is outside a solid, and `channel` which colour's index of refraction applies. */
export function prepareSpecular(
  lookup: Slots,
  p: Parameters,
  frame: Frame,
  wo: Vec3,
  front: boolean,
  channel: number,
): Specular {
  const transmits = transmitsLight(p);
  const refracts = refractsLight(p);
  const ior = iorFor(p, channel);
  const eta = (refracts ? front : ior > 1) ? ior : 1 / ior;
  const ggx = prepareGgx(frame, wo, alphaFor(p, channel), refracts);
  return { ggx, finish: prepareFinish(lookup, p, ggx, eta, refracts), transmits, refracts };
}

/** Sampling picks the facet first and the side after, so it wastes nothing on total internal reflection. */
function chanceToTransmit({ reflected, transmitted }: FacetResponse): number {
  if (!features.transmission) return 0;
  return importanceOf(transmitted) / Math.max(importanceOf(transmitted) + importanceOf(reflected), 1e-20);
}

export function evalSpecular({ ggx, finish, transmits, refracts }: Specular, direction: Vec3): Scattering {
  const wi = toLocal(ggx.frame, direction);
  const through = transmits && wi.z < 0;
  if (ggx.smooth || (wi.z <= 0 && !through)) return NO_SCATTERING;

  // Find the one facet that turns the view into this direction.
  const refracted = through && refracts;
  const halfway = refracted
    ? addScaled(ggx.wo, wi, finish.eta)
    : addScaled(ggx.wo, vec3(wi.x, wi.y, Math.abs(wi.z)), 1);
  const facet = scale(normalize(halfway), halfway.z < 0 ? -1 : 1);
  const cosine = saturate(dot(ggx.wo, facet));
  const focus = refracted
    ? (cosine * saturate(-dot(wi, facet)) * finish.eta * finish.eta) / dot(halfway, halfway)
    : REFLECTION_FOCUS;

  const { value, pdf } = evalFacet(ggx, facet, wi, focus);
  const response = facetResponse(finish, cosine);
  const chance = chanceToTransmit(response);
  return {
    value: scale(through ? response.transmitted : response.reflected, value),
    pdf: pdf * (through ? chance : 1 - chance),
  };
}

/** `u.z` chooses between reflection and transmission. */
export function sampleSpecular({ ggx, finish, transmits, refracts }: Specular, u: Vec3): LobeSample {
  const facet = sampleFacet(ggx, u);
  const cosine = saturate(dot(ggx.wo, facet));
  const response = facetResponse(finish, cosine);
  const chance = chanceToTransmit(response);
  const through = transmits && u.z < chance;

  let wi = reflect(ggx.wo, facet, cosine);
  if (through) wi = refracts ? refract(ggx.wo, facet, cosine, finish.eta) : vec3(wi.x, wi.y, -wi.z);
  return {
    wi: toWorld(ggx.frame, wi),
    value: through ? response.transmitted : response.reflected,
    pdf: through ? chance : 1 - chance,
    delta: ggx.smooth,
    lobe: through ? LOBE.transmission : LOBE.reflection,
    failed: through ? wi.z >= 0 : wi.z <= 0,
  };
}
