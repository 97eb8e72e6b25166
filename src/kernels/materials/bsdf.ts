// How a surface scatters light: its layers as one function to evaluate and to sample.
// Directions are unit vectors in the world and point away from the surface.
import { add, addScaled, dot, normalize, scale, splat, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import type { SceneBuffers, Surface } from '../scene.ts';
import { evalClearcoat, sampleClearcoat } from './clearcoat.ts';
import { chanceToGoThrough, evalDiffuse, sampleDiffuse, type Diffuse } from './diffuse.ts';
import type { Ggx } from './ggx.ts';
import { prepareLayers, type Layers } from './layers.ts';
import { importanceOf, LOBE, NO_SCATTERING, type LobeSample, type Scattering } from './lobe.ts';
import { IN_AIR, parametersAt, type Setting } from './parameters.ts';
import { CLEARANCE } from './shading-frame.ts';
import { evalSheen, sampleSheen } from './sheen.ts';
import { bendsLight, evalSpecular, sampleSpecular } from './specular.ts';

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
  /** Whether light that goes through it unscattered enters or leaves a volume, and whether that turns it. */
  readonly solid: boolean;
  readonly bends: boolean;
  /** Whether it is mostly glass. */
  readonly isGlass: boolean;
  /** Whether it is glass or metal that is smooth enough to focus light. */
  readonly sharp: boolean;
  readonly isGlossyMetal: boolean;
  /** Whether it is so smooth, and so little else, that what is seen in it keeps its detail. */
  readonly showsImage: boolean;
  /** Whether it was prepared for one colour channel only. */
  readonly dispersive: boolean;
  readonly mediumTint: Vec3;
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

/**
 * Aiming at lights does little for a sharp lobe, so it gets up to three times the samples that its albedo would earn.
 */
const emphasis = ({ alpha }: Ggx): number => 3 - 2 * Math.sqrt(alpha.y);

const matteAlbedo = ({ albedo, transmitted }: Diffuse): Vec3 =>
  features.diffuseTransmission ? add(albedo, transmitted) : albedo;

function chancesOf({ clearcoat, sheen, specular, diffuse, belowCoat, belowSheen }: Layers): Chances {
  if (!features.specular && !features.clearcoat && !features.sheen)
    return { clearcoat: 0, sheen: 0, specular: 0, diffuse: 1 };
  const coat = clearcoat.albedo * emphasis(clearcoat.ggx);
  const fibres = belowCoat * importanceOf(sheen.albedo);
  const shine = belowSheen * importanceOf(specular.finish.albedo) * emphasis(specular.ggx);
  const matte = belowSheen * importanceOf(matteAlbedo(diffuse));
  const share = 1 / Math.max(coat + fibres + shine + matte, 1e-20);
  return { clearcoat: coat * share, sheen: fibres * share, specular: shine * share, diffuse: matte * share };
}

function albedoOf({ clearcoat, sheen, specular, diffuse, belowCoat, belowSheen }: Layers): Vec3 {
  const upper = addScaled(splat(clearcoat.albedo), sheen.albedo, belowCoat);
  return addScaled(addScaled(upper, specular.finish.albedo, belowSheen), matteAlbedo(diffuse), belowSheen);
}

function isDeltaOnly({ clearcoat, specular }: Layers, chances: Chances): boolean {
  const shines = chances.specular + chances.clearcoat > 0;
  return shines && chances.diffuse + chances.sheen === 0 && specular.ggx.smooth && clearcoat.ggx.smooth;
}

/** The roughest surface that counts as focusing light, and the roughest in which an image keeps its detail. */
export const SHARP_ROUGHNESS = 0.2;
const IMAGE_ROUGHNESS = 0.15;
/** In a room, the glints of metal up to this rough would be found by so few paths that they speckle every wall. */
export const GLOSSY_ROUGHNESS = 0.4;

export function prepareBsdf(scene: SceneBuffers, surface: Surface, wo: Vec3, setting: Setting = IN_AIR): Bsdf {
  const parameters = parametersAt(scene, surface, setting);
  const layers = prepareLayers(scene.lookup, parameters, surface, wo, setting.channel);
  const chances = chancesOf(layers);
  const { transmits, refracts, ggx } = layers.specular;
  const roughness = Math.sqrt(ggx.alpha.x) - 1e-4;
  return {
    layers,
    chances,
    geometricNormal: surface.geometricNormal,
    normal: layers.diffuse.normal,
    albedo: albedoOf(layers),
    deltaOnly: isDeltaOnly(layers, chances),
    transmits: transmits || chanceToGoThrough(layers.diffuse) > 0,
    solid: refracts,
    bends: bendsLight(layers.specular),
    isGlass: transmits && (1 - parameters.metallic) * parameters.transmission >= 0.5,
    sharp: features.specular && (transmits || parameters.metallic >= 0.5) && roughness <= SHARP_ROUGHNESS,
    isGlossyMetal: features.specular && parameters.metallic >= 0.5 && roughness <= GLOSSY_ROUGHNESS,
    showsImage: chances.specular + chances.clearcoat > 0.9 && roughness <= IMAGE_ROUGHNESS,
    dispersive: features.dispersion && refracts && parameters.iorSpread > 0,
    mediumTint: parameters.mediumTint,
    emissionScale: splat(layers.belowCoat),
  };
}

const addLobe = (sum: Scattering, lobe: Scattering, weight: number, chance: number): Scattering => ({
  value: addScaled(sum.value, lobe.value, weight),
  pdf: sum.pdf + lobe.pdf * chance,
});

/**
 * Shading normals disagree with the triangle about which side a direction is on. Rays off an opaque surface always
 * start in front of it, so they cannot leak. Off one that transmits they start on the side they head for, so there each
 * lobe must keep to its own.
 */
export function evalBsdf(
  _scene: SceneBuffers,
  { layers, chances, geometricNormal, transmits }: Bsdf,
  wi: Vec3,
): Scattering {
  const { clearcoat, sheen, specular, diffuse, belowCoat, belowSheen } = layers;
  const inFront = transmits && dot(wi, geometricNormal) < 0 ? 0 : 1;
  const matteOnItsSide = features.diffuseTransmission && dot(wi, diffuse.normal) < 0 ? 1 - inFront : inFront;
  let sum = addLobe(NO_SCATTERING, evalDiffuse(diffuse, wi), matteOnItsSide * belowSheen, chances.diffuse);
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

export function sampleOneLobe({ layers, chances }: Bsdf, u: Vec3): LobeSample {
  if (features.specular && u.z < chances.specular) {
    const sample = sampleSpecular(layers.specular, vec3(u.x, u.y, u.z / chances.specular));
    return asPartOfStack(sample, layers.belowSheen, chances.specular);
  }
  const rest = u.z - chances.specular;
  if (features.clearcoat && rest < chances.clearcoat)
    return asPartOfStack(sampleClearcoat(layers.clearcoat, u), 1, chances.clearcoat);
  if (features.sheen && rest < chances.clearcoat + chances.sheen) return sampleSheen(layers.sheen, u);
  return sampleDiffuse(
    layers.diffuse,
    vec3(u.x, u.y, (rest - chances.clearcoat - chances.sheen) / Math.max(chances.diffuse, 1e-20)),
  );
}

/** Refraction about a shading normal can fail to cross the triangle, which would leave black specks in glass. */
function acrossTriangle(wi: Vec3, geometricNormal: Vec3): Vec3 {
  const cosine = dot(wi, geometricNormal);
  return cosine < 0 ? wi : normalize(addScaled(wi, geometricNormal, -cosine - CLEARANCE));
}

/**
 * `u.x` and `u.y` choose the direction, and `u.z` the lobe. Any rough lobe could have given the direction, so all of
 * them weigh it.
 */
export function sampleBsdf(scene: SceneBuffers, bsdf: Bsdf, u: Vec3): BsdfSample {
  return weighSample(scene, bsdf, sampleOneLobe(bsdf, u));
}

export function weighSample(scene: SceneBuffers, bsdf: Bsdf, sample: LobeSample): BsdfSample {
  const { delta, lobe } = sample;
  const wi =
    bsdf.solid && delta && lobe === LOBE.transmission ? acrossTriangle(sample.wi, bsdf.geometricNormal) : sample.wi;
  const { value, pdf } = delta ? { value: sample.value, pdf: sample.pdf } : evalBsdf(scene, bsdf, wi);
  if (sample.failed || pdf < 1e-20) return { wi, weight: ZERO, pdf: 0, delta, lobe };
  return { wi, weight: scale(value, 1 / pdf), pdf, delta, lobe };
}
