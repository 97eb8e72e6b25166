// Models what one facet of the base layer does with light. It is a blend of metal, an opaque dielectric and glass,
// under an optional film.
import { lerp, saturate } from '../../math/scalar.ts';
import type { Slots } from '../../math/records.ts';
import {
  add,
  addScaled,
  maxComponent,
  min,
  mix,
  mul,
  ONE,
  scale,
  splat,
  vec3,
  ZERO,
  type Vec3,
} from '../../math/vector.ts';
import { features } from '../features.ts';
import { glassAlbedoRatio, meanRise, mirrorAlbedo } from './albedo-tables.ts';
import { fresnelRise, fresnelSchlick, reflectsTotally } from './fresnel.ts';
import type { Ggx } from './ggx.ts';
import type { Parameters } from './parameter-record.ts';
import { filmReflectance } from './thin-film.ts';

/** What sets a facet's Fresnel reflectance. */
interface Optics {
  readonly baseColor: Vec3;
  readonly reflectance: Vec3;
  readonly specular: number;
  /** At least 1. */
  readonly ior: number;
  readonly film: Vec3;
  readonly iridescence: number;
}

export interface Finish extends Optics {
  /** Across the glass, from the viewer's side. */
  readonly eta: number;
  /** Each part's share of the surface, raised to make up for light that bounces between facets. */
  readonly metalWeight: Vec3;
  readonly opaqueWeight: Vec3;
  readonly glassWeight: number;
  /** Of all three parts together. */
  readonly albedo: Vec3;
  /** The share of the light that enters the opaque dielectric, to be scattered diffusely. */
  readonly entering: number;
}

/** A surface with no specular reflection at all. */
export const NO_FINISH: Finish = {
  baseColor: ZERO,
  reflectance: ZERO,
  specular: 0,
  ior: 1,
  film: ZERO,
  iridescence: 0,
  eta: 1,
  metalWeight: ZERO,
  opaqueWeight: ZERO,
  glassWeight: 0,
  albedo: ZERO,
  entering: 1,
};

export interface FacetResponse {
  readonly reflected: Vec3;
  readonly transmitted: Vec3;
}

const underFilm = (optics: Optics, bare: Vec3): Vec3 =>
  features.iridescence ? mix(bare, optics.film, optics.iridescence) : bare;

/** With glTF's defaults this is the exact Fresnel reflectance. */
const dielectricReflectance = (optics: Optics, rise: number): Vec3 =>
  underFilm(optics, scale(mix(optics.reflectance, ONE, rise), optics.specular));

function opticsOf(p: Parameters, { wo, alpha }: Ggx, eta: number): Optics {
  const reflectance = min(p.reflectance, ONE);
  const bare = {
    baseColor: p.baseColor,
    reflectance,
    specular: p.specular,
    ior: Math.max(eta, 1 / eta),
    film: ZERO,
    iridescence: 0,
  };
  if (!features.iridescence || p.iridescence === 0 || p.iridescenceThicknessMax === 0) return bare;

  // The film is costly, so it is evaluated once, for a typical facet: the rougher the surface, the more that faces the
  // viewer.
  const cosine = Math.min(lerp(wo.z, Math.sqrt(0.5 + 0.5 * wo.z), alpha.y), 1);
  const substrate = mix(scale(reflectance, p.specular), p.baseColor, p.metallic);
  return {
    ...bare,
    film: filmReflectance({ ior: p.iridescenceIor, thickness: p.iridescenceThicknessMax, substrate }, cosine),
    iridescence: p.iridescence,
  };
}

/**
 * Of the light that facets reflect, all but `escaping` meets another facet and is reflected again. Summing that series
 * gives a factor for the first bounce, so the lobe keeps its shape and a white one loses nothing (after Turquin 2019).
 */
function laterBounces(reflectance: Vec3, escaping: number): Vec3 {
  const kept = addScaled(ONE, reflectance, escaping - 1);
  return vec3(1 / kept.x, 1 / kept.y, 1 / kept.z);
}

const solidAlbedoRatio = (lookup: Slots, optics: Optics, ggx: Ggx, eta: number): number =>
  glassAlbedoRatio(
    lookup,
    ggx,
    eta,
    maxComponent(dielectricReflectance(optics, 0)),
    maxComponent(dielectricReflectance(optics, 1)),
  );

export function prepareFinish(lookup: Slots, p: Parameters, ggx: Ggx, eta: number, refracts: boolean): Finish {
  const optics = opticsOf(p, ggx, eta);
  const escaping = mirrorAlbedo(lookup, ggx);
  const glass = features.transmission ? (1 - p.metallic) * p.transmission : 0;
  const opaque = 1 - p.metallic - glass;

  // Mean reflectances. Over a hemisphere, Schlick's curve averages 1/21.
  const metal = underFilm(optics, mix(p.baseColor, ONE, 1 / 21));
  const dielectric = dielectricReflectance(optics, p.metallic < 1 ? meanRise(lookup, ggx, optics.ior) : 0);
  const metalBounces = laterBounces(metal, escaping);
  const dielectricBounces = laterBounces(dielectric, escaping);
  const metalAlbedo = scale(mul(metal, metalBounces), escaping);
  const dielectricAlbedo = scale(mul(dielectric, dielectricBounces), escaping);
  const passing = saturate(1 - maxComponent(dielectricAlbedo));
  const reflected = addScaled(scale(metalAlbedo, p.metallic), dielectricAlbedo, 1 - p.metallic);

  return {
    ...optics,
    eta,
    metalWeight: scale(metalBounces, p.metallic),
    opaqueWeight: scale(dielectricBounces, opaque),
    glassWeight:
      glass / (features.transmission && refracts ? escaping * solidAlbedoRatio(lookup, optics, ggx, eta) : escaping),
    albedo: features.transmission ? addScaled(reflected, p.baseColor, glass * passing) : reflected,
    entering: Math.max(opaque, 0) * passing,
  };
}

/** `cosine` is between the view and the facet. */
export function facetResponse(finish: Finish, cosine: number): FacetResponse {
  const metal = mul(underFilm(finish, fresnelSchlick(finish.baseColor, cosine)), finish.metalWeight);
  const reflected = add(
    metal,
    mul(dielectricReflectance(finish, fresnelRise(cosine, finish.ior)), finish.opaqueWeight),
  );
  if (!features.transmission || finish.glassWeight === 0) return { reflected, transmitted: ZERO };
  if (reflectsTotally(cosine, finish.eta))
    return { reflected: add(reflected, splat(finish.glassWeight)), transmitted: ZERO };

  const glass = dielectricReflectance(finish, fresnelRise(cosine, finish.eta));
  return {
    reflected: addScaled(reflected, glass, finish.glassWeight),
    transmitted: scale(finish.baseColor, finish.glassWeight * saturate(1 - maxComponent(glass))),
  };
}
