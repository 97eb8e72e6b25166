// Scattering that follows the light field part of the time, and the BSDF the rest (one-sample MIS).
import { lerp } from '../../math/scalar.ts';
import { scale, vec2, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { evalBsdf, sampleOneLobe, weighSample, type Bsdf, type BsdfSample } from '../materials/bsdf.ts';
import { LOBE, type Scattering } from '../materials/lobe.ts';
import { choose } from '../sampler.ts';
import type { World } from '../world.ts';
import { histogramDensity, sampleHistogram } from './directions.ts';
import { BOUNCED_HISTOGRAM, isGuided, regionAt } from './field.ts';

export interface GuidedSample extends BsdfSample {
  /** How many times likelier the field made this direction. */
  readonly favour: number;
}

/** Of the rays that the diffuse lobe would have had. */
const GUIDED_SHARE = 0.65;

const guidedShare = (bsdf: Bsdf): number => GUIDED_SHARE * bsdf.chances.diffuse;

const fieldDensity = (world: World, region: number, wi: Vec3): number =>
  histogramDensity(world.scene.lookup, region + BOUNCED_HISTOGRAM, regionAt(world, region).face, wi);

export function evalGuided(world: World, region: number, bsdf: Bsdf, wi: Vec3): Scattering {
  const { value, pdf } = evalBsdf(world.scene, bsdf, wi);
  return { value, pdf: isGuided(region) ? lerp(pdf, fieldDensity(world, region, wi), guidedShare(bsdf)) : pdf };
}

export function sampleGuided(world: World, region: number, bsdf: Bsdf, u: Vec3): GuidedSample {
  const guided = isGuided(region);
  const share = guided ? guidedShare(bsdf) : 0;
  const way = choose(u.z, share);
  let drawn = sampleOneLobe(bsdf, vec3(u.x, u.y, guided ? way.u : u.z));
  if (guided && way.taken) {
    const wi = sampleHistogram(
      world.scene.lookup,
      region + BOUNCED_HISTOGRAM,
      regionAt(world, region).face,
      vec2(u.x, u.y),
    );
    drawn = { wi, value: ZERO, pdf: 0, delta: false, failed: false, lobe: LOBE.diffuse };
  }
  const sample = weighSample(world.scene, bsdf, drawn);
  if (!guided || sample.pdf === 0) return { ...sample, favour: 1 };
  const pdf = lerp(sample.pdf, sample.delta ? 0 : fieldDensity(world, region, sample.wi), share);
  return { ...sample, weight: scale(sample.weight, sample.pdf / pdf), pdf, favour: pdf / sample.pdf };
}
