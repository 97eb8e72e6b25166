// Standard Surface, OpenPBR and their relatives in Maya and 3ds Max, whichever format carries them. They differ mostly
// in spelling.
import { saturate } from '../../math/scalar.ts';
import { luminance, mix, mul, ONE, scale, ZERO, type Vec3 } from '../../math/vector.ts';
import { DEFAULT_FACTORS, type MaterialFactors } from '../../scene/material.ts';
import type { Reading } from '../reading/reading.ts';
import { glowing, reflectance, type Maps } from './material.ts';

/** The names of each quantity, in lower case and without underscores. */
export const PHYSICAL_NAMES = {
  color: ['basecolor', 'color'],
  weight: ['base', 'baseweight'],
  metallic: ['metalness', 'metallic', 'basemetalness'],
  roughness: ['specularroughness', 'roughness'],
  gloss: ['glossiness'],
  specular: ['specular', 'specularweight', 'reflectivity'],
  specularColor: ['specularcolor', 'reflcolor'],
  ior: ['specularior', 'transior', 'ior'],
  transmission: ['transmission', 'transmissionweight', 'transparency'],
  transmissionColor: ['transmissioncolor', 'transcolor'],
  film: ['thinfilmweight'],
  filmThickness: ['thinfilmthickness'],
  filmIor: ['thinfilmior'],
  anisotropy: ['specularanisotropy', 'specularroughnessanisotropy'],
  turn: ['specularrotation'],
  subsurface: ['subsurface', 'subsurfaceweight'],
  subsurfaceColor: ['subsurfacecolor'],
  isThin: ['thinwalled', 'geometrythinwalled'],
  coat: ['coat', 'coatweight', 'coating', 'clearcoat'],
  coatColor: ['coatcolor'],
  coatRoughness: ['coatroughness', 'clearcoatroughness'],
  sheen: ['sheen', 'fuzzweight'],
  sheenColor: ['sheencolor', 'fuzzcolor'],
  sheenRoughness: ['sheenroughness', 'fuzzroughness'],
  emission: ['emission', 'emissiveintensity', 'emissionweight'],
  nits: ['emissionluminance'],
  emissionColor: ['emissioncolor', 'emitcolor', 'emissive'],
  opacity: ['opacity', 'geometryopacity', 'cutout', 'alpha'],
  normal: ['normal', 'norm'],
  bump: ['normalcamera', 'geometrynormal', 'bump'],
  isRoughnessInverted: ['roughnessinv'],
};
export type Quantity = keyof typeof PHYSICAL_NAMES;

/** OpenPBR's reference: a white surface at the usual exposure. */
const NITS_OF_WHITE = 1000;

/** Inputs that are only read as constants, and what a warning calls them. */
const CONSTANTS = {
  weight: 'base weight',
  ior: 'index of refraction',
  transmissionColor: 'transmission colour',
  film: 'thin film',
  filmThickness: 'thin film',
  anisotropy: 'anisotropy',
  turn: 'anisotropy',
  subsurface: 'subsurface scattering',
  subsurfaceColor: 'subsurface scattering',
  coatColor: 'coat colour',
  sheen: 'sheen',
  sheenColor: 'sheen',
  sheenRoughness: 'sheen',
  nits: 'luminance',
} satisfies Partial<Record<Quantity, string>>;

/** A surface's constant inputs. */
export interface PhysicalInputs {
  readonly number: (quantity: Quantity, usual: number) => number;
  readonly color: (quantity: Quantity, usual: Vec3) => Vec3;
  /** Whether an image or a primvar feeds it in the file. */
  readonly varies: (quantity: Quantity) => boolean;
}

export interface Shading {
  readonly factors: MaterialFactors;
  readonly maps: Maps;
}

/** The rarer layers. OpenPBR gives its film a weight, and a thickness in micrometres. */
function layersOf({ number }: PhysicalInputs): Partial<MaterialFactors> {
  const weight = number('film', -1);
  const thickness = weight < 0 ? number('filmThickness', 0) : 1000 * number('filmThickness', 0.5);
  const film = weight !== 0 &&
    thickness > 0 && {
      iridescence: weight < 0 ? 1 : saturate(weight),
      iridescenceIor: Math.max(number('filmIor', 1.5), 1),
      iridescenceThicknessMin: thickness,
      iridescenceThicknessMax: thickness,
    };
  return {
    ...film,
    anisotropy: saturate(number('anisotropy', 0)),
    anisotropyRotation: 2 * Math.PI * number('turn', 0),
  };
}

export const glowStrengthOf = ({ number }: PhysicalInputs): number =>
  number('emission', 1) * (number('nits', NITS_OF_WHITE) / NITS_OF_WHITE);

export function physicalSurface(inputs: PhysicalInputs, given: Maps, roughness: number, reading: Reading): Shading {
  const { number, color } = inputs;
  const isSimple = reading.repeats('simple shaders');
  const [metallic, transmission] = [saturate(number('metallic', 0)), saturate(number('transmission', 0))];
  const glass = transmission * (1 - metallic);
  // One colour serves the base and the glass, so a map of the base must not darken what is all glass.
  const maps = glass === 1 && !isSimple ? { ...given, color: undefined } : given;
  const base = scale(maps.color ? ONE : color('color', ONE), number('weight', 1));
  const subsurface = isSimple ? 0 : saturate(number('subsurface', 0)) * (1 - metallic);
  if (subsurface > 0) reading.warn('Subsurface scattering was read as a matte colour.');
  for (const [quantity, name] of Object.entries(CONSTANTS))
    if (inputs.varies(quantity as Quantity)) reading.warn(`Left out the maps of materials' ${name}.`);
  const diffuse = mix(base, color('subsurfaceColor', ONE), maps.color ? 0 : subsurface);
  // A coloured coat tints what lies under it, which is how copper and brass are often made.
  const tint = mix(ONE, color('coatColor', ONE), isSimple ? 0 : saturate(number('coat', 0)));
  const factors = {
    ...DEFAULT_FACTORS,
    ...glowing(scale(maps.emissive ? ONE : color('emissionColor', ZERO), glowStrengthOf(inputs))),
    ...(!isSimple && layersOf(inputs)),
    baseColor: reflectance(mul(mix(diffuse, color('transmissionColor', ONE), glass), tint)),
    alpha: maps.opacity ? 1 : saturate(Number(luminance(color('opacity', ONE)).toFixed(6))),
    metallic,
    roughness: saturate(roughness),
    specular: saturate(number('specular', 1)),
    specularColor: maps.specular ? ONE : reflectance(color('specularColor', ONE)),
    ior: Math.max(number('ior', DEFAULT_FACTORS.ior), 1),
    transmission,
    solid: (transmission > 0 || maps.transmission !== undefined) && number('isThin', 0) === 0,
    clearcoat: saturate(number('coat', 0)),
    clearcoatRoughness: saturate(number('coatRoughness', 0)),
    sheenColor: reflectance(scale(color('sheenColor', ONE), number('sheen', 0))),
    sheenRoughness: saturate(number('sheenRoughness', 0.3)),
  };
  return { factors, maps };
}
