// The physical materials of Maya and 3ds Max: Standard Surface, Arnold, OpenPBR, Stingray, and Max's Physical, PBR and
// glTF materials. FBX carries them as extra properties, such as `Maya|baseColor` or `3dsMax|Parameters|base_color`,
// which differ mostly in spelling.
import type { Vec3 } from '../../math/vector.ts';
import { Reading } from '../reading/reading.ts';
import type { SourceMap } from '../source/material.ts';
import { PHYSICAL_NAMES, physicalSurface, type Quantity, type Shading } from '../source/physical.ts';
import type { FbxObject } from './objects.ts';
import type { MapLoader } from './phong.ts';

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
  reading: Reading,
): Promise<Shading | undefined> {
  const own = new Map(
    [...material.properties]
      .filter(([name, values]) => isVendors(name) && values.length > 0)
      .map(([name]) => [plainName(name), name]),
  );
  if (!own.has('basecolor')) return undefined;
  const propertyOf = (quantity: Quantity): string =>
    PHYSICAL_NAMES[quantity].map((name) => own.get(name)).find(Boolean) ?? '';
  const color = (quantity: Quantity, usual: Vec3): Vec3 => material.vector(propertyOf(quantity), usual);
  const number = (quantity: Quantity, usual: number): number => material.number(propertyOf(quantity), usual);
  const isOn = (name: string): boolean =>
    [`use${name}map`, `${name}mapon`].every((toggle) => material.number(own.get(toggle) ?? '', 1) !== 0);
  const connected = material.sources.map(({ property }) => property).filter(isVendors);
  const slotsOf = (quantity: Quantity): string[] =>
    connected.filter((property) => {
      const name = plainName(property).replace(/^tex|map$|\.shader$/g, '');
      return PHYSICAL_NAMES[quantity].includes(name) && isOn(name);
    });
  const map = (quantity: Quantity): Promise<SourceMap | undefined> => load(...slotsOf(quantity));
  const varies = (quantity: Quantity): boolean => slotsOf(quantity).length > 0;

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
    ...(!reading.repeats('simple shaders') && {
      coat: await map('coat'),
      coatRoughness: await map('coatRoughness'),
      transmission: await map('transmission'),
    }),
  };
  // Stingray has no opacity map of its own, and takes the colour map's alpha.
  const usesAlpha = material.number(own.get('useopacitymap') ?? '', 0) !== 0;

  const all = usesAlpha ? { ...maps, opacity: maps.opacity ?? maps.color } : maps;
  return physicalSurface({ number, color, varies }, all, isGloss ? 1 - finish : finish, reading);
}
