// Models how much light a smooth boundary reflects, and where the rest goes.
// `cosine` is that of the angle of incidence; `eta` is the far side's index of refraction over the near side's.
import { safeSqrt, saturate, square } from '../../math/scalar.ts';
import { addScaled, mix, ONE, scale, type Vec3 } from '../../math/vector.ts';

/** (eta cos θt)², in a form that stays exact in float32 as eta nears 1. Not positive past the critical angle. */
const refractedSquare = (cosine: number, eta: number): number => (eta - 1) * (eta + 1) + cosine * cosine;

export const headOnReflectance = (eta: number): number => square((eta - 1) / (eta + 1));

/** The exact Fresnel equations for unpolarised light, in Cook and Torrance's form. */
export function fresnelDielectric(cosine: number, eta: number): number {
  const squared = refractedSquare(cosine, eta);
  if (squared <= 0) return 1;
  const g = Math.sqrt(squared);
  return (
    0.5 * square((g - cosine) / (g + cosine)) * (1 + square((cosine * (g + cosine) - 1) / (cosine * (g - cosine) + 1)))
  );
}

/**
 * How far the reflectance has risen from its head-on value (0) towards white (1). Any tint of the head-on value fades
 * with it.
 */
export function fresnelRise(cosine: number, eta: number): number {
  const headOn = headOnReflectance(eta);
  return saturate((fresnelDielectric(cosine, eta) - headOn) / (1 - headOn));
}

/** Schlick's approximation, which glTF prescribes for metals. */
export const fresnelSchlick = (headOn: Vec3, cosine: number): Vec3 =>
  mix(headOn, ONE, square(square(1 - cosine)) * (1 - cosine));

export const reflectsTotally = (cosine: number, eta: number): boolean => refractedSquare(cosine, eta) <= 0;

export const reflect = (wo: Vec3, normal: Vec3, cosine: number): Vec3 => addScaled(scale(normal, 2 * cosine), wo, -1);

/** Snell's law. */
export const refract = (wo: Vec3, normal: Vec3, cosine: number, eta: number): Vec3 =>
  addScaled(scale(normal, (cosine - safeSqrt(refractedSquare(cosine, eta))) / eta), wo, -1 / eta);
