// How a material is stored in `tables`: its record, then the textures that shape its scattering, then any others.
import { PARAMETERS } from '../../material/parameters.ts';
import { layout, type RecordOf } from '../../math/records.ts';

/** What the packer works out from the parameters, and then the parameters themselves. */
export const MATERIAL = layout({
  /** Of the dielectric, seen head on: what the index of refraction gives, times the specular colour. */
  reflectance: 'vec3',
  /** How many textures follow the record and shape its scattering. */
  textureCount: 'float',

  /** Radiance. Of an unlit material, its base colour. */
  emission: 'vec3',
  /** The slot of a texture, or 0 for none. */
  emissionTexture: 'float',

  /** A unit vector in the tangent plane. */
  anisotropyDirection: 'vec2',
  /** How far red's index of refraction lies below green's, and blue's above. */
  iorSpread: 'float',
  /** How many textures come after those that shape scattering, and scale its alpha. */
  opacityCount: 'float',

  ...PARAMETERS,

  /** The slot of its `PATTERN`, or 0 for none. */
  pattern: 'float',
  /** That of its glow, or NONE. */
  lightGroup: 'float',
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
  emissive: 14,
  opacity: 15,
  diffuseTransmission: 16,
  diffuseTransmissionColor: 17,
  scatterColor: 18,
  metallic: 19,
};

/** The scattering tables reach this far. A higher index still sets the head-on reflectance. */
export const MAX_IOR = 4;
