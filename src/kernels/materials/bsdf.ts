// How a surface scatters light: its layers as one function to evaluate and to sample.
// Directions are unit vectors in the world and point away from the surface.
import { addScaled, dot, normalize, scale, splat, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import type { SceneBuffers, Surface } from '../scene.ts';
import { evalClearcoat, sampleClearcoat } from './clearcoat.ts';
import { evalDiffuse, sampleDiffuse } from './diffuse.ts';
import type { Ggx } from './ggx.ts';
import { prepareLayers, type Layers } from './layers.ts';
import { importanceOf, LOBE, NO_SCATTERING, type LobeSample, type Scattering } from './lobe.ts';
import { parametersAt } from './parameters.ts';
import { CLEARANCE } from './shading-frame.ts';
import { evalSheen, sampleSheen } from './sheen.ts';
import { evalSpecular, sampleSpecular } from './specular.ts';

/** Of sampling each lobe. */
interface Chances {
  readonly clearcoat: number;
  readonly sheen: number;
  readonly specular: number;
  readonly diffuse: number;
}

export interface Bsdf {
  readonly layers: Layers;
  readonly chances: Chances;
  readonly geometricNormal: Vec3;
  /** After normal mapping. */
  readonly normal: Vec3;
  /** About how much light it scatters in all. */
  readonly albedo: Vec3;
  /** Whether it is nothing but clear mirror or glass, so that aiming at a light is of no use. */
  readonly deltaOnly: boolean;
  readonly transmits: boolean;
  /** Whether light that it transmits enters or leaves a volume. */
  readonly solid: boolean;
  /** Whether it was prepared for one colour channel only. */
  readonly dispersive: boolean;
  /** Per unit of length inside. */
  readonly absorption: Vec3;
  /** How much of the surface's own light gets out through the clearcoat. */
  readonly emissionScale: Vec3;
}

export interface BsdfSample {
  readonly wi: Vec3;
  /** f |cos θi| / pdf */
  readonly weight: Vec3;
  /** 0 when the path ends here. For a delta sample, the chance of it. */
  readonly pdf: number;
  readonly delta: boolean;
  /** One of `LOBE`. */
  readonly lobe: number;
}

/** Aiming at lights does little for a sharp lobe, so it gets up to three times the samples that its albedo would earn. */
const emphasis = ({ alpha }: Ggx): number => 3 - 2 * Math.sqrt(alpha.y);

function chancesOf({ clearcoat, sheen, specular, diffuse, belowCoat, belowSheen }: Layers): Chances {
  if (!features.specular && !features.clearcoat && !features.sheen) return { clearcoat: 0, sheen: 0, specular: 0, diffuse: 1 };
  const coat = clearcoat.albedo * emphasis(clearcoat.ggx);
  const fibres = belowCoat * importanceOf(sheen.albedo);
  const shine = belowSheen * importanceOf(specular.finish.albedo) * emphasis(specular.ggx);
  const matte = belowSheen * importanceOf(diffuse.albedo);
  const share = 1 / Math.max(coat + fibres + shine + matte, 1e-20);
  return { clearcoat: coat * share, sheen: fibres * share, specular: shine * share, diffuse: matte * share };
}

function albedoOf({ clearcoat, sheen, specular, diffuse, belowCoat, belowSheen }: Layers): Vec3 {
  const upper = addScaled(splat(clearcoat.albedo), sheen.albedo, belowCoat);
  return addScaled(addScaled(upper, specular.finish.albedo, belowSheen), diffuse.albedo, belowSheen);
}

function isDeltaOnly({ clearcoat, specular }: Layers, chances: Chances): boolean {
  const shines = chances.specular + chances.clearcoat > 0;
  return shines && chances.diffuse + chances.sheen === 0 && specular.ggx.smooth && clearcoat.ggx.smooth;
}

/** `channel` (0, 1 or 2) is the colour that a dispersive surface bends light for. */
export function prepareBsdf(scene: SceneBuffers, surface: Surface, wo: Vec3, channel: number): Bsdf {
  const parameters = parametersAt(scene, surface);
  const layers = prepareLayers(scene.lookup, parameters, surface, wo, channel);
  const chances = chancesOf(layers);
  const { transmits, refracts } = layers.specular;
  return {
    layers,
    chances,
    geometricNormal: surface.geometricNormal,
    normal: layers.diffuse.normal,
    albedo: albedoOf(layers),
    deltaOnly: isDeltaOnly(layers, chances),
    transmits,
    solid: refracts,
    dispersive: features.dispersion && refracts && parameters.iorSpread > 0,
    absorption: features.absorption ? parameters.absorption : ZERO,
    emissionScale: splat(layers.belowCoat),
  };
}

const addLobe = (sum: Scattering, lobe: Scattering, weight: number, chance: number): Scattering => ({
  value: addScaled(sum.value, lobe.value, weight),
  pdf: sum.pdf + lobe.pdf * chance,
});

/**
 * Shading normals disagree with the triangle about which side a direction is on. Rays off an opaque surface always start in front
 * of it, so they cannot leak. Off one that transmits they start on the side they head for, so there each lobe must keep to its own.
 */
export function evalBsdf(_scene: SceneBuffers, { layers, chances, geometricNormal, transmits }: Bsdf, wi: Vec3): Scattering {
  const { clearcoat, sheen, specular, diffuse, belowCoat, belowSheen } = layers;
  const inFront = transmits && dot(wi, geometricNormal) < 0 ? 0 : 1;
  let sum = addLobe(NO_SCATTERING, evalDiffuse(diffuse, wi), inFront * belowSheen, chances.diffuse);
  if (features.specular) {
    const onItsSide = transmits && dot(wi, specular.ggx.frame.normal) < 0 ? 1 - inFront : inFront;
    sum = addLobe(sum, evalSpecular(specular, wi), onItsSide * belowSheen, chances.specular);
  }
  if (features.sheen) sum = addLobe(sum, evalSheen(sheen, wi), inFront * belowCoat, chances.sheen);
  if (features.clearcoat) sum = addLobe(sum, evalClearcoat(clearcoat, wi), inFront, chances.clearcoat);
  return sum;
}

const asPartOfStack = (sample: LobeSample, weight: number, chance: number): LobeSample => ({
  ...sample,
  ...addLobe(NO_SCATTERING, sample, weight, chance),
});

function sampleOneLobe({ layers, chances }: Bsdf, u: Vec3): LobeSample {
  if (features.specular && u.z < chances.specular) {
    const sample = sampleSpecular(layers.specular, vec3(u.x, u.y, u.z / chances.specular));
    return asPartOfStack(sample, layers.belowSheen, chances.specular);
  }
  const rest = u.z - chances.specular;
  if (features.clearcoat && rest < chances.clearcoat) return asPartOfStack(sampleClearcoat(layers.clearcoat, u), 1, chances.clearcoat);
  if (features.sheen && rest < chances.clearcoat + chances.sheen) return sampleSheen(layers.sheen, u);
  return sampleDiffuse(layers.diffuse, u);
}

/** Refraction about a shading normal can fail to cross the triangle, which would leave black specks in glass. */
function acrossTriangle(wi: Vec3, geometricNormal: Vec3): Vec3 {
  const cosine = dot(wi, geometricNormal);
  return cosine < 0 ? wi : normalize(addScaled(wi, geometricNormal, -cosine - CLEARANCE));
}

/** `u.x` and `u.y` choose the direction, and `u.z` the lobe. Any rough lobe could have given the direction, so all of them weigh it. */
export function sampleBsdf(scene: SceneBuffers, bsdf: Bsdf, u: Vec3): BsdfSample {
  const sample = sampleOneLobe(bsdf, u);
  const { delta, lobe } = sample;
  const wi = bsdf.solid && delta && lobe === LOBE.transmission ? acrossTriangle(sample.wi, bsdf.geometricNormal) : sample.wi;
  const { value, pdf } = delta ? { value: sample.value, pdf: sample.pdf } : evalBsdf(scene, bsdf, wi);
  if (sample.failed || pdf < 1e-20) return { wi, weight: ZERO, pdf: 0, delta, lobe };
  return { wi, weight: scale(value, 1 / pdf), pdf, delta, lobe };
}
