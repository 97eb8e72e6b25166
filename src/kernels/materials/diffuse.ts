// Models a matte surface, which looks equally bright from everywhere (Lambert). A translucent one glows so on its far
// side too.
import { frameAround, toWorld } from '../../math/frame.ts';
import { dot, negate, scale, type Vec3 } from '../../math/vector.ts';
import { squareToCosineHemisphere } from '../../math/warp.ts';
import { features } from '../features.ts';
import { importanceOf, LOBE, roughSample, type LobeSample, type Scattering } from './lobe.ts';

export interface Diffuse {
  readonly normal: Vec3;
  readonly albedo: Vec3;
  readonly transmitted: Vec3;
}

export function chanceToGoThrough({ albedo, transmitted }: Diffuse): number {
  return features.diffuseTransmission
    ? importanceOf(transmitted) / Math.max(importanceOf(albedo) + importanceOf(transmitted), 1e-20)
    : 0;
}

export function evalDiffuse(diffuse: Diffuse, wi: Vec3): Scattering {
  const density = dot(wi, diffuse.normal) * (1 / Math.PI);
  const chance = chanceToGoThrough(diffuse);
  if (features.diffuseTransmission && density < 0)
    return { value: scale(diffuse.transmitted, -density), pdf: -density * chance };
  const pdf = Math.max(density, 0);
  return { value: scale(diffuse.albedo, pdf), pdf: pdf * (1 - chance) };
}

/** `u.z` chooses the side. */
export function sampleDiffuse(diffuse: Diffuse, u: Vec3): LobeSample {
  const wi = toWorld(frameAround(diffuse.normal), squareToCosineHemisphere(u));
  const through = features.diffuseTransmission && u.z < chanceToGoThrough(diffuse);
  return roughSample(through ? negate(wi) : wi, through ? LOBE.diffuseTransmission : LOBE.diffuse);
}
