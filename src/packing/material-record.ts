// Turns a material's factors into the record that kernels read, with every number brought into the range they can
// handle.
import type { Feature } from '../kernels/features.ts';
import type { MEDIUM } from '../kernels/layouts.ts';
import { MAX_IOR, type MaterialRecord } from '../kernels/materials/layout.ts';
import { ALPHA_MODE } from '../material/parameters.ts';
import type { RecordOf } from '../math/records.ts';
import { clamp, square } from '../math/scalar.ts';
import { maxComponent, scale, vec2, vec3, ZERO, type Vec3 } from '../math/vector.ts';
import { byParameter, DEFAULT_FACTORS, type MaterialFactors, type ParameterName } from '../scene/material.ts';

export type FactorRecord = Omit<
  MaterialRecord,
  'textureCount' | 'emissionTexture' | 'opacityCount' | 'pattern' | 'lightGroup'
>;

/** Small enough that a product of two stays finite in float32. */
const LARGE = 1e12;
/** No factor that kernels use as it is passes this. */
const LARGEST_FACTOR = 1e5;

const within = (value: number, low: number, high: number): number => clamp(Number.isNaN(value) ? 0 : value, low, high);
const unit = (value: number): number => within(value, 0, 1);
const positive = (value: number): number => within(value, 0, LARGE);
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

function packedFactors(factors: MaterialFactors): Pick<MaterialRecord, ParameterName> {
  return byParameter(({ low, high, choices = {} }, name) => {
    const value = factors[name];
    const inRange = (given: number): number => clamp(within(given, low, high), -LARGEST_FACTOR, LARGEST_FACTOR);
    if (typeof value === 'object') return each(value, inRange);
    return typeof value === 'string' ? choices[value] : inRange(Number(value));
  }) as Pick<MaterialRecord, ParameterName>;
}

const SCATTERS_NOTHING: MaterialFactors = { ...DEFAULT_FACTORS, baseColor: ZERO, specular: 0, unlit: true };

export function recordOf(given: MaterialFactors): FactorRecord {
  const { alpha, alphaMode, alphaCutoff, unlit } = given;
  const factors = unlit ? { ...SCATTERS_NOTHING, alpha, alphaMode, alphaCutoff } : given;
  const packed = packedFactors(factors);
  const emissive = each(given.emissive, (value) => positive(positive(value) * given.emissiveStrength));
  return {
    ...packed,
    ...dielectricOf(factors),
    iridescenceIor: clamp(packed.iridescenceIor, 1, MAX_IOR),
    anisotropyDirection: vec2(Math.cos(packed.anisotropyRotation), Math.sin(packed.anisotropyRotation)),
    emission: unlit ? each(given.baseColor, unit) : emissive,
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
