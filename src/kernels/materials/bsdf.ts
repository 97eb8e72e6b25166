// How a surface scatters light.
import { dot, ONE, ZERO, type Vec3 } from '../../math/vector.ts';
import type { SceneBuffers, Surface } from '../scene.ts';
import { evalDiffuse, sampleDiffuse } from './diffuse.ts';
import type { Scattering } from './lobe.ts';
import { parametersAt } from './parameters.ts';

export interface Bsdf {
  readonly normal: Vec3;
  readonly geometricNormal: Vec3;
  readonly albedo: Vec3;
  readonly deltaOnly: boolean;
  readonly transmits: boolean;
  readonly solid: boolean;
  readonly dispersive: boolean;
  readonly absorption: Vec3;
  readonly emissionScale: Vec3;
}

export interface BsdfValue extends Scattering {
  /** Whether the direction passes through the surface. */
  readonly transmitted: boolean;
}

export interface BsdfSample {
  readonly wi: Vec3;
  /** f |cos θi| / pdf */
  readonly weight: Vec3;
  /** 0 when the path ends here. */
  readonly pdf: number;
  readonly delta: boolean;
  readonly transmitted: boolean;
  readonly lobe: number;
}

export function prepareBsdf(scene: SceneBuffers, surface: Surface, _wo: Vec3, _channel: number): Bsdf {
  const { normal, geometricNormal } = surface;
  const albedo = parametersAt(scene, surface).baseColor;
  return { normal, geometricNormal, albedo, deltaOnly: false, transmits: false, solid: false, dispersive: false, absorption: ZERO, emissionScale: ONE };
}

export const evalBsdf = (_scene: SceneBuffers, bsdf: Bsdf, wi: Vec3): BsdfValue => ({ ...evalDiffuse(bsdf, wi), transmitted: false });

export function sampleBsdf(_scene: SceneBuffers, bsdf: Bsdf, u: Vec3): BsdfSample {
  const { wi, lobe } = sampleDiffuse(bsdf, u);
  const pdf = dot(wi, bsdf.geometricNormal) > 0 ? evalDiffuse(bsdf, wi).pdf : 0;
  return { wi, weight: bsdf.albedo, pdf, delta: false, transmitted: false, lobe };
}
