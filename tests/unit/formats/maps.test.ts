// How maps and shaders' inputs are fitted: placings, wrap modes, tiles, and physical surfaces.
import { expect, test } from 'vitest';
import { readModel } from '../../../src/formats/index.ts';
import type { Material, Texture } from '../../../src/scene/material.ts';
import * as dae from '../../support/formats/collada.ts';
import { FbxBuilder } from '../../support/formats/fbx.ts';
import { bitmapOf, BLUE, COLORS, GREEN, pngOf, RED, YELLOW } from '../../support/formats/images.ts';
import type { Files } from '../../support/formats/models.ts';
import { material, mesh, shader, usda } from '../../support/formats/usd.ts';
import { open, setOf, texelAt } from './opening.ts';

const plain = (rgba: readonly number[]): Uint8Array => pngOf(bitmapOf(2, 2, () => rgba));
const IMAGES = { 'c.png': pngOf(COLORS), 'm.png': pngOf(bitmapOf(2, 1, (x) => [255, 255, 255, 255 * x])) };

const stage = (inputs: string, more = '', id?: string, primvars = ''): Files => ({
  'a.usda': usda(material('M', inputs, more, id) + mesh('m', `rel material:binding = </M>\n${primvars}`)),
});
const first = async (files: Files): Promise<Material> => (await open({ ...files, ...IMAGES })).materials[0];
const image = (name: string, file: string, inputs = ''): string =>
  shader(name, 'UsdUVTexture', `asset inputs:file = @${file}@\n${inputs}`);
const PAINTED = 'color3f inputs:diffuseColor.connect = </M/C.outputs:rgb>\n';

/** The texel of a clamped texture at a file's UV. */
function clampedAt(
  { image: bitmap, transform: [a, b, c, d, e, f], wrapU, wrapV }: Texture,
  u: number,
  v: number,
): number[] {
  expect([wrapU, wrapV]).toEqual(['clamp', 'clamp']);
  const within = (share: number, length: number): number =>
    Math.min(Math.max(Math.floor(share * length), 0), length - 1);
  return texelAt(bitmap, within(a * u + b * (1 - v) + c, bitmap.width), within(d * u + e * (1 - v) + f, bitmap.height));
}

test('a mask keeps its own tiling, except in an old scene', async () => {
  const files = {
    'a.obj': 'mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n',
    'a.mtl': 'newmtl m\nmap_Kd -s 3 3 c.png\nmap_d m.png',
    ...IMAGES,
  };
  const { baseColor, opacity } = (await first(files)).textures;
  expect([baseColor!.transform[0], opacity!.transform[0], texelAt(opacity!.image, 0, 0)[3]]).toEqual([3, 1, 0]);
  expect(Object.keys((await readModel(setOf(files), 'a.obj', { rules: 2 })).materials[0].textures)).toEqual([
    'baseColor',
  ]);
});

test('so it does in USD, FBX and Collada', async () => {
  const fbx = new FbxBuilder();
  const paint = fbx.material(fbx.mesh('m').model, 'M', {}, 'lambert');
  fbx.texture(paint, 'DiffuseColor', 'c.png', undefined, { Scaling: [3, 3, 1] });
  fbx.texture(paint, 'TransparentColor', 'm.png');
  const tiled = '<extra><technique profile="MAYA"><repeatU>3</repeatU></technique></extra>';
  const effect = `<lambert><diffuse><texture texture="c">${tiled}</texture></diffuse><transparent><texture texture="m"/></transparent></lambert>`;
  const libraries = dae.TRIANGLE + dae.material('M', effect) + dae.image('c', 'c.png') + dae.image('m', 'm.png');
  for (const files of [
    { 'a.fbx': fbx.binary() },
    { 'a.dae': dae.collada(libraries, `<node>${dae.instance('triangle', { skin: 'M' })}</node>`) },
    stage(
      `${PAINTED}float inputs:opacity.connect = </M/O.outputs:a>`,
      image('C', 'c.png', 'float2 inputs:st.connect = </M/T.outputs:result>') +
        image('O', 'm.png') +
        shader('T', 'UsdTransform2d', 'float2 inputs:scale = (3, 3)'),
    ),
  ]) {
    const { baseColor, opacity } = (await first(files)).textures;
    expect([baseColor?.transform[0], opacity?.transform[0]]).toEqual([3, 1]);
  }
});

