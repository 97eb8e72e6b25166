// The one table of a material's parameters, in the terms of glTF's metallic-roughness model and its extensions.
// The type, the defaults, the schema, the texture slots, the packed record and the page's controls all follow from it.
// Kernels read the record through it, so this file keeps to the kernel subset.
import { ONE, ZERO, type Vec3 } from '../math/vector.ts';

/** Lengths and strengths stay below this, so that their squares fit a float32. */
export const HUGE = 1e18;

/** The texture that scales a parameter. `holds` says whether that is in its colour, and how encoded, or its alpha. */
export interface MapSpec {
  readonly slot: string;
  readonly holds: 'srgb' | 'linear' | 'alpha';
}

export interface ParameterSpec {
  /** As it is packed. A switch is 0 or 1, and a choice is its number in `choices`. */
  readonly type: 'float' | 'vec3';
  readonly initial: number | boolean | string | Vec3;
  readonly choices?: Readonly<Record<string, number>>;
  /** What a document may hold. */
  readonly low: number;
  readonly high: number;
  readonly map?: MapSpec;
  /** Its control's caption, and the fold that this lies in. Without a label it has no control. */
  readonly label?: string;
  readonly group?: string;
  /** The ends of its slider, where they are not `low` and `high`. */
  readonly from?: number;
  readonly to?: number;
  readonly unit?: string;
}

export const ALPHA_MODE = { opaque: 0, mask: 1, blend: 2 };

const SHARE = { type: 'float', low: 0, high: 1 } as const;
const AMOUNT = { type: 'float', low: 0, high: HUGE } as const;
const SIGNED = { type: 'float', low: -HUGE, high: HUGE } as const;
const INDEX = { type: 'float', low: 0, high: 1000, from: 1, to: 3 } as const;
const SWITCH = SHARE;
const REFLECTANCE = { type: 'vec3', low: 0, high: 1 } as const;
const RADIANCE = { type: 'vec3', low: 0, high: HUGE } as const;

const BASE = { group: '' };
const GLASS = { group: 'Glass' };
const SUBSURFACE = { group: 'Translucency' };
const EMISSION = { group: 'Glow' };
const LAYERS = { group: 'Coat and sheen' };
const SPECULAR = { group: 'Reflection' };
const OPACITY = { group: 'Opacity' };

/**
 * Colours are linear. The defaults are glTF's, except that the surface is a double-sided dielectric.
 * Each paragraph fills one slot of the record, so a feature that is off saves whole fetches.
 */
