// How a material is stored in `tables`: its record, then the textures that shape its scattering, then any others.
import { layout, type RecordOf } from '../../math/records.ts';

export const ALPHA_MODE = { opaque: 0, mask: 1, blend: 2 };

/** Fields that are used together share a slot, so a feature that is off saves whole fetches. */
export const MATERIAL = layout({
  baseColor: 'vec3',
  /** How many textures follow the record and shape its scattering. */
  textureCount: 'float',

  /** Radiance. Of an unlit material, its base colour. */
  emission: 'vec3',
  /** The slot of a texture, or 0 for none. */
  emissionTexture: 'float',

  alpha: 'float',
  alphaMode: 'float',
  alphaCutoff: 'float',
  opacityTexture: 'float',

  metallic: 'float',
  roughness: 'float',
  specular: 'float',
  ior: 'float',

  /** Of the dielectric, seen head on: what the index of refraction gives, times the specular colour. */
  reflectance: 'vec3',
  normalScale: 'float',

  transmission: 'float',
  solid: 'float',
  /** How far red's index of refraction lies below green's, and blue's above. */
  iorSpread: 'float',
  unlit: 'float',

  /** What `reflectance` is made of, for where something other than air lies outside. */
  specularColor: 'vec3',
  anisotropy: 'float',

  clearcoat: 'float',
  clearcoatRoughness: 'float',
  clearcoatNormalScale: 'float',
  iridescence: 'float',

  sheenColor: 'vec3',
  sheenRoughness: 'float',

  filmIor: 'float',
  /** Nanometres. A texture blends from `thinnestFilm` to `filmThickness`. */
  filmThickness: 'float',
  thinnestFilm: 'float',
  diffuseTransmission: 'float',

  diffuseTransmissionColor: 'vec3',
  /** A unit vector in the tangent plane. */
  anisotropyDirection: 'vec2',
});
export type MaterialRecord = RecordOf<typeof MATERIAL>;

export const TEXTURE_ROLE = {
  baseColor: 0,
  metallicRoughness: 1,
  normal: 2,
  specular: 3,
  specularColor: 4,
  transmission: 5,
  clearcoat: 6,
  clearcoatRoughness: 7,
  clearcoatNormal: 8,
  sheenColor: 9,
  sheenRoughness: 10,
  iridescence: 11,
  iridescenceThickness: 12,
  anisotropy: 13,
  emission: 14,
  opacity: 15,
  diffuseTransmission: 16,
  diffuseTransmissionColor: 17,
  scatterColor: 18,
};

/** The scattering tables reach this far. A higher index still sets the head-on reflectance. */
export const MAX_IOR = 4;
