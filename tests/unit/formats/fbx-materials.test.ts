// FBX materials and textures, as each program writes them.
import { describe, expect, test } from 'vitest';
import { vec3 } from '../../../src/math/vector.ts';
import type { Material } from '../../../src/scene/material.ts';
import {
  FbxBuilder,
  layer,
  polygons,
  TRIANGLE,
  TRIANGLE_UVS,
  type Entry,
  type Properties,
} from '../../support/formats/fbx.ts';
import { bitmapOf, bmpOf, COLORS, pngOf } from '../../support/formats/images.ts';
import { near, open, perCorner, texelAt } from './opening.ts';

const PNG = pngOf(COLORS);
const grey = (level: number): Uint8Array => pngOf(bitmapOf(1, 1, () => [level, level, level, 255]));
const BLENDER = 'Blender (stable FBX IO) - 3.4.1';

function scene(properties: Properties = {}, layers: Entry[] = [TRIANGLE_UVS], version?: number) {
  const file = new FbxBuilder(version);
  const { model } = file.mesh('m', {}, [...TRIANGLE, ...layers]);
  return { file, model, material: file.material(model, 'paint', properties) };
}

async function materialOf(
  creator: string,
  properties: Properties,
  maps: Record<string, Uint8Array> = {},
): Promise<Material> {
  const { file, material } = scene(properties);
  file.creator = creator;
  for (const [property, image] of Object.entries(maps)) file.texture(material, property, `${property}.png`, image);
  return (await open({ 'm.fbx': file.binary() })).materials[0];
}

test.each<[string, string, Properties, Partial<Material>]>([
  [
    'Phong',
    'Maya',
    { DiffuseColor: [1, 0.5, 0], DiffuseFactor: 0.5, ShininessExponent: 30, SpecularColor: [0.25, 0.25, 0.25] },
    { name: 'paint', baseColor: vec3(0.5, 0.25, 0), roughness: 0.5, specular: 0.5, metallic: 0, alphaMode: 'opaque' },
  ],
  ["Maya's opaque", 'Maya', { TransparentColor: [0, 0, 0], TransparencyFactor: 1 }, { alpha: 1 }],
  [
    "Max's transparent",
    'Max',
    { TransparentColor: [1, 1, 1], TransparencyFactor: 0.75 },
    { alpha: 0.25, alphaMode: 'blend' },
  ],
  [
    'Opacity, before the other two',
    'Max',
    { TransparentColor: [1, 1, 1], TransparencyFactor: 1, Opacity: 1 },
    { alpha: 1, transmission: 0 },
  ],
  ['wholly transparent', 'Maya', { Opacity: 0 }, { alpha: 1, transmission: 1, roughness: 0 }],
  [
    'glowing',
    'Maya',
    { EmissiveColor: [1, 0.5, 0], EmissiveFactor: 4 },
    { emissive: vec3(1, 0.5, 0), emissiveStrength: 4 },
  ],
  ["SketchUp's colours", 'SketchUp', { DiffuseColor: [1, 0.5, 0] }, { baseColor: vec3(1, expect.closeTo(0.214), 0) }],
  [
    "Blender's principled",
    BLENDER,
    { Shininess: 56.25, ReflectionFactor: 1, SpecularFactor: 0.25 },
    { roughness: 0.25, metallic: 1, specular: 1 },
  ],
  [
    'Standard Surface',
    'Maya',
    {
      'Maya|base': 0.5,
      'Maya|baseColor': [1, 0, 0],
      'Maya|specularRoughness': 0.2,
      'Maya|metalness': 1,
      'Maya|coat': 0.5,
      'Maya|emission': 0,
      'Maya|emissionColor': [1, 1, 1],
      'Maya|opacity': [1, 1, 1],
    },
    {
      baseColor: vec3(0.5, 0, 0),
      roughness: 0.2,
      metallic: 1,
      clearcoat: 0.5,
      emissive: vec3(0, 0, 0),
      alphaMode: 'opaque',
    },
  ],
  [
    "Max's Physical",
    'Max',
    {
      '3dsMax|Parameters|base_color': [0, 0, 0, 1],
      '3dsMax|Parameters|roughness': 0.75,
      '3dsMax|Parameters|roughness_inv': 1,
      '3dsMax|Parameters|transparency': 1,
      '3dsMax|Parameters|trans_color': [0, 1, 0, 1],
      '3dsMax|Parameters|trans_ior': 1.33,
    },
    { baseColor: vec3(0, 1, 0), roughness: 0.25, transmission: 1, solid: true, ior: 1.33 },
  ],
])('the material: %s', async (_, creator, properties, expected) =>
  expect(await materialOf(creator, properties)).toMatchObject(expected),
);