// oxfmt-ignore
export const PARAMETERS = {
  baseColor: { ...REFLECTANCE, initial: ONE, ...BASE, label: 'Colour', map: { slot: 'baseColor', holds: 'srgb' } },
  roughness: { ...SHARE, initial: 1, ...BASE, label: 'Roughness', map: { slot: 'metallicRoughness', holds: 'linear' } },

  metallic: { ...SHARE, initial: 0, ...BASE, label: 'Metal', map: { slot: 'metallic', holds: 'linear' } },
  transmission: { ...SHARE, initial: 0, ...GLASS, label: 'Transmission',
    map: { slot: 'transmission', holds: 'linear' } },
  ior: { ...INDEX, initial: 1.5, ...GLASS, label: 'Refractive index' },
  specular: { ...SHARE, initial: 1, ...SPECULAR, label: 'Specular', map: { slot: 'specular', holds: 'alpha' } },

  specularColor: { ...RADIANCE, initial: ONE, ...SPECULAR, label: 'Specular tint',
    map: { slot: 'specularColor', holds: 'srgb' } },
  /** Whether the mesh bounds a volume that refracts. */
  solid: { ...SWITCH, initial: false, ...GLASS, label: 'Solid, not a thin sheet' },

  anisotropy: { ...SHARE, initial: 0, ...SPECULAR, label: 'Anisotropy', map: { slot: 'anisotropy', holds: 'linear' } },
  /** Radians, counter-clockwise from the tangent. */
  anisotropyRotation: { ...SIGNED, initial: 0, ...SPECULAR, label: 'Grain angle', from: 0, to: 180, unit: '°' },
  normalScale: { ...SIGNED, initial: 1, ...SPECULAR, label: 'Normal map', from: 0, to: 3,
    map: { slot: 'normal', holds: 'linear' } },
  /** 20 over the Abbe number. */
  dispersion: { ...INDEX, initial: 0, ...GLASS, label: 'Dispersion', from: 0, to: 2 },

  alpha: { ...SHARE, initial: 1, ...OPACITY, label: 'Opacity', map: { slot: 'opacity', holds: 'alpha' } },
  alphaMode: { ...AMOUNT, initial: 'opaque', choices: ALPHA_MODE, ...OPACITY, label: 'Mode' },
  alphaCutoff: { ...AMOUNT, initial: 0.5, ...OPACITY, label: 'Cut-off', from: 0, to: 1 },
  doubleSided: { ...SWITCH, initial: true, ...OPACITY, label: 'Double-sided' },

  clearcoat: { ...SHARE, initial: 0, ...LAYERS, label: 'Clear coat', map: { slot: 'clearcoat', holds: 'linear' } },
  clearcoatRoughness: { ...SHARE, initial: 0, ...LAYERS, label: 'Coat roughness',
    map: { slot: 'clearcoatRoughness', holds: 'linear' } },
  clearcoatNormalScale: { ...SIGNED, initial: 1, map: { slot: 'clearcoatNormal', holds: 'linear' } },
  /** The share of the matte light that comes out of the far side. */
  diffuseTransmission: { ...SHARE, initial: 0, ...SUBSURFACE, label: 'Translucency',
    map: { slot: 'diffuseTransmission', holds: 'alpha' } },

  sheenColor: { ...REFLECTANCE, initial: ZERO, ...LAYERS, label: 'Sheen', map: { slot: 'sheenColor', holds: 'srgb' } },
  sheenRoughness: { ...SHARE, initial: 0, ...LAYERS, label: 'Sheen roughness',
    map: { slot: 'sheenRoughness', holds: 'alpha' } },

  iridescence: { ...SHARE, initial: 0, ...LAYERS, label: 'Iridescence', map: { slot: 'iridescence', holds: 'linear' } },
  /** The texture blends from the least thickness to the most. */
  iridescenceThicknessMin: { ...AMOUNT, initial: 100 },
  iridescenceThicknessMax: { ...AMOUNT, initial: 400, ...LAYERS, label: 'Film thickness', from: 0, to: 1200, unit: 'nm',
    map: { slot: 'iridescenceThickness', holds: 'linear' } },
  iridescenceIor: { ...INDEX, initial: 1.3, ...LAYERS, label: 'Film index' },

  diffuseTransmissionColor: { ...REFLECTANCE, initial: ONE, ...SUBSURFACE, label: 'Glow-through colour',
    map: { slot: 'diffuseTransmissionColor', holds: 'srgb' } },
  emissiveStrength: { ...AMOUNT, initial: 1, ...EMISSION, label: 'Glow strength', from: 0, to: 100 },

  emissive: { ...RADIANCE, initial: ZERO, ...EMISSION, label: 'Glow colour', map: { slot: 'emissive', holds: 'srgb' } },
  unlit: { ...SWITCH, initial: false, ...EMISSION, label: 'Unlit' },

  attenuationColor: { ...REFLECTANCE, initial: ONE, ...GLASS, label: 'Tint' },
  /** The world distance over which white light turns to `attenuationColor`; 0 means no absorption. */
  attenuationDistance: { ...AMOUNT, initial: 0, ...GLASS, label: 'Tint depth' },

  /** What a deep body of the solid looks like, if the light that attenuation takes is scattered. Black is none. */
  scatterColor: { ...REFLECTANCE, initial: ZERO, ...SUBSURFACE, label: 'Cloud colour',
    map: { slot: 'scatterColor', holds: 'srgb' } },
  /** The mean cosine of a turn within: above 0 is onwards. */
  scatterAnisotropy: { ...SHARE, low: -1, initial: 0, ...SUBSURFACE, label: 'Forward scatter', from: -0.9, to: 0.9 },
} as const satisfies Record<string, ParameterSpec>;
