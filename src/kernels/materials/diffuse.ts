// Models a matte surface, which looks equally bright from everywhere (Lambert).
import { frameAround, toWorld } from '../../math/frame.ts';
import { dot, scale, type Vec2, type Vec3 } from '../../math/vector.ts';
import { squareToCosineHemisphere } from '../../math/warp.ts';
import { LOBE, roughSample, type LobeSample, type Scattering } from './lobe.ts';

export interface Diffuse {
  readonly normal: Vec3;
  readonly albedo: Vec3;
}

export function evalDiffuse({ normal, albedo }: Diffuse, wi: Vec3): Scattering {
  const pdf = Math.max(dot(wi, normal), 0) * (1 / Math.PI);
  return { value: scale(albedo, pdf), pdf };
}

export const sampleDiffuse = ({ normal }: Diffuse, u: Vec2): LobeSample =>
  roughSample(toWorld(frameAround(normal), squareToCosineHemisphere(u)), LOBE.diffuse);
