// Models a layer of clear varnish, with its own roughness and normal. What it does not reflect reaches the layers
// beneath.
import { frameAround, toLocal, toWorld } from '../../math/frame.ts';
import type { Slots } from '../../math/records.ts';
import { lerp, saturate } from '../../math/scalar.ts';
import { add, dot, normalize, splat, type Vec2, type Vec3 } from '../../math/vector.ts';
import { meanRise, mirrorAlbedo } from './albedo-tables.ts';
import { fresnelDielectric, headOnReflectance, reflect } from './fresnel.ts';
import { alphaOf, evalFacet, NO_GGX, prepareGgx, REFLECTION_FOCUS, sampleFacet, type Ggx } from './ggx.ts';
import { LOBE, NO_SCATTERING, type LobeSample, type Scattering } from './lobe.ts';
import type { Parameters } from './parameter-record.ts';

export interface Clearcoat {
  readonly ggx: Ggx;
  readonly strength: number;
  readonly albedo: number;
}

export const NO_CLEARCOAT: Clearcoat = { ggx: NO_GGX, strength: 0, albedo: 0 };

/** Fixed by glTF. */
const COAT_IOR = 1.5;

export function prepareClearcoat(lookup: Slots, p: Parameters, normal: Vec3, wo: Vec3): Clearcoat {
  const ggx = prepareGgx(frameAround(normal), wo, alphaOf(p.clearcoatRoughness, 0), false);
  const reflectance = lerp(headOnReflectance(COAT_IOR), 1, meanRise(lookup, ggx, COAT_IOR));
  return { ggx, strength: p.clearcoat, albedo: p.clearcoat * reflectance * mirrorAlbedo(lookup, ggx) };
}

export function evalClearcoat({ ggx, strength }: Clearcoat, direction: Vec3): Scattering {
  const wi = toLocal(ggx.frame, direction);
  if (ggx.smooth || wi.z <= 0) return NO_SCATTERING;
  const facet = normalize(add(ggx.wo, wi));
  const { value, pdf } = evalFacet(ggx, facet, wi, REFLECTION_FOCUS);
  return { value: splat(strength * fresnelDielectric(saturate(dot(ggx.wo, facet)), COAT_IOR) * value), pdf };
}

export function sampleClearcoat({ ggx, albedo }: Clearcoat, u: Vec2): LobeSample {
  const facet = sampleFacet(ggx, u);
  const wi = reflect(ggx.wo, facet, dot(ggx.wo, facet));
  return {
    wi: toWorld(ggx.frame, wi),
    value: splat(albedo),
    pdf: 1,
    delta: ggx.smooth,
    lobe: LOBE.clearcoat,
    failed: wi.z <= 0,
  };
}
