// glTF: materials with their extensions, and textures.
import { expect, test } from 'vitest';
import { vec3 } from '../../../src/math/vector.ts';
import { DEFAULT_FACTORS, TEXTURE_SLOTS, type Material } from '../../../src/scene/material.ts';
import { GltfBuilder } from '../../support/formats/gltf.ts';
import { bitmapOf, COLORS, pngOf } from '../../support/formats/images.ts';
import { variantsGlb } from '../../support/formats/variants.ts';
import { near, open, perCorner, texelAt } from './opening.ts';

const flat = (...rgba: number[]): Uint8Array => pngOf(bitmapOf(1, 1, () => rgba));

function shown(material: (file: GltfBuilder) => Record<string, unknown>): ReturnType<typeof open> {
  const file = new GltfBuilder();
  return open({ 'm.glb': file.show(material(file)).glb() });
}

const materialOf = async (material: Parameters<typeof shown>[0]): Promise<Material> =>
  (await shown(material)).materials[0];

test("an empty material has glTF's defaults, and null counts as left out", async () => {
  expect(await materialOf(() => ({ emissiveFactor: null }))).toEqual({
    ...DEFAULT_FACTORS,
    metallic: 1,
    doubleSided: false,
    name: 'Material 1',
    textures: {},
  });
});

test('reads every factor', async () => {
  const material = await materialOf((file) => ({
    pbrMetallicRoughness: { baseColorFactor: [0.1, 0.2, 0.3, 0.4], metallicFactor: 0.5, roughnessFactor: 0.6 },
    alphaMode: 'MASK',
    alphaCutoff: 0.7,
    doubleSided: true,
    emissiveFactor: [1, 0, 0.5],
    normalTexture: { ...file.texture(), scale: 2 },
    extensions: {
      KHR_materials_unlit: {},
      KHR_materials_emissive_strength: { emissiveStrength: 9 },
      KHR_materials_specular: { specularFactor: 0.11, specularColorFactor: [2, 1, 0] },
      KHR_materials_ior: { ior: 1.33 },
      KHR_materials_transmission: { transmissionFactor: 0.12 },
      KHR_materials_volume: { thicknessFactor: 1, attenuationDistance: 3, attenuationColor: [0, 1, 0] },
      KHR_materials_dispersion: { dispersion: 0.13 },
      KHR_materials_diffuse_transmission: {
        diffuseTransmissionFactor: 0.19,
        diffuseTransmissionColorFactor: [1, 1, 0],
      },
      KHR_materials_volume_scatter: { multiscatterColorFactor: [0, 1, 1], scatterAnisotropy: -0.2 },
      KHR_materials_clearcoat: {
        clearcoatFactor: 0.14,
        clearcoatRoughnessFactor: 0.15,
        clearcoatNormalTexture: { ...file.texture(), scale: 3 },
      },
      KHR_materials_sheen: { sheenColorFactor: [0, 0, 1], sheenRoughnessFactor: 0.16 },
      KHR_materials_iridescence: {
        iridescenceFactor: 0.17,
        iridescenceIor: 1.8,
        iridescenceThicknessMinimum: 50,
        iridescenceThicknessMaximum: 900,
      },
      KHR_materials_anisotropy: { anisotropyStrength: 0.18, anisotropyRotation: 1.9 },
    },
  }));
  expect(material).toEqual({
    name: 'Material 1',
    textures: expect.anything(),
    baseColor: vec3(0.1, 0.2, 0.3),
    alpha: 0.4,
    metallic: 0.5,
    roughness: 0.6,
    alphaMode: 'mask',
    alphaCutoff: 0.7,
    doubleSided: true,
    emissive: vec3(1, 0, 0.5),
    normalScale: 2,
    unlit: true,
    emissiveStrength: 9,
    specular: 0.11,
    specularColor: vec3(2, 1, 0),
    ior: 1.33,
    transmission: 0.12,
    solid: true,
    attenuationDistance: 3,
    attenuationColor: vec3(0, 1, 0),
    dispersion: 0.13,
    diffuseTransmission: 0.19,
    diffuseTransmissionColor: vec3(1, 1, 0),
    scatterColor: vec3(0, 1, 1),
    scatterAnisotropy: -0.2,
    clearcoat: 0.14,
    clearcoatRoughness: 0.15,
    clearcoatNormalScale: 3,
    sheenColor: vec3(0, 0, 1),
    sheenRoughness: 0.16,
    iridescence: 0.17,
    iridescenceIor: 1.8,
    iridescenceThicknessMin: 50,
    iridescenceThicknessMax: 900,
    anisotropy: 0.18,
    anisotropyRotation: 1.9,
  });
});

