// Models a rough surface as tiny flat facets whose slopes follow the GGX distribution, with height-correlated Smith
// shadowing. Vectors here are in the lobe's frame, whose z axis is the normal.
import { toLocal, type Frame } from '../../math/frame.ts';
import { lerp, square } from '../../math/scalar.ts';
import { addScaled, dot, length, normalize, vec2, vec3, ZERO, type Vec2, type Vec3 } from '../../math/vector.ts';
import { squareToCap } from '../../math/warp.ts';

export interface Ggx {
  readonly frame: Frame;
  readonly wo: Vec3;
  /** The spread of slopes along the tangent and the bitangent. */
  readonly alpha: Vec2;
  /** A perfect mirror: sampled as one direction, and never evaluated. */
  readonly smooth: boolean;
  /** The length of `wo` once stretched by `alpha`. */
  readonly viewLength: number;
  /** 1 samples all visible facets. Less leaves out some that would reflect into the surface. */
  readonly bound: number;
}

export const NO_GGX: Ggx = {
  frame: { tangent: ZERO, bitangent: ZERO, normal: ZERO },
  wo: ZERO,
  alpha: vec2(0, 0),
  smooth: true,
  viewLength: 0,
  bound: 0,
};

/** A lobe a tenth of a degree wide. Anything sharper is a mirror. */
export const MIN_ALPHA = 1e-3;
export const MIN_COSINE = 1e-5;

/** Into the space where the facets form a hemisphere. */
export const stretch = (alpha: Vec2, v: Vec3): Vec3 => vec3(alpha.x * v.x, alpha.y * v.y, v.z);

/** glTF's mapping: anisotropy roughens the surface along the tangent only. */
export const alphaOf = (roughness: number, anisotropy: number): Vec2 =>
  vec2(lerp(square(roughness), 1, square(anisotropy)), square(roughness));

/** Eto and Tokuyoshi 2023. On the roughest surfaces it spares nearly half the samples from failing. */
function reflectionBound(alpha: Vec2, wo: Vec3): number {
  const least = square(Math.min(alpha.x, alpha.y));
  const reach = square(1 + Math.sqrt(wo.x * wo.x + wo.y * wo.y));
  return ((1 - least) * reach) / (reach + least * wo.z * wo.z);
}

/** `view` is in the world. */
export function prepareGgx(frame: Frame, view: Vec3, spread: Vec2, refracts: boolean): Ggx {
  const local = toLocal(frame, view);
  const wo = vec3(local.x, local.y, Math.max(local.z, MIN_COSINE));
  const alpha = vec2(Math.max(spread.x, MIN_ALPHA), Math.max(spread.y, MIN_ALPHA));
  const bound = refracts ? 1 : reflectionBound(alpha, wo);
  return { frame, wo, alpha, smooth: spread.x < MIN_ALPHA, viewLength: length(stretch(alpha, wo)), bound };
}

/** The normal of a facet, in proportion to how much of it the viewer sees (Dupuy and Benyoub 2023). */
export function sampleFacet({ wo, alpha, smooth, viewLength, bound }: Ggx, u: Vec2): Vec3 {
  if (smooth) return vec3(0, 0, 1);
  const onCap = squareToCap(u, 1 + (bound * wo.z) / viewLength);
  const { x, y, z } = stretch(alpha, addScaled(onCap, stretch(alpha, wo), 1 / viewLength));
  // One point on the cap's rim cancels the view altogether.
  return normalize(vec3(x, y, Math.max(z, 1e-9)));
}

/**
 * D. It sums squares of the facet's components, because the usual 1 - cos² cancels to nothing in float32 on polished
 * surfaces.
 */
function facetDensity(alpha: Vec2, facet: Vec3): number {
  const scaled = vec3(facet.x / alpha.x, facet.y / alpha.y, facet.z);
  return 1 / (Math.PI * alpha.x * alpha.y * square(Math.max(dot(scaled, scaled), 0.5)));
}

export interface FacetScattering {
  /** f |cos θi|, if the facet sent all of its light this way. */
  readonly value: number;
  readonly pdf: number;
}

/** `focus` is |wo · facet| times the solid angle of facet normals per solid angle of `wi` (Walter et al. 2007). */
export function evalFacet(
  { wo, alpha, viewLength, bound }: Ggx,
  facet: Vec3,
  wi: Vec3,
  focus: number,
): FacetScattering {
  const flux = 2 * facetDensity(alpha, facet) * focus;
  const cosine = Math.abs(wi.z);
  return {
    value: (flux * cosine) / (viewLength * cosine + length(stretch(alpha, wi)) * wo.z),
    pdf: flux / (viewLength + bound * wo.z),
  };
}

export const REFLECTION_FOCUS = 0.25;
