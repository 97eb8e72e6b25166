// USD's materials, cameras and lights.
import { describe, expect, test } from 'vitest';
import type { Material } from '../../../src/scene/material.ts';
import { bitmapOf, pngOf } from '../../support/formats/images.ts';
import { material, mesh, ops, shader, usda } from '../../support/formats/usd.ts';
import { near, open, perCorner, texelAt } from './opening.ts';

const IMAGES = {
  'a.png': pngOf(bitmapOf(1, 1, () => [51, 102, 204, 128])),
  'b.png': pngOf(bitmapOf(1, 1, () => [255, 0, 64, 255])),
};

const opened = (body: string, metadata?: string): ReturnType<typeof open> =>
  open({ 'scene.usda': usda(body, metadata), ...IMAGES });
const image = (name: string, file: string, more = ''): string =>
  shader(name, 'UsdUVTexture', `asset inputs:file = @${file}@\n${more}`);
const connect = (input: string, from: string): string =>
  `float inputs:${input}.connect = </M/${from.replace('.', '.outputs:')}>\n`;

async function materialOf(...description: [inputs: string, more?: string, id?: string]): Promise<Material> {
  return (await opened(material('M', ...description) + mesh('A', 'rel material:binding = </M>'))).materials[0];
}

describe('UsdPreviewSurface', () => {
  test('constants, defaults, and values from the material itself', async () => {
    expect(await materialOf('')).toMatchObject({
      baseColor: { x: 0.18 },
      roughness: 0.5,
      metallic: 0,
      alphaMode: 'opaque',
    });
    const inputs = `color3f inputs:emissiveColor = (4, 2, 0)\n float inputs:opacity = 0.25\n float inputs:clearcoat = 1\n float inputs:ior = 2
      float inputs:metallic = 0.5\n float inputs:metallic.connect = </M.inputs:shine>`;
    expect(await materialOf(inputs, 'float inputs:shine = 1')).toMatchObject({
      emissive: { x: 1, y: 0.5, z: 0 },
      emissiveStrength: 4,
      alpha: 0.25,
      alphaMode: 'blend',
      clearcoat: 1,
      ior: 2,
      metallic: 1,
    });
  });

  test("a colour map's scale tints it, and its alpha cuts out only if that is connected", async () => {
    const map = image(
      'T',
      'a.png',
      'float4 inputs:scale = (1, 0.5, 0, 1)\n token inputs:wrapS = "mirror"\n token inputs:wrapT = "clamp"',
    );
    expect(await materialOf(connect('diffuseColor', 'T.rgb'), map)).toMatchObject({
      baseColor: { x: 1, y: 0.5, z: 0 },
      alphaMode: 'opaque',
      textures: { baseColor: { wrapU: 'mirror', wrapV: 'clamp' } },
    });
    const cut = await materialOf(
      `${connect('diffuseColor', 'T.rgb')}${connect('opacity', 'U.b')} float inputs:opacityThreshold = 0.75`,
      image('T', 'a.png') + image('U', 'b.png'),
    );
    expect([cut.alphaMode, cut.alphaCutoff, texelAt(cut.textures.baseColor!.image, 0, 0)]).toEqual([
      'mask',
      0.75,
      [51, 102, 204, 64],
    ]);
  });

  test('roughness and metal come from any channel of any image, with scale, bias and colour space', async () => {
    const maps =
      image('T', 'a.png', 'float4 inputs:scale = (-1, 1, 1, 1)\n float4 inputs:bias = (1, 0, 0, 0)') +
      image('U', 'a.png', 'token inputs:sourceColorSpace = "sRGB"');
    const { roughness, metallic, textures } = await materialOf(
      connect('roughness', 'T.r') + connect('metallic', 'U.b'),
      maps,
    );
    expect([roughness, metallic, ...texelAt(textures.metallicRoughness!.image, 0, 0).slice(1, 3)]).toEqual([
      1, 1, 204, 154,
    ]);
  });

  test("a normal map's negative scale turns its green round", async () => {
    const { textures, normalScale } = await materialOf(
      connect('normal', 'T.rgb'),
      image('T', 'a.png', 'float4 inputs:scale = (2, -2, 2, 1)\n float4 inputs:bias = (-1, 1, -1, 0)'),
    );
    expect([normalScale, ...texelAt(textures.normal!.image, 0, 0).slice(0, 3)]).toEqual([1, 51, 153, 204]);
  });

  test('UVs come from the primvar that is named, through a transform', async () => {
    const nodes =
      image('T', 'a.png', connect('st', 'Place.result')) +
      shader(
        'Place',
        'UsdTransform2d',
        `${connect('in', 'Read.result')} float inputs:rotation = 90\n float2 inputs:scale = (2, 3)\n float2 inputs:translation = (0.5, 0.25)`,
      ) +
      shader('Read', 'UsdPrimvarReader_float2', 'token inputs:varname = "detail"');
    const primvars = ['st = [(0, 0)]', 'detail = [(0.5, 0.25)]']
      .map((primvar) => `float2[] primvars:${primvar}\n`)
      .join('');
    const { parts, materials } = await opened(
      material('M', connect('diffuseColor', 'T.rgb'), nodes) + mesh('A', `${primvars} rel material:binding = </M>`),
    );
    const [u, v] = perCorner(parts[0], 'uv0');
    const [a, b, c, d, e, f] = materials[0].textures.baseColor!.transform;
    // Scaled to (1, 0.75), turned to (-0.75, 1), and moved.
    expect([a * u + b * v + c, 1 - (d * u + e * v + f)]).toEqual(near([-0.25, 1.25]));
  });

  test('a primvar can give the colour', async () => {
    const look = material(
      'M',
      connect('diffuseColor', 'Read.result'),
      shader('Read', 'UsdPrimvarReader_float3', 'string inputs:varname = "tint"'),
    );
    const { materials } = await opened(
      `${look} def "Group" { color3f[] primvars:tint = [(0, 1, 0)]\n ${mesh('A', 'rel material:binding = </M>')} }`,
    );
    expect(materials).toMatchObject([{ name: 'M', baseColor: { x: 0, y: 1, z: 0 } }]);
  });

  test('a missing image is asked for by name', async () => {
    const model = await opened(
      material('M', connect('diffuseColor', 'T.rgb'), image('T', './maps/wood.jpg')) +
        mesh('A', 'rel material:binding = </M>'),
    );
    expect(model.missingFiles).toEqual(['wood.jpg']);
  });
});

