// Models the soft rim of light on cloth: fibres that stand up from the surface.
// The distribution is Estevez and Kulla's "Charlie" (2017), and the shadowing Neubelt and Pettineo's (2013).
import { frameAround, toWorld } from '../../math/frame.ts';
import type { Slots } from '../../math/records.ts';
import { clamp, square } from '../../math/scalar.ts';
import { add, dot, scale, ZERO, type Vec2, type Vec3 } from '../../math/vector.ts';
import { squareToCap } from '../../math/warp.ts';
import { fibreAlbedo } from './albedo-tables.ts';
import { MIN_COSINE } from './ggx.ts';
import { LOBE, NO_SCATTERING, roughSample, type LobeSample, type Scattering } from './lobe.ts';
import type { Parameters } from './parameter-record.ts';

export interface Sheen {
  readonly normal: Vec3;
  readonly wo: Vec3;
  readonly roughness: number;
  readonly color: Vec3;
  readonly albedo: Vec3;
}

export const NO_SHEEN: Sheen = { normal: ZERO, wo: ZERO, roughness: 1, color: ZERO, albedo: ZERO };

/** Smoother fibres would shine in a rim too thin to see or to sample. */
export const MIN_SHEEN_ROUGHNESS = 0.07;

const viewCosine = (normal: Vec3, wo: Vec3): number => clamp(dot(normal, wo), MIN_COSINE, 1);

export function prepareSheen(lookup: Slots, p: Parameters, normal: Vec3, wo: Vec3): Sheen {
  const roughness = Math.max(p.sheenRoughness, MIN_SHEEN_ROUGHNESS);
  const albedo = fibreAlbedo(lookup, viewCosine(normal, wo), roughness);
  // At grazing angles the model would return more light than it got.
  const color = scale(p.sheenColor, 1 / Math.max(albedo, 1));
  return { normal, wo, roughness, color, albedo: scale(color, albedo) };
}

export function evalSheen({ normal, wo, roughness, color }: Sheen, wi: Vec3): Scattering {
  const cosineIn = dot(normal, wi);
  if (cosineIn <= 0) return NO_SCATTERING;
  const cosineOut = viewCosine(normal, wo);
  const halfway = add(wo, wi);
  const sineSquared = 1 - square(cosineIn + cosineOut) / Math.max(dot(halfway, halfway), 1e-20);
  const sharpness = 1 / square(roughness);
  const density = ((2 + sharpness) / (2 * Math.PI)) * Math.pow(Math.max(sineSquared, 1e-20), 0.5 * sharpness);
  const visibility = 0.25 / (cosineIn + cosineOut - cosineIn * cosineOut);
  return { value: scale(color, density * visibility * cosineIn), pdf: 1 / (2 * Math.PI) };
}

/** Evenly over the hemisphere, because the lobe is broad and leans to the horizon. */
export const sampleSheen = ({ normal }: Sheen, u: Vec2): LobeSample =>
  roughSample(toWorld(frameAround(normal), squareToCap(u, 1)), LOBE.sheen);