describe('textures', () => {
  test.each([6100, 7400])(
    'are embedded in binary and in text of version %i, once for all that share them',
    async (version) => {
      const { file, material } = scene({ DiffuseColor: [0, 0, 0] }, [TRIANGLE_UVS], version);
      file.texture(material, 'DiffuseColor', 'C:\\maps\\wood.png');
      file.texture(material, 'EmissiveColor', 'C:\\maps\\wood.png', PNG);
      for (const content of [file.binary(), file.text()]) {
        const {
          materials: [{ textures, baseColor }],
          parts,
          missingFiles,
        } = await open({ 'm.fbx': content });
        expect([textures.baseColor?.image, baseColor, missingFiles]).toEqual([COLORS, vec3(1, 1, 1), []]);
        expect(textures.emissive?.image).toBe(textures.baseColor?.image);
        expect(perCorner(parts[0], 'uv0')).toEqual([0, 1, 1, 1, 0, 0]);
      }
    },
  );

  test('are found beside the file, or asked for by name', async () => {
    const { file, material } = scene();
    file.texture(material, 'DiffuseColor', '..\\..\\Users\\me\\Wood.png');
    expect(
      (await open({ 'source/m.fbx': file.binary(), 'textures/wood.png': PNG })).materials[0].textures.baseColor?.image,
    ).toEqual(COLORS);
    expect(await open({ 'm.fbx': file.binary() })).toMatchObject({ missingFiles: ['Wood.png'], parts: [{}] });
  });

  test('have their tiling, wrapping and UV set, also under a layered texture', async () => {
    const { file, material } = scene({}, [TRIANGLE_UVS, layer('UV', 'AllSame', { Name: 'second', UV: [0.25, 0.25] })]);
    const layered = file.connect(file.add('LayeredTexture', 'layers', ''), material, 'DiffuseColor');
    file.texture(layered, undefined, 'a.png', PNG, { Scaling: [2, 3, 1], Translation: [0.5, 0.25, 0], WrapModeV: 1 });
    file.texture(material, 'EmissiveColor', 'b.png', PNG, { UVSet: 'second' });
    const {
      materials: [{ textures }],
      parts,
    } = await open({ 'm.fbx': file.binary() });
    expect(textures).toMatchObject({
      baseColor: { uvSet: 0, wrapU: 'repeat', wrapV: 'clamp', transform: near([2, 0, 0.5, 0, 3, -2.25]) },
      emissive: { uvSet: 1 },
    });
    expect(perCorner(parts[0], 'uv1').slice(0, 2)).toEqual([0.25, 0.75]);
  });

  test("Blender's maps are roughness, metal and opacity, and others' shininess is gloss", async () => {
    const { textures, ...factors } = await materialOf(
      BLENDER,
      {},
      {
        ShininessExponent: grey(51),
        ReflectionFactor: grey(102),
        TransparencyFactor: bmpOf(bitmapOf(1, 1, () => [153, 153, 153, 255])),
      },
    );
    expect([
      texelAt(textures.metallicRoughness!.image, 0, 0).slice(1, 3),
      texelAt(textures.baseColor!.image, 0, 0),
    ]).toEqual([
      [51, 102],
      [255, 255, 255, 153],
    ]);
    expect(factors).toMatchObject({ roughness: 1, metallic: 1, alphaMode: 'blend' });
    expect(
      texelAt(
        (await materialOf('Mixamo', {}, { ShininessExponent: grey(51) })).textures.metallicRoughness!.image,
        0,
        0,
      )[1],
    ).toBe(204);
  });

  test("Blender's opacity is an image's alpha channel if it has one, unless its greys are a plain mask", async () => {
    const modeOf = async (...levels: number[]) =>
      (
        await materialOf(
          BLENDER,
          {},
          { TransparencyFactor: pngOf(bitmapOf(2, 1, (x) => [levels[x], levels[x], levels[x], 255])) },
        )
      ).alphaMode;
    expect([await modeOf(0, 110), await modeOf(0, 255)]).toEqual(['opaque', 'blend']);
  });

  test('a glow whose map is missing is off', async () => {
    const { file, material } = scene({ EmissiveColor: [1, 1, 1] });
    file.texture(material, 'EmissiveColor', 'lamps.png');
    expect((await open({ 'm.fbx': file.binary() })).materials[0].emissive).toEqual(vec3(0, 0, 0));
  });

  test("Stingray's maps count only when they are switched on", async () => {
    const properties = {
      'Maya|base_color': [1, 0, 0],
      'Maya|roughness': 0.3,
      'Maya|use_color_map': 1,
      'Maya|use_roughness_map': 0,
    };
    const material = await materialOf('Maya', properties, {
      'Maya|TEX_color_map': PNG,
      'Maya|TEX_roughness_map': grey(9),
    });
    expect([Object.keys(material.textures), material.roughness, material.baseColor]).toEqual([
      ['baseColor'],
      0.3,
      vec3(1, 1, 1),
    ]);
  });

  test("a colour map's alpha cuts out leaves, but packed gloss does not", async () => {
    const modeOf = async (...alphas: number[]) =>
      (await materialOf('Unity', {}, { DiffuseColor: pngOf(bitmapOf(2, 1, (x) => [9, 9, 9, alphas[x]])) })).alphaMode;
    expect([await modeOf(0, 255), await modeOf(90, 140), await modeOf(0, 0)]).toEqual(['mask', 'opaque', 'opaque']);
  });

  test('version 6 gives textures to faces', async () => {
    const file = new FbxBuilder(6100);
    const square = polygons([0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0], [0, 1, 2], [0, 2, 3]);
    const { model } = file.mesh('m', {}, [...square, layer('Texture', 'ByPolygon', { TextureId: [-1, 0] })]);
    file.material(model, 'paint');
    file.texture(model, undefined, 'wood.png');
    const { materials, parts } = await open({ 'm.fbx': file.text(), 'wood.png': PNG });
    expect(parts.map(({ material }) => materials[material].textures.baseColor?.image)).toEqual([undefined, COLORS]);
  });
});

test('faces take their materials by index', async () => {
  const { file, model } = scene({}, [layer('Material', 'ByPolygon', { Materials: [1] })]);
  file.material(model, 'second');
  expect((await open({ 'm.fbx': file.binary() })).materials.map(({ name }) => name)).toEqual(['second']);
});

test('vertex colours paint a mesh that has no colour map', async () => {
  const { file, material } = scene({ DiffuseColor: [0.5, 0.5, 0.5] }, [
    layer('Color', 'AllSame', { Colors: [1, 0.5, 0, 1] }),
  ]);
  const { parts, materials } = await open({ 'm.fbx': file.binary() });
  expect([perCorner(parts[0], 'colors').slice(0, 4), materials[0].baseColor]).toEqual([
    near([1, 0.214, 0, 1], 3),
    vec3(1, 1, 1),
  ]);
  file.texture(material, 'DiffuseColor', 'wood.png', PNG);
  expect((await open({ 'm.fbx': file.binary() })).parts[0].mesh.colors).toBeUndefined();
});