test('beyond a black border there is black', async () => {
  const { baseColor } = (
    await first(stage(PAINTED, image('C', 'c.png', 'token inputs:wrapS = "black"\ntoken inputs:wrapT = "black"')))
  ).textures;
  expect(
    [
      [0.01, 0.99],
      [0.99, 0.01],
      [-0.1, 0.5],
      [0.5, 1.1],
    ].map(([u, v]) => clampedAt(baseColor!, u, v)),
  ).toEqual([RED, YELLOW, [0, 0, 0, 255], [0, 0, 0, 255]]);
});

test('a map can mirror once', async () => {
  const sampler =
    '<newparam sid="s"><sampler2D><source>i</source><wrap_s>MIRROR_ONCE</wrap_s><wrap_t>MIRROR_ONCE</wrap_t></sampler2D></newparam>';
  const libraries =
    dae.TRIANGLE +
    dae.image('i', 'c.png') +
    dae.material('skin', '<lambert><diffuse><texture texture="s"/></diffuse></lambert>', sampler);
  const { baseColor } = (await first({ 'a.dae': dae.collada(libraries) })).textures;
  expect(
    [
      [0.2, 0.8],
      [-0.8, 0.8],
      [0.2, -0.2],
      [-5, -5],
    ].map(([u, v]) => clampedAt(baseColor!, u, v)),
  ).toEqual([RED, GREEN, BLUE, GREEN]);
});

test('each UDIM tile shows its own image, in USD and FBX', async () => {
  const fbx = new FbxBuilder();
  fbx.texture(fbx.material(fbx.mesh('m').model, 'M'), 'DiffuseColor', 't.<UDIM>.png');
  const tiles = { 't.1002.png': plain(RED), 't.1003.png': plain(GREEN), 't.1012.png': plain(BLUE) };
  for (const files of [stage(PAINTED, image('C', 't.<UDIM>.png')), { 'a.fbx': fbx.binary() }]) {
    const { baseColor } = (await first({ ...files, ...tiles })).textures;
    expect(
      [
        [1.5, 0.5],
        [2.5, 0.5],
        [1.5, 1.5],
      ].map(([u, v]) => clampedAt(baseColor!, u, v)),
    ).toEqual([RED, GREEN, BLUE]);
  }
});

test('a raw glow is not clipped, a missing image gives its fallback, and a primvar can glow', async () => {
  const GLOWS = 'color3f inputs:emissiveColor.connect = </M/C.outputs:rgb>';
  const raw = 'token inputs:sourceColorSpace = "raw"\nfloat4 inputs:scale = (10, 10, 10, 1)';
  expect(await first(stage(GLOWS, image('C', 'c.png', raw)))).toMatchObject({ emissiveStrength: 10 });
  expect(
    (await first(stage(PAINTED, image('C', 'gone.png', 'float4 inputs:fallback = (0, 1, 0, 1)')))).baseColor,
  ).toEqual({ x: 0, y: 1, z: 0 });
  const reader = shader('C', 'UsdPrimvarReader_float3', 'string inputs:varname = "heat"');
  expect(await first(stage(GLOWS, reader, undefined, 'color3f[] primvars:heat = [(4, 2, 0)]'))).toMatchObject({
    emissive: { y: 0.5 },
    emissiveStrength: 4,
  });
});

test('a surface of no opacity still reflects its 4%', async () => {
  const { alpha, specularColor } = await first(stage('float inputs:opacity = 0'));
  expect([alpha, specularColor.x]).toEqual([expect.closeTo(0.04), expect.closeTo(25)]);
});

test("Standard Surface's glass has its own colour whatever the base's, and `base` is a weight", async () => {
  const colorOf = async (inputs: string) =>
    (await first(stage(inputs, '', 'ND_standard_surface_surfaceshader'))).baseColor;
  const glass = 'float inputs:transmission = 1\ncolor3f inputs:transmission_color = (1, 0, 0)';
  expect(await colorOf(`${glass}\ncolor3f inputs:base_color = (0, 0, 0)`)).toEqual({ x: 1, y: 0, z: 0 });
  expect(await colorOf('float inputs:base = 0.5')).toEqual({ x: 0.4, y: 0.4, z: 0.4 });
});

