// Turns a material's factors into the record that kernels read, with every number brought into the range they can
// handle.
import type { Feature } from '../kernels/features.ts';
import type { MEDIUM } from '../kernels/layouts.ts';
import { ALPHA_MODE, MAX_IOR, type MaterialRecord } from '../kernels/materials/layout.ts';
import type { RecordOf } from '../math/records.ts';
import { clamp, square } from '../math/scalar.ts';
import { maxComponent, scale, vec2, vec3, ZERO, type Vec3 } from '../math/vector.ts';
import { DEFAULT_FACTORS, type MaterialFactors } from '../scene/material.ts';

export type FactorRecord = Omit<MaterialRecord, 'textureCount' | 'emissionTexture' | 'opacityTexture'>;

/** Small enough that a product of two stays finite in float32. */
const LARGE = 1e12;

const within = (value: number, low: number, high: number): number => clamp(Number.isNaN(value) ? 0 : value, low, high);
const unit = (value: number): number => within(value, 0, 1);
const positive = (value: number): number => within(value, 0, LARGE);
const signed = (value: number): number => within(value, -1e6, 1e6);
const each = ({ x, y, z }: Vec3, change: (value: number) => number): Vec3 => vec3(change(x), change(y), change(z));

/** Beer-Lambert: `attenuationColor` is what is left after `attenuationDistance`. */
function extinctionOf({ attenuationColor, attenuationDistance }: MaterialFactors): Vec3 {
  if (!(attenuationDistance > 0)) return ZERO;
  return each(attenuationColor, (left) => positive(-Math.log(within(left, 1e-30, 1)) / attenuationDistance));
}

function dielectricOf(factors: MaterialFactors): Pick<FactorRecord, 'ior' | 'reflectance' | 'iorSpread'> {
  // In glTF, an index of 0 hands the head-on reflectance over to the specular colour. The usual curve then leads from
  // it to white.
  const given = positive(factors.ior);
  const ior = given === 0 ? DEFAULT_FACTORS.ior : clamp(given, 1 / MAX_IOR, MAX_IOR);
  return {
    ior,
    reflectance: scale(each(factors.specularColor, positive), square((given - 1) / (given + 1))),
    // glTF's dispersion is 20 over the Abbe number.
    iorSpread: factors.solid ? Math.max(ior - 1, 0) * 0.025 * within(factors.dispersion, 0, 30) : 0,
  };
}

function scatteringOf(
  factors: MaterialFactors,
): Omit<FactorRecord, 'emission' | 'unlit' | 'alpha' | 'alphaMode' | 'alphaCutoff'> {
  const rotation = signed(factors.anisotropyRotation);
  return {
    ...dielectricOf(factors),
    baseColor: each(factors.baseColor, unit),
    metallic: unit(factors.metallic),
    roughness: unit(factors.roughness),
    specular: unit(factors.specular),
    normalScale: signed(factors.normalScale),
    transmission: unit(factors.transmission),
    solid: Number(factors.solid),
    specularColor: each(factors.specularColor, positive),
    diffuseTransmission: unit(factors.diffuseTransmission),
    diffuseTransmissionColor: each(factors.diffuseTransmissionColor, unit),
    anisotropy: unit(factors.anisotropy),
    anisotropyDirection: vec2(Math.cos(rotation), Math.sin(rotation)),
    clearcoat: unit(factors.clearcoat),
    clearcoatRoughness: unit(factors.clearcoatRoughness),
    clearcoatNormalScale: signed(factors.clearcoatNormalScale),
    sheenColor: each(factors.sheenColor, unit),
    sheenRoughness: unit(factors.sheenRoughness),
    iridescence: unit(factors.iridescence),
    filmIor: within(factors.iridescenceIor, 1, MAX_IOR),
    filmThickness: within(factors.iridescenceThicknessMax, 0, 1e5),
    thinnestFilm: within(factors.iridescenceThicknessMin, 0, 1e5),
  };
}

const SCATTERS_NOTHING: MaterialFactors = { ...DEFAULT_FACTORS, baseColor: ZERO, specular: 0 };

export function recordOf(factors: MaterialFactors): FactorRecord {
  const emissive = each(factors.emissive, (value) => positive(positive(value) * factors.emissiveStrength));
  return {
    ...scatteringOf(factors.unlit ? SCATTERS_NOTHING : factors),
    emission: factors.unlit ? each(factors.baseColor, unit) : emissive,
    unlit: Number(factors.unlit),
    alpha: unit(factors.alpha),
    alphaMode: ALPHA_MODE[factors.alphaMode],
    alphaCutoff: positive(factors.alphaCutoff),
  };
}

/** A lobe this narrow is as good as straight on, and still has a density. */
export const MOST_ANISOTROPY = 0.99;

export type Medium = RecordOf<typeof MEDIUM>;

/** What is inside the material, if it is a solid that light can get into. */
export function mediumOf(factors: MaterialFactors): Medium | undefined {
  const clear = factors.transmission > 0;
  if (!factors.solid || factors.unlit || !(clear || factors.diffuseTransmission > 0)) return undefined;
  const { ior, iorSpread } = dielectricOf(factors);
  const extinction = extinctionOf(factors);
  return {
    extinction,
    // A skin that spreads all light evenly leaves refraction nothing to bend.
    ior: clear ? ior : 1,
    iorSpread: clear ? iorSpread : 0,
    color: maxComponent(extinction) > 0 ? each(factors.scatterColor, unit) : ZERO,
    anisotropy: within(factors.scatterAnisotropy, -MOST_ANISOTROPY, MOST_ANISOTROPY),
    letsLightIn: Number(clear),
  };
}

/** Textures only ever scale a factor down, so the factors alone tell which code a material needs. */
export function featuresOf(record: FactorRecord): Feature[] {
  const transmission = record.transmission > 0;
  const specular = transmission || record.metallic > 0 || record.specular > 0 || record.iridescence > 0;
  const needs = {
    alpha: record.alphaMode !== ALPHA_MODE.opaque,
    unlit: record.unlit > 0,
    specular,
    transmission,
    diffuseTransmission: record.diffuseTransmission > 0,
    media: transmission && record.solid > 0,
    dispersion: transmission && record.iorSpread !== 0,
    clearcoat: record.clearcoat > 0,
    sheen: maxComponent(record.sheenColor) > 0,
    iridescence: record.iridescence > 0,
    anisotropy: specular && record.anisotropy > 0,
  } satisfies Partial<Record<Feature, boolean>>;
  return (Object.keys(needs) as (keyof typeof needs)[]).filter((feature) => needs[feature]);
}
