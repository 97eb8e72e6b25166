// The physical materials of Maya and 3ds Max: Standard Surface, Arnold, OpenPBR, Stingray, and Max's Physical, PBR and
// glTF materials. FBX carries them as extra properties, such as `Maya|baseColor` or `3dsMax|Parameters|base_color`,
// which differ mostly in spelling.
import { saturate } from '../../math/scalar.ts';
import { luminance, mix, ONE, scale, ZERO, type Vec3 } from '../../math/vector.ts';
import { DEFAULT_FACTORS } from '../../scene/material.ts';
import { glowing, reflectance, type SourceMap } from '../source/material.ts';
import type { FbxObject } from './objects.ts';
import type { MapLoader, Shading } from './phong.ts';

/** The names of each quantity, in lower case and without underscores. */
const NAMES = {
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
  isThin: ['thinwalled', 'geometrythinwalled'],
  coat: ['coat', 'coatweight', 'coating', 'clearcoat'],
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
type Quantity = keyof typeof NAMES;

/** OpenPBR's reference: a white surface at the usual exposure. */
const NITS_OF_WHITE = 1000;

const isVendors = (property: string | undefined): property is string => /^(Maya|3dsMax)\|/.test(property ?? '');
const plainName = (property: string): string =>
  property
    .slice(property.lastIndexOf('|') + 1)
    .toLowerCase()
    .replaceAll('_', '');

/**
 * Undefined for a material that has no such properties. `fallback` is its Phong reading, where Maya also connects some
 * of its maps.
 */
export async function physicalShading(
  material: FbxObject,
  load: MapLoader,
  fallback: () => Promise<Shading>,
): Promise<Shading | undefined> {
  const own = new Map(
    [...material.properties]
      .filter(([name, values]) => isVendors(name) && values.length > 0)
      .map(([name]) => [plainName(name), name]),
  );
  if (!own.has('basecolor')) return undefined;
  const propertyOf = (quantity: Quantity): string => NAMES[quantity].map((name) => own.get(name)).find(Boolean) ?? '';
  const color = (quantity: Quantity, usual: Vec3): Vec3 => material.vector(propertyOf(quantity), usual);
  const number = (quantity: Quantity, usual: number): number => material.number(propertyOf(quantity), usual);
  const isOn = (name: string): boolean =>
    [`use${name}map`, `${name}mapon`].every((toggle) => material.number(own.get(toggle) ?? '', 1) !== 0);
  const connected = material.sources.map(({ property }) => property).filter(isVendors);
  const map = (quantity: Quantity): Promise<SourceMap | undefined> =>
    load(
      ...connected.filter((property) => {
        const name = plainName(property).replace(/^tex|map$|\.shader$/g, '');
        return NAMES[quantity].includes(name) && isOn(name);
      }),
    );

  const isGloss =
    propertyOf('roughness') === '' ||
    number('isRoughnessInverted', 0) !== 0 ||
    material.number(own.get('useglossiness') ?? '', 0) === 1;
  const [finish, finishMap] = [
    number('roughness', number('gloss', 0.5)),
    (await map('roughness')) ?? (await map('gloss')),
  ];
  const plain = connected.length === 0 ? (await fallback()).maps : {};
  const maps = {
    color: (await map('color')) ?? plain.color,
    opacity: await map('opacity'),
    roughness: finishMap && { ...finishMap, isInverted: isGloss },
    metallic: await map('metallic'),
    emissive: (await map('emissionColor')) ?? (await map('emission')) ?? plain.emissive,
    normal: (await map('normal')) ?? plain.normal,
    bump: (await map('bump')) ?? plain.bump,
    specular: (await map('specularColor')) ?? (await map('specular')),
  };
  // Stingray has no opacity map of its own, and takes the colour map's alpha.
  const usesAlpha = material.number(own.get('useopacitymap') ?? '', 0) !== 0;

  const [metallic, transmission] = [saturate(number('metallic', 0)), saturate(number('transmission', 0))];
  const diffuse = scale(maps.color ? ONE : color('color', ONE), number('weight', 1));
  const strength = number('emission', 1) * (number('nits', NITS_OF_WHITE) / NITS_OF_WHITE);
  const factors = {
    ...DEFAULT_FACTORS,
    ...glowing(scale(maps.emissive ? ONE : color('emissionColor', ZERO), strength)),
    baseColor: reflectance(mix(diffuse, color('transmissionColor', ONE), transmission * (1 - metallic))),
    alpha: saturate(Number(luminance(color('opacity', ONE)).toFixed(6))),
    metallic,
    roughness: saturate(isGloss ? 1 - finish : finish),
    specular: saturate(number('specular', 1)),
    specularColor: maps.specular ? ONE : reflectance(color('specularColor', ONE)),
    ior: Math.max(number('ior', DEFAULT_FACTORS.ior), 1),
    transmission,
    solid: transmission > 0 && number('isThin', 0) === 0,
    clearcoat: saturate(number('coat', 0)),
    clearcoatRoughness: saturate(number('coatRoughness', 0)),
    sheenColor: reflectance(scale(color('sheenColor', ONE), number('sheen', 0))),
    sheenRoughness: saturate(number('sheenRoughness', 0.3)),
  };
  return { factors, maps: usesAlpha ? { ...maps, opacity: maps.opacity ?? maps.color } : maps };
}