test('a volume with no thickness is a thin sheet', async () => {
  expect(
    await materialOf(() => ({ extensions: { KHR_materials_volume: { attenuationDistance: 3.4e38 } } })),
  ).toMatchObject({ solid: false, attenuationDistance: 0 });
});

test('puts every texture in its slot', async () => {
  const { textures } = await materialOf((file) => {
    const slots = (...names: string[]) =>
      Object.fromEntries(
        names.map((name) => [`${name}Texture`, file.texture(flat(TEXTURE_SLOTS.indexOf(name), 0, 0, 255))]),
      );
    const extensions = {
      KHR_materials_specular: slots('specular', 'specularColor'),
      KHR_materials_transmission: slots('transmission'),
      KHR_materials_clearcoat: slots('clearcoat', 'clearcoatRoughness', 'clearcoatNormal'),
      KHR_materials_sheen: slots('sheenColor', 'sheenRoughness'),
      KHR_materials_iridescence: slots('iridescence', 'iridescenceThickness'),
      KHR_materials_anisotropy: slots('anisotropy'),
      KHR_materials_diffuse_transmission: slots('diffuseTransmission', 'diffuseTransmissionColor'),
      KHR_materials_volume_scatter: { multiscatterColorTexture: slots('scatterColor').scatterColorTexture },
    };
    return {
      ...slots('normal', 'emissive'),
      pbrMetallicRoughness: slots('baseColor', 'metallicRoughness'),
      extensions,
    };
  });
  const slots = TEXTURE_SLOTS.filter((slot) => slot !== 'metallic' && slot !== 'opacity');
  expect(slots.map((slot) => textures[slot]?.image.data[0])).toEqual(slots.map((slot) => TEXTURE_SLOTS.indexOf(slot)));
});

test('reads samplers and transforms, and decodes a shared image once', async () => {
  const { textures } = await materialOf((file) => {
    const plain = file.texture();
    const index = file.add('textures', {
      source: 0,
      sampler: file.add('samplers', { magFilter: 9728, wrapS: 33071, wrapT: 33648 }),
    });
    const KHR_texture_transform = { offset: [5, 6], scale: [2, 3], rotation: Math.PI / 2, texCoord: 1 };
    return { normalTexture: plain, emissiveTexture: { index, extensions: { KHR_texture_transform } } };
  });
  expect(textures.normal).toEqual({
    image: COLORS,
    uvSet: 0,
    wrapU: 'repeat',
    wrapV: 'repeat',
    filter: 'linear',
    transform: [1, 0, 0, 0, 1, 0],
  });
  expect(textures.emissive).toMatchObject({
    uvSet: 1,
    wrapU: 'clamp',
    wrapV: 'mirror',
    filter: 'nearest',
    transform: near([0, 3, 5, -2, 0, 6]),
  });
  expect(textures.emissive!.image).toBe(textures.normal!.image);
});

test('brings a UV set above 1 into one of the two that a mesh keeps', async () => {
  const file = new GltfBuilder();
  const material = file.add('materials', {
    normalTexture: file.texture(),
    emissiveTexture: { ...file.texture(), texCoord: 3 },
  });
  file.add('nodes', { mesh: file.quad({ material }, { TEXCOORD_3: file.accessor(Array(8).fill(0.25), 'VEC2') }) });
  const { parts, materials } = await open({ 'm.glb': file.glb() });
  expect(materials[0].textures).toMatchObject({ normal: { uvSet: 0 }, emissive: { uvSet: 1 } });
  expect(perCorner(parts[0], 'uv1')).toEqual(Array(12).fill(0.25));
});

