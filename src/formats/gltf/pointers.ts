// What the JSON pointers of KHR_animation_pointer mean for materials, lights and cameras.
import { degrees } from '../../math/scalar.ts';
import type { AnimatedFactor, Curve, Track } from '../../scene/motion/motion.ts';
import { textureInfosOf } from './materials.ts';
import type { GltfMaterial } from './schema.ts';
import { transformNumbers } from './textures.ts';

/** By the last step of the pointer, which no two of glTF's factors share. */
const FACTORS = new Map(
  Object.entries<AnimatedFactor>({
    baseColorFactor: 'baseColor',
    metallicFactor: 'metallic',
    roughnessFactor: 'roughness',
    alphaCutoff: 'alphaCutoff',
    emissiveFactor: 'emissive',
    emissiveStrength: 'emissiveStrength',
    ior: 'ior',
    dispersion: 'dispersion',
    specularFactor: 'specular',
    specularColorFactor: 'specularColor',
    transmissionFactor: 'transmission',
    attenuationColor: 'attenuationColor',
    attenuationDistance: 'attenuationDistance',
    clearcoatFactor: 'clearcoat',
    clearcoatRoughnessFactor: 'clearcoatRoughness',
    sheenColorFactor: 'sheenColor',
    sheenRoughnessFactor: 'sheenRoughness',
    iridescenceFactor: 'iridescence',
    iridescenceIor: 'iridescenceIor',
    iridescenceThicknessMinimum: 'iridescenceThicknessMin',
    iridescenceThicknessMaximum: 'iridescenceThicknessMax',
    anisotropyStrength: 'anisotropy',
    anisotropyRotation: 'anisotropyRotation',
    'normalTexture/scale': 'normalScale',
    'clearcoatNormalTexture/scale': 'clearcoatNormalScale',
  }),
);

/** Where each part of KHR_texture_transform starts among a texture track's numbers. */
const TRANSFORM_PARTS = new Map(Object.entries({ offset: 0, rotation: 2, scale: 3 }));

const scaled = (curve: Curve, factor: number): Curve => ({
  ...curve,
  values: curve.values.map((value) => value * factor),
});

function textureTracks(curve: Curve, index: number, material: GltfMaterial, texture: string, part: string): Track[] {
  const found = textureInfosOf(material).find(([slot]) => `${slot}Texture` === texture.replace('diffuse', 'baseColor'));
  if (!found || !TRANSFORM_PARTS.has(part)) return [];
  return [
    {
      ...curve,
      target: { kind: 'texture', index, property: found[0], rest: transformNumbers(found[1]) },
      first: TRANSFORM_PARTS.get(part),
    },
  ];
}

/**
 * In these three, `path` is what follows the thing's number in the pointer, and `index` is the model's own. What
 * Raystep does not render has no track.
 */
export function materialTracks(curve: Curve, index: number, path: string, material: GltfMaterial): Track[] {
  const transform = /(\w+)\/extensions\/KHR_texture_transform\/(\w+)$/.exec(path);
  if (transform) return textureTracks(curve, index, material, transform[1], transform[2]);
  const property = path.includes('pbrSpecularGlossiness')
    ? undefined
    : FACTORS.get(/(\w+Texture\/)?\w+$/.exec(path)?.[0] ?? '');
  if (!property) return [];
  const tracks: Track[] = [{ ...curve, target: { kind: 'material', index, property } }];
  const keyRows = curve.times.length * (curve.interpolation === 'cubic' ? 3 : 1);
  if (property !== 'baseColor' || curve.values.length !== 4 * keyRows) return tracks;
  return [
    ...tracks,
    {
      ...curve,
      values: curve.values.filter((_, i) => i % 4 === 3),
      target: { kind: 'material', index, property: 'alpha' },
    },
  ];
}

export function lightTracks(curve: Curve, index: number, path: string): Track[] {
  if (path === 'color' || path === 'intensity') return [{ ...curve, target: { kind: 'light', index, property: path } }];
  if (path !== 'spot/innerConeAngle' && path !== 'spot/outerConeAngle') return [];
  return [
    {
      ...scaled(curve, degrees(1)),
      target: { kind: 'light', index, property: path === 'spot/innerConeAngle' ? 'innerAngle' : 'outerAngle' },
    },
  ];
}

export function cameraTracks(curve: Curve, index: number, path: string): Track[] {
  if (path === 'perspective/yfov') return [{ ...curve, target: { kind: 'camera', index, property: 'yfov' } }];
  return path === 'orthographic/ymag'
    ? [{ ...scaled(curve, 2), target: { kind: 'camera', index, property: 'height' } }]
    : [];
}