test("MaterialX's coat tints, its images have an offset, and its primvars glow", async () => {
  const STANDARD = 'ND_standard_surface_surfaceshader';
  const coated = await first(stage('float inputs:coat = 0.5\ncolor3f inputs:coat_color = (1, 0, 0)', '', STANDARD));
  expect(coated.baseColor).toEqual({ x: 0.8, y: 0.4, z: 0.4 });

  const tiled = shader('C', 'ND_tiledimage_color3', 'asset inputs:file = @c.png@\nfloat2 inputs:uvoffset = (0.25, 0)');
  const { textures } = await first(stage('color3f inputs:base_color.connect = </M/C.outputs:out>', tiled, STANDARD));
  expect(textures.baseColor?.transform[2]).toBe(-0.25);

  const reader = shader('C', 'ND_geompropvalue_color3', 'string inputs:geomprop = "heat"');
  const glows = 'float inputs:emission = 3\ncolor3f inputs:emission_color.connect = </M/C.outputs:out>';
  expect(await first(stage(glows, reader, STANDARD, 'color3f[] primvars:heat = [(4, 2, 0)]'))).toMatchObject({
    emissive: { y: 0.5 },
    emissiveStrength: 12,
  });
});

test('a physical surface in FBX has maps of its coat and glass, and what cannot be mapped is a warning', async () => {
  const fbx = new FbxBuilder();
  const surface = fbx.material(fbx.mesh('m').model, 'M', { 'Maya|baseColor': [1, 1, 1] });
  for (const input of ['coat', 'transmission', 'sheenColor']) fbx.texture(surface, `Maya|${input}`, 'c.png');
  const { materials, warnings } = await open({ 'a.fbx': fbx.binary(), ...IMAGES });
  expect(Object.keys(materials[0].textures)).toEqual(['clearcoat', 'transmission']);
  expect(warnings).toEqual(["Left out the maps of materials' sheen."]);

  const placed = shader(
    'C',
    'ND_image_color3',
    'asset inputs:file = @c.png@\nfloat2 inputs:texcoord.connect = </M/P.outputs:out>',
  );
  const inputs = 'color3f inputs:fuzz_color.connect = </M/C.outputs:out>';
  const files = stage(inputs, placed + shader('P', 'ND_place2d_vector2', ''), 'ND_open_pbr_surface_surfaceshader');
  expect((await open({ ...files, ...IMAGES })).warnings).toEqual([
    'Left out the shader node ND_place2d_vector2.',
    ...warnings,
  ]);
});

test('OpenPBR means the same in FBX and USD', async () => {
  const values = {
    base_weight: 0.5,
    specular_roughness: 0.25,
    transmission_weight: 0.5,
    emission_luminance: 4000,
    coat_weight: 1,
  };
  const colors = { base_color: [1, 0.5, 0], transmission_color: [0, 0, 1], emission_color: [1, 1, 1] };
  const fbx = new FbxBuilder();
  fbx.material(
    fbx.mesh('m').model,
    'M',
    Object.fromEntries(Object.entries({ ...values, ...colors }).map(([name, value]) => [`Maya|${name}`, value])),
  );
  const inputs = [
    ...Object.entries(values).map(([name, value]) => `float inputs:${name} = ${value}`),
    ...Object.entries(colors).map(([name, value]) => `color3f inputs:${name} = (${value.join()})`),
  ];
  const expected = {
    baseColor: { x: 0.25, y: 0.125, z: 0.5 },
    emissiveStrength: 4,
    roughness: 0.25,
    transmission: 0.5,
    clearcoat: 1,
  };
  for (const files of [{ 'a.fbx': fbx.binary() }, stage(inputs.join('\n'), '', 'ND_open_pbr_surface_surfaceshader')])
    expect(await first(files)).toMatchObject(expected);
});
