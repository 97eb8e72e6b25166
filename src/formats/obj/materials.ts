// What an MTL material means as a physical one. The format is older than these ideas, and exporters disagree, so this
// is a reading.
import { saturate } from '../../math/scalar.ts';
import { add, maxComponent, ONE, splat, ZERO, type Vec3 } from '../../math/vector.ts';
import { DEFAULT_FACTORS, type MaterialFactors } from '../../scene/material.ts';
import { quoted } from '../errors.ts';
import type { TextureLoader } from '../images/texture-loader.ts';
import type { Reading } from '../reading/reading.ts';
import { glowing, reflectance, type SourceMaterial } from '../source/material.ts';
import { mapped } from './maps.ts';
import type { MtlMaterial } from './mtl.ts';
import { roughnessOfExponent } from '../source/shininess.ts';

type Factors = Partial<MaterialFactors>;

/** Illumination models, by what they add to diffuse colour and highlights. */
const MIRRORS = [3, 5, 8];
const REFRACTING = [6, 7];
const GLASSES = [4, ...REFRACTING, 9];
/** A diffuse colour up to this is as good as none. */
const DARK = 0.1;

const isGrey = ({ x, y, z }: Vec3): boolean => x === y && y === z;
const isPhysical = ({ numbers, maps }: MtlMaterial): boolean =>
  (numbers.pr ?? numbers.pm ?? maps.map_pr ?? maps.map_pm) !== undefined;

function opacityOf({ name, numbers: { d, tr, illum = 2 }, maps }: MtlMaterial, reading: Reading): number {
  if (d === undefined && tr === 1 && !GLASSES.includes(illum)) {
    reading.warn(
      `The material ${quoted(name)} has "Tr 1", which would make it invisible; it was read as opaque, as some exporters mean it.`,
    );
    return 1;
  }
  if (d === 0 && !GLASSES.includes(illum) && !maps.map_d)
    reading.warn(`The material ${quoted(name)} is invisible: it has "d 0".`);
  return saturate(d ?? 1 - (tr ?? 0));
}

function surfaceOf(mtl: MtlMaterial): MaterialFactors {
  const { colors, numbers } = mtl;
  const { illum = 2, ni = 0, ns = 20 } = numbers;
  return {
    ...DEFAULT_FACTORS,
    baseColor: reflectance(colors.kd ?? splat(0.8)),
    ...glowing(colors.ke ?? ZERO),
    metallic: saturate(numbers.pm ?? 0),
    roughness: saturate(numbers.pr ?? roughnessOfExponent(ns, mtl.isFromBlender)),
    // A Ks of a half is an ordinary highlight.
    specular: isPhysical(mtl) ? 1 : illum < 2 ? 0 : saturate(2 * maxComponent(colors.ks ?? ZERO)),
    // An Ni of 0 or 1 is what exporters write when they have none.
    ior: ni > 1 ? ni : DEFAULT_FACTORS.ior,
    sheenColor: splat(saturate(numbers.ps ?? 0)),
    sheenRoughness: 0.5,
    clearcoat: saturate(numbers.pc ?? 0),
    clearcoatRoughness: saturate(numbers.pcr ?? 0),
    anisotropy: saturate(numbers.aniso ?? 0),
    anisotropyRotation: 2 * Math.PI * (numbers.anisor ?? 0),
  };
}

/** In the original models, what is ray traced is sharp, whatever Ns says of highlights. */
const sharpness = (mtl: MtlMaterial): Factors => (isPhysical(mtl) || mtl.isFromBlender ? {} : { roughness: 0 });

function mirrorOf(mtl: MtlMaterial): Factors {
  const { ka = ONE, kd = ZERO, ks = ZERO } = mtl.colors;
  if (isPhysical(mtl) || !MIRRORS.includes(mtl.numbers.illum ?? 2)) return {};
  if (mtl.isFromBlender) return { metallic: saturate(ka.x) };
  return maxComponent(ks) > maxComponent(kd)
    ? { ...sharpness(mtl), metallic: 1, baseColor: reflectance(add(ks, kd)) }
    : sharpness(mtl);
}

/** Maya begins every material with `illum 4`, has no `d`, and writes opacity as Tf. */
const isFromMaya = ({ colors, numbers }: MtlMaterial): boolean =>
  Object.keys(numbers)[0] === 'illum' &&
  numbers.illum === 4 &&
  (numbers.d ?? numbers.tr) === undefined &&
  Boolean(colors.ka && colors.tf);

/**
 * Opaque things have an index of refraction too. Glass says that light gets through it, or has no colour of its own.
 */
function isSeeThrough(mtl: MtlMaterial, opacity: number): boolean {
  const { kd = ZERO, tf = mtl.colors.kt ?? ONE } = mtl.colors;
  if (opacity < 1 || Math.min(tf.x, tf.y, tf.z) < 1) return true;
  return !isFromMaya(mtl) && !mtl.maps.map_kd && maxComponent(kd) <= DARK;
}

function transparencyOf(mtl: MtlMaterial, opacity: number, reading: Reading): Factors {
  const { illum = 2, ni } = mtl.numbers;
  const { kd = ZERO, tf = mtl.colors.kt } = mtl.colors;
  const dissolved = (alpha: number): Factors => ({ alpha, alphaMode: alpha < 1 ? 'blend' : 'opaque' });
  if (!GLASSES.includes(illum) || mtl.maps.map_d) return dissolved(opacity);

  if (mtl.isFromBlender) {
    // It marks any transparency as glass, and writes true transmission as a grey Tf.
    return tf ? { ...dissolved(opacity), transmission: saturate(tf.x), solid: true } : dissolved(opacity);
  }
  const refracts =
    REFRACTING.includes(illum) ||
    (illum === 4 && ni !== undefined && ni > 1 && (reading.repeats('illum 4 as glass') || isSeeThrough(mtl, opacity)));
  if (illum === 4 && !refracts && opacity === 1) return dissolved(saturate(maxComponent(tf ?? ONE)) || 1);

  // Exporters fill a grey Tf with opacity, transparency or nothing at all, so only a coloured one is taken as a tint.
  const isPartial = opacity < 1 && maxComponent(kd) > DARK;
  const baseColor = reflectance(tf && !isGrey(tf) ? tf : isPartial ? kd : ONE);
  return { ...sharpness(mtl), baseColor, specular: 1, transmission: isPartial ? 1 - opacity : 1, solid: refracts };
}

export function materialOf(mtl: MtlMaterial, loader: TextureLoader, reading: Reading): Promise<SourceMaterial> {
  const factors = { ...surfaceOf(mtl), ...mirrorOf(mtl), ...transparencyOf(mtl, opacityOf(mtl, reading), reading) };
  return mapped(factors, mtl, loader, reading);
}