test("MaterialX's standard surface is read, and an unknown shader is a warning", async () => {
  const inputs =
    'color3f inputs:transmission_color = (1, 0, 0)\n float inputs:transmission = 1\n float inputs:specular_roughness = 0';
  expect(await materialOf(inputs, '', 'ND_standard_surface_surfaceshader')).toMatchObject({
    baseColor: { x: 1, y: 0 },
    transmission: 1,
    roughness: 0,
    emissive: { x: 0 },
  });
  expect(
    (await opened(material('M', '', '', 'PxrSurface') + mesh('A', 'rel material:binding = </M>'))).warnings,
  ).toEqual([expect.stringContaining('material M')]);
});

test('the nearest binding holds, unless an ancestor insists; and collections bind what they include', async () => {
  const { parts, materials } = await opened(`${['A', 'B', 'C'].map((name) => material(name, '')).join('')}
    def "Weak" {
      rel material:binding = </A>\n rel collection:some:includes = </Weak/Listed>\n rel material:binding:collection:some = [</Weak.collection:some>, </C>]
      ${mesh('Inherits')} ${mesh('Own', 'rel material:binding = </B>')} ${mesh('Listed')}
    }
    def "Strong" { rel material:binding = </A> (bindMaterialAs = "strongerThanDescendants")\n ${mesh('Overruled', 'rel material:binding = </B>')} }`);
  expect(parts.map((part) => materials[part.material].name)).toEqual(['A', 'B', 'C', 'A']);
});

test('cameras have their lens and place, in metres', async () => {
  const { cameras } = await opened(
    `${mesh('A')}
    def Camera "Lens" { float focalLength = 10\n float verticalAperture = 20\n float horizontalAperture = 30\n ${ops('double3 translate = (0, 0, 500)')} }
    def Camera "Plan" { token projection = "orthographic"\n float verticalAperture = 2000 }`,
    '',
  );
  expect(cameras).toMatchObject([
    { yfov: Math.PI / 2, aspect: 1.5, placement: { translation: { z: 5 } } },
    { projection: 'orthographic', height: 2 },
  ]);
});

test('a light gives the irradiance that its radiance and size do', async () => {
  const { lights } = await opened(
    `${mesh('A')}
    def SphereLight "Bulb" { float inputs:intensity = 100\n float inputs:exposure = 1\n float inputs:radius = 10 }
    def SphereLight "Spot" { float intensity = 40000\n bool normalize = 1\n float shaping:cone:angle = 30\n float shaping:cone:softness = 0.5 }
    def RectLight "Panel" { float inputs:width = 200\n float inputs:height = 50\n color3f inputs:color = (1, 0.5, 0) }
    def DistantLight "Sun" {}`,
    '',
  );
  expect(lights.map(({ light }) => light)).toMatchObject([
    { type: 'point', intensity: expect.closeTo(200 * Math.PI * 0.1 ** 2) },
    { type: 'spot', intensity: expect.closeTo(1), innerAngle: 15, outerAngle: 30 },
    { type: 'spot', intensity: expect.closeTo(1), color: { x: 1, y: 0.5, z: 0 } },
    { type: 'directional', intensity: expect.closeTo(3.36) },
  ]);
});
