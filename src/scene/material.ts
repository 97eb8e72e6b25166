// A surface's appearance, in the terms of glTF's metallic-roughness model and its extensions.
import { ONE, splat, ZERO, type Vec3 } from '../math/vector.ts';

/** The part of a material that the user edits and a scene document stores. Colours are linear. */
export interface MaterialFactors {
  readonly baseColor: Vec3;
  readonly alpha: number;
  readonly alphaMode: 'opaque' | 'mask' | 'blend';
  readonly alphaCutoff: number;
  readonly doubleSided: boolean;
  readonly unlit: boolean;
  readonly metallic: number;
  readonly roughness: number;
  readonly emissive: Vec3;
  readonly emissiveStrength: number;
  readonly normalScale: number;
  readonly specular: number;
  readonly specularColor: Vec3;
  readonly ior: number;
  readonly transmission: number;
  /** Whether the mesh bounds a volume that refracts, rather than being a thin sheet. */
  readonly solid: boolean;
  /** The share of the matte light that comes out of the far side, and its colour. */
  readonly diffuseTransmission: number;
  readonly diffuseTransmissionColor: Vec3;
  readonly attenuationColor: Vec3;
  /** The world distance over which white light turns to `attenuationColor`; 0 means no absorption. */
  readonly attenuationDistance: number;
  /**
   * What a deep body of the solid looks like, when the light that attenuation takes is scattered. Black scatters none.
   */
  readonly scatterColor: Vec3;
  /** The mean cosine of a turn within: above 0 is onwards. */
  readonly scatterAnisotropy: number;
  readonly dispersion: number;
  readonly clearcoat: number;
  readonly clearcoatRoughness: number;
  readonly clearcoatNormalScale: number;
  readonly sheenColor: Vec3;
  readonly sheenRoughness: number;
  readonly iridescence: number;
  readonly iridescenceIor: number;
  /** Film thicknesses are in nanometres. */
  readonly iridescenceThicknessMin: number;
  readonly iridescenceThicknessMax: number;
  readonly anisotropy: number;
  /** Radians, counter-clockwise from the tangent. */
  readonly anisotropyRotation: number;
}

/** glTF's defaults, except that the surface is a double-sided dielectric. */
export const DEFAULT_FACTORS: MaterialFactors = {
  baseColor: ONE,
  alpha: 1,
  alphaMode: 'opaque',
  alphaCutoff: 0.5,
  doubleSided: true,
  unlit: false,
  metallic: 0,
  roughness: 1,
  emissive: ZERO,
  emissiveStrength: 1,
  normalScale: 1,
  specular: 1,
  specularColor: ONE,
  ior: 1.5,
  transmission: 0,
  solid: false,
  diffuseTransmission: 0,
  diffuseTransmissionColor: ONE,
  attenuationColor: splat(1),
  attenuationDistance: 0,
  scatterColor: ZERO,
  scatterAnisotropy: 0,
  dispersion: 0,
  clearcoat: 0,
  clearcoatRoughness: 0,
  clearcoatNormalScale: 1,
  sheenColor: ZERO,
  sheenRoughness: 0,
  iridescence: 0,
  iridescenceIor: 1.3,
  iridescenceThicknessMin: 100,
  iridescenceThicknessMax: 400,
  anisotropy: 0,
  anisotropyRotation: 0,
};

/** Each slot uses the channels and colour space that glTF gives it. */
export const TEXTURE_SLOTS = [
  'baseColor',
  'metallicRoughness',
  'normal',
  'emissive',
  'specular',
  'specularColor',
  'transmission',
  'clearcoat',
  'clearcoatRoughness',
  'clearcoatNormal',
  'sheenColor',
  'sheenRoughness',
  'iridescence',
  'iridescenceThickness',
  'anisotropy',
  'diffuseTransmission',
  'diffuseTransmissionColor',
  'scatterColor',
] as const;
export type TextureSlot = (typeof TEXTURE_SLOTS)[number];

/** 8-bit RGBA with straight alpha, top row first. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

export type WrapMode = 'repeat' | 'clamp' | 'mirror';

export interface Texture {
  /** Textures that show one image share this object, so it is stored once. */
  readonly image: Bitmap;
  readonly uvSet: 0 | 1;
  readonly wrapU: WrapMode;
  readonly wrapV: WrapMode;
  readonly filter: 'linear' | 'nearest';
  /** [a, b, c, d, e, f] maps (u, v) to (a u + b v + c, d u + e v + f). */
  readonly transform: readonly [number, number, number, number, number, number];
}

export interface Material extends MaterialFactors {
  readonly name: string;
  readonly textures: Readonly<Partial<Record<TextureSlot, Texture>>>;
}
