// Texture lookups, and what each slot does with them.
import { describe, expect, test } from 'vitest';
import { emissionAt, isUnlit, opacityAt } from '../../../src/kernels/materials/appearance.ts';
import { parametersAt } from '../../../src/kernels/materials/parameters.ts';
import type { SurfaceCoordinates } from '../../../src/kernels/scene.ts';
import { decodeSrgbByte } from '../../../src/kernels/textures/srgb.ts';
import { distance, normalize, ONE, splat, vec2, vec3, vec4, ZERO, type Vec3 } from '../../../src/math/vector.ts';
import type { Material, Texture, TextureSlot } from '../../../src/scene/material.ts';
import { bitmapOf, bsdfOf, measureAlbedo, swatchOf, textureOf, UP } from '../../support/materials.ts';

const linearOf = (byte: number): number =>
  byte / 255 <= 0.04045 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4;
const at = (u: number, v: number, color = vec4(1, 1, 1, 1)): SurfaceCoordinates => ({
  uv0: vec2(u, v),
  uv1: vec2(1 - u, v),
  color,
});
const flat = (...rgba: number[]): Texture => textureOf(bitmapOf(1, 1, () => rgba));
const near = (value: number): unknown => expect.closeTo(value, 3);
const near3 = (x: number, y: number, z: number): unknown => ({ x: near(x), y: near(y), z: near(z) });

test('sRGB decodes to within 0.006%, and black and white exactly', () => {
  for (let byte = 1; byte < 255; byte++) expect(Math.abs(decodeSrgbByte(byte) / linearOf(byte) - 1)).toBeLessThan(6e-5);
  expect([decodeSrgbByte(0), decodeSrgbByte(255)]).toEqual([0, 1]);
});

describe('a lookup', () => {
  // Green rises by 0.2 a column, and blue by 0.4 a row.
  const ramps = bitmapOf(5, 3, (x, y) => [0, 51 * x, 102 * y, 255]);

  test.each<[string, Partial<Texture>, number, number, number, number]>([
    ['finds texel centres, with v running down', {}, 0.3, 5 / 6, 0.2, 0.8],
    ['blends between them', {}, 0.45, 1 / 3, 0.35, 0.2],
    ['takes the nearest', { filter: 'nearest' }, 0.59, 0.34, 0.4, 0.4],
    ['takes the nearest at a repeating edge', { filter: 'nearest' }, -0.01, 1.01, 0.8, 0],
    ['repeats', {}, -1.7, 7.5, 0.2, 0.4],
    ['blends across a repeating edge', {}, 0, 1, 0.4, 0.4],
    ['clamps', { wrapU: 'clamp', wrapV: 'clamp' }, 3, -2, 0.8, 0],
    ['mirrors', { wrapU: 'mirror', wrapV: 'mirror' }, 1.3, -1 / 6, 0.6, 0],
    ['does not blend across a mirrored edge', { wrapU: 'mirror', wrapV: 'mirror' }, 1, 2, 0.8, 0],
    ['wraps each axis its own way', { wrapU: 'clamp' }, 1.3, 1.5, 0.8, 0.4],
    ['uses the second UV set', { uvSet: 1 }, 0.3, 0.5, 0.6, 0.4],
    ['transforms the coordinates', { transform: [0, 2, 0.1, -1, 0, 1] }, 0.5, 0.3, 0.6, 0.4],
    ['stays inside the image however far out it looks', { wrapU: 'mirror' }, 1e20, -1e20, 0, 0.4],
  ])('%s', (_, changes, u, v, roughness, metallic) => {
    const { scene, surface } = swatchOf(
      { metallic: 1, textures: { metallicRoughness: textureOf(ramps, changes) } },
      { coordinates: at(u, v) },
    );
    expect(parametersAt(scene, surface)).toMatchObject({ roughness: near(roughness), metallic: near(metallic) });
  });

  test('decodes sRGB before it filters', () => {
    const { scene, surface } = swatchOf({
      textures: { baseColor: textureOf(bitmapOf(2, 1, (x) => [255 * x, 255 * x, 255 * x, 255])) },
    });
    expect(parametersAt(scene, surface).baseColor).toEqual(splat(0.5));
  });
});

