// Folding away the features that the packer did not ask for changes nothing.
import { afterEach, expect, test } from 'vitest';
import { features } from '../../../src/kernels/features.ts';
import { emissionAt, opacityAt } from '../../../src/kernels/materials/appearance.ts';
import { splat, vec2, vec4 } from '../../../src/math/vector.ts';
import { MaterialPacker } from '../../../src/packing/materials.ts';
import { LIBRARY } from '../../../src/scene/materials/library.ts';
import { TEXTURE_SLOTS, type Material } from '../../../src/scene/material.ts';
import { bitmapOf, directionAt, materialOf, measureAlbedo, swatchOf, textureOf } from '../../support/materials.ts';

const texture = textureOf(
  bitmapOf(2, 1, (x) => [200 - 90 * x, 90 + 60 * x, 220, 100 + 80 * x]),
  { uvSet: 1 },
);
const coordinates = { uv0: vec2(0.25, 0), uv1: vec2(0.7, 0), color: vec4(1, 1, 1, 1) };
const LAYERED: Partial<Material> = {
  baseColor: splat(0.5),
  emissive: splat(1),
  alphaMode: 'blend',
  metallic: 0.3,
  roughness: 0.5,
  transmission: 0.5,
  clearcoat: 0.5,
  clearcoatRoughness: 0.3,
  sheenColor: splat(0.4),
  sheenRoughness: 0.5,
  iridescence: 0.5,
  anisotropy: 0.5,
};

function lookOf(material: Partial<Material>): number[] {
  const swatch = swatchOf(material, { coordinates });
  const { scene, surface } = swatch;
  const colors = [measureAlbedo(swatch, directionAt(0.4), 50), emissionAt(scene, surface.material, coordinates)];
  return [...colors.flatMap(({ x, y, z }) => [x, y, z]), opacityAt(scene, surface.material, coordinates)];
}

function keepOnly(kept: readonly string[]): void {
  for (const name of Object.keys(features)) Object.assign(features, { [name]: kept.includes(name) });
}

afterEach(() => keepOnly(Object.keys(features)));

test.each<[string, Partial<Material>]>([
  ...LIBRARY.filter(({ material }) => !material.pattern).map(({ name, material }): [string, Partial<Material>] => [
    name,
    material,
  ]),
  ...TEXTURE_SLOTS.map((slot): [string, Partial<Material>] => [
    `a ${slot} texture`,
    { ...LAYERED, textures: { [slot]: texture } },
  ]),
  ['a coat over Lambert', { specular: 0, clearcoat: 1 }],
  ['an unlit cutout', { unlit: true, alphaMode: 'mask', alphaCutoff: 0.8, textures: { baseColor: texture } }],
])('%s', (_, material) => {
  const expected = lookOf(material).map((value) => expect.closeTo(value, 9));
  keepOnly(new MaterialPacker().pack([materialOf(material)]).features);
  expect(lookOf(material)).toEqual(expected);
});