test("puts the normal map's UV set first, as tangents are derived from that", async () => {
  const file = new GltfBuilder();
  const material = file.add('materials', {
    normalTexture: { ...file.texture(), texCoord: 1 },
    emissiveTexture: file.texture(),
  });
  file.add('nodes', { mesh: file.quad({ material }, { TEXCOORD_1: file.accessor(Array(8).fill(0.25), 'VEC2') }) });
  const { parts, materials } = await open({ 'm.glb': file.glb() });
  expect(materials[0].textures).toMatchObject({ normal: { uvSet: 0 }, emissive: { uvSet: 1 } });
  expect([perCorner(parts[0], 'uv0'), perCorner(parts[0], 'uv1').slice(0, 4)]).toEqual([
    Array(12).fill(0.25),
    [0, 1, 1, 1],
  ]);
});

test('a texture with no image, or a damaged one, costs a warning and does not leave the model glowing', async () => {
  const model = await shown((file) => ({
    emissiveFactor: [1, 1, 1],
    emissiveTexture: file.texture(pngOf(COLORS).subarray(0, 60)),
    normalTexture: { index: file.add('textures', {}) },
  }));
  expect(model.materials[0]).toMatchObject({ textures: {}, emissive: vec3(0, 0, 0) });
  expect(model.warnings).toEqual([
    expect.stringContaining('no image'),
    expect.stringContaining('PNG image is damaged'),
  ]);
});

test('lists the materials of variants last, and leaves out a variant that lacks a file', async () => {
  expect(await open({ 'm.glb': variantsGlb() })).toMatchObject({
    materials: [{ name: 'red' }, { name: 'blue' }],
    variants: ['Navy', 'Plain'],
    parts: [{ material: 0, variants: [1, 0] }],
    missingFiles: [],
    warnings: ['The variant "Printed" was left out: it needs print.png.'],
  });
});

test('turns specular-glossiness into the same plastic and the same metal', async () => {
  const glossy = (values: (file: GltfBuilder) => object) =>
    materialOf((file) => ({ extensions: { KHR_materials_pbrSpecularGlossiness: values(file) } }));
  const plastic = await glossy(() => ({
    diffuseFactor: [0.5, 0, 0, 1],
    specularFactor: [0.04, 0.04, 0.04],
    glossinessFactor: 0.75,
  }));
  expect([plastic.metallic, plastic.roughness, ...Object.values(plastic.baseColor)]).toEqual(
    near([0, 0.25, 0.5, 0, 0]),
  );
  const { textures } = await glossy((file) => ({
    diffuseTexture: file.texture(flat(0, 0, 0, 255)),
    specularGlossinessTexture: file.texture(flat(255, 200, 100, 204)),
  }));
  expect(texelAt(textures.baseColor!.image, 0, 0)).toEqual([255, 200, 100, 255]);
  expect(texelAt(textures.metallicRoughness!.image, 0, 0).slice(1, 3)).toEqual([51, 255]);
});

test.each([
  ['KHR_materials_volume_scatter', { multiscatterColor: [0.5, 0.25, 1] }, {}],
  [
    'KHR_materials_scatter',
    { multiscatterColorFactor: [1, 0.5, 2], scatterStrengthFactor: 0.5 },
    { scatterColor: vec3(0.5, 0.25, 0.5) },
  ],
  ['KHR_materials_sss', { scatterColor: [0.5, 0.25, 1], scatterDistance: 0.02 }, { attenuationDistance: 0.02 }],
])('reads volume scattering as %s spells it', async (name, scatter, expected) => {
  expect(await materialOf(() => ({ extensions: { [name]: scatter } }))).toMatchObject({
    scatterColor: vec3(0.5, 0.25, 1),
    ...expected,
  });
});