describe('each slot reads its own channels, in its own colour space', () => {
  const [red, green, blue] = [51, 102, 204].map(linearOf);
  const factors: Partial<Material> = {
    metallic: 0.5,
    roughness: 0.5,
    specular: 0.5,
    transmission: 0.5,
    clearcoat: 0.5,
    clearcoatRoughness: 0.5,
    normalScale: 2,
    sheenColor: ONE,
    sheenRoughness: 0.5,
    iridescence: 0.5,
    anisotropy: 0.5,
    anisotropyRotation: Math.PI / 2,
    ior: 0,
  };

  test.each<[TextureSlot, object]>([
    ['baseColor', { baseColor: near3(red, green, blue) }],
    ['metallicRoughness', { roughness: near(0.2), metallic: near(0.4) }],
    ['metallic', { metallic: near(0.4) }],
    ['normal', { mappedNormal: near3(-1.2, -0.4, 0.6) }],
    ['specular', { specular: near(0.3) }],
    ['specularColor', { reflectance: near3(red, green, blue) }],
    ['transmission', { transmission: near(0.1) }],
    ['clearcoat', { clearcoat: near(0.1) }],
    ['clearcoatRoughness', { clearcoatRoughness: near(0.2) }],
    ['clearcoatNormal', { mappedCoatNormal: near3(-0.6, -0.2, 0.6) }],
    ['sheenColor', { sheenColor: near3(red, green, blue) }],
    ['sheenRoughness', { sheenRoughness: near(0.3) }],
    ['iridescence', { iridescence: near(0.1) }],
    ['iridescenceThickness', { iridescenceThicknessMax: near(220) }],
    ['anisotropy', { anisotropy: near(0.4), anisotropyDirection: { x: near(0.2), y: near(-0.6) } }],
  ])('%s', (slot, changed) => {
    const plain = swatchOf(factors);
    const { scene, surface } = swatchOf({ ...factors, textures: { [slot]: flat(51, 102, 204, 153) } });
    expect(parametersAt(scene, surface)).toEqual({
      ...parametersAt(plain.scene, plain.surface),
      textureCount: 1,
      ...changed,
    });
  });

  test('emissive', () => {
    const { scene, surface } = swatchOf({
      emissive: vec3(1, 1, 0.5),
      emissiveStrength: 4,
      textures: { emissive: flat(51, 102, 204, 153) },
    });
    expect(emissionAt(scene, surface.material, at(0, 0, vec4(0, 0, 0, 0)))).toEqual(
      near3(4 * red, 4 * green, 2 * blue),
    );
  });
});

describe('a normal map', () => {
  const tilted = flat(204, 153, 255, 255);
  const normalOf = (material: Partial<Material>, surface = {}): Vec3 => bsdfOf(swatchOf(material, surface), UP).normal;

  test('tilts along the tangents, even if they are not square to the normal', () => {
    const normal = normalOf(
      { textures: { normal: tilted } },
      { tangent: normalize(vec3(0, 1, 0.3)), bitangent: vec3(-1, 0, 0) },
    );
    expect(distance(normal, normalize(vec3(-0.2, 0.6, 1)))).toBeLessThan(1e-6);
  });

  test('does nothing without tangents', () =>
    expect(normalOf({ textures: { normal: tilted } }, { tangent: ZERO, bitangent: ZERO })).toEqual(UP));

  test('on the base leaves the clearcoat flat, and the other way round', () => {
    const layersOf = (slot: TextureSlot): number[] => {
      const { clearcoat, specular } = bsdfOf(swatchOf({ clearcoat: 1, textures: { [slot]: tilted } }), UP).layers;
      return [specular, clearcoat].map(({ ggx }) => Math.sign(ggx.frame.normal.x));
    };
    expect([layersOf('normal'), layersOf('clearcoatNormal')]).toEqual([
      [1, 0],
      [0, 1],
    ]);
  });
});

test('vertex colours tint the base colour', () => {
  const { scene, surface } = swatchOf({ baseColor: splat(0.5) }, { coordinates: at(0, 0, vec4(1, 0.5, 0, 1)) });
  expect(parametersAt(scene, surface).baseColor).toEqual(vec3(0.5, 0.25, 0));
});

test('an unlit surface shows its base colour and scatters nothing', () => {
  const swatch = swatchOf({
    unlit: true,
    baseColor: splat(0.5),
    emissive: splat(9),
    textures: { baseColor: flat(255, 255, 0, 255) },
  });
  const { scene, surface } = swatch;
  expect(isUnlit(scene, surface.material)).toBe(true);
  expect(emissionAt(scene, surface.material, at(0, 0, vec4(0.5, 1, 1, 1)))).toEqual(vec3(0.25, 0.5, 0));
  expect(measureAlbedo(swatch, UP, 10)).toEqual(ZERO);
});

test.each<[Partial<Material>, number]>([
  [{ alphaMode: 'opaque' }, 1],
  [{ alphaMode: 'blend' }, 0.2],
  [{ alphaMode: 'blend', unlit: true }, 0.2],
  [{ alphaMode: 'mask', alphaCutoff: 0.2 }, 1],
  [{ alphaMode: 'mask', alphaCutoff: 0.201 }, 0],
])('factor, texture and vertex alpha multiply: given %j, opacity is %f', (material, expected) => {
  const { scene, surface } = swatchOf({ ...material, alpha: 0.5, textures: { baseColor: flat(0, 0, 0, 204) } });
  expect(opacityAt(scene, surface.material, at(0.3, 0.1, vec4(1, 1, 1, 0.5)))).toBeCloseTo(expected, 6);
});
