// One scene, saved in several formats, has the same paths and gives the same picture.
import { expect, test } from 'vitest';
import { traceKernel } from '../../../src/kernels/trace.ts';
import { vec3, ZERO } from '../../../src/math/vector.ts';
import type { Model } from '../../../src/scene/model.ts';
import { pathsOf } from '../../../src/scene/paths.ts';
import * as dae from '../../support/formats/collada.ts';
import { FbxBuilder, TRIANGLE, TRIANGLE_UVS } from '../../support/formats/fbx.ts';
import { bitmapOf, COLORS, pngOf } from '../../support/formats/images.ts';
import { GltfBuilder } from '../../support/formats/gltf.ts';
import type { Files } from '../../support/formats/models.ts';
import { material, mesh, ops, shader, usda } from '../../support/formats/usd.ts';
import { packSmallScene, panoramaOf, traceInputs } from '../../support/small-scenes.ts';
import { near, open } from './opening.ts';

// A shelf holds two leaves: matte triangles with a picture, and a mask that is solid, half clear and clear.
const cover = (x: number): number => [255, 255, 128, 0][x >> 3];
const IMAGES = {
  'paint.png': pngOf(COLORS),
  'mask.png': pngOf(bitmapOf(32, 32, (x) => [cover(x), cover(x), cover(x), 255])),
};
const [POINTS, OFFSETS] = [
  [0, 0, 0, 1, 0, 0, 0, 1, 0],
  [-1, 0],
];

function asFbx(): Files {
  const file = new FbxBuilder();
  const shelf = file.model('Shelf');
  for (const x of OFFSETS) {
    const { model } = file.mesh('Leaf', { 'Lcl Translation': [x, 0, 0] }, [...TRIANGLE, TRIANGLE_UVS], shelf);
    const paint = file.material(model, 'Paint', {}, 'lambert');
    file.texture(paint, 'DiffuseColor', 'paint.png');
    file.texture(paint, 'TransparentColor', 'mask.png');
  }
  return { 'a.fbx': file.binary() };
}

function asCollada(): Files {
  const maps = '<diffuse><texture texture="p"/></diffuse><transparent><texture texture="m"/></transparent>';
  const leaves = OFFSETS.map(
    (x) => `<node name="Leaf"><translate>${x} 0 0</translate>${dae.instance('triangle', { skin: 'Paint' })}</node>`,
  );
  const libraries =
    dae.TRIANGLE +
    dae.material('Paint', `<lambert>${maps}</lambert>`) +
    dae.image('p', 'paint.png') +
    dae.image('m', 'mask.png');
  return { 'a.dae': dae.collada(libraries, `<node name="Shelf">${leaves.join('')}</node>`) };
}

function asUsd(): Files {
  const inputs = `float inputs:ior = 1
    color3f inputs:diffuseColor.connect = </Paint/paint.outputs:rgb>
    float inputs:opacity.connect = </Paint/mask.outputs:r>`;
  const maps = ['paint', 'mask'].map((name) => shader(name, 'UsdUVTexture', `asset inputs:file = @${name}.png@`));
  const more = 'texCoord2f[] primvars:st = [(0, 0), (1, 0), (0, 1)]\nrel material:binding = </Paint>\n';
  const leaves = OFFSETS.map((x, i) =>
    mesh(i ? 'Leaf2' : 'Leaf', more + ops(`double3 translate = (${x}, 0, 0)`), POINTS),
  );
  return { 'a.usda': usda(`${material('Paint', inputs, maps.join(''))} def Xform "Shelf" { ${leaves.join('\n')} }`) };
}

function asGltf(): Files {
  const file = new GltfBuilder();
  const both = bitmapOf(32, 32, (x, y) => [...COLORS.data.subarray(4 * (32 * y + x)).subarray(0, 3), cover(x)]);
  const paint = file.add('materials', {
    alphaMode: 'BLEND',
    doubleSided: true,
    pbrMetallicRoughness: { metallicFactor: 0, baseColorTexture: file.texture(pngOf(both)) },
    extensions: { KHR_materials_specular: { specularFactor: 0 } },
  });
  const attributes = { POSITION: file.accessor(POINTS, 'VEC3'), TEXCOORD_0: file.accessor([0, 1, 1, 1, 0, 0], 'VEC2') };
  const leaf = file.add('meshes', { primitives: [{ attributes, material: paint }] });
  const children = OFFSETS.map((x) => file.add('nodes', { name: 'Leaf', mesh: leaf, translation: [x, 0, 0] }));
  file.add('nodes', { name: 'Shelf', children });
  return { 'a.glb': file.glb() };
}

const asObj = (): Files => ({
  'a.obj': `mtllib a.mtl\nvt 0 0\nvt 1 0\nvt 0 1\nusemtl Paint\n${OFFSETS.map((x) => `v ${x} 0 0\nv ${x + 1} 0 0\nv ${x} 1 0\nf -3/1 -2/2 -1/3\n`).join('')}`,
  'a.mtl': 'newmtl Paint\nKd 1 1 1\nillum 1\nmap_Kd paint.png\nmap_d mask.png\n',
});

function pictureOf({ parts, materials }: Model): number[] {
  const things = parts.map((part) => ({ ...part, material: materials[part.material] }));
  const scene = packSmallScene({ things, panorama: panoramaOf(1, 1, () => 1) });
  const inputs = traceInputs(scene, {
    camera: { eye: vec3(0, 0.4, 3), target: { ...ZERO, y: 0.4 } },
    size: 10,
    samples: 4,
  });
  return Array.from({ length: 100 }, (_, i) => Object.values(traceKernel(i % 10, Math.floor(i / 10), inputs))).flat();
}

const pathsIn = (model: Model): string[] => {
  const { parts } = pathsOf(model);
  return [...parts.all()].map(({ index, copy }) => parts.pathOf(index, copy));
};

test.each([
  ['FBX', asFbx, ['/Shelf/Leaf', '/Shelf/Leaf~2']],
  ['Collada', asCollada, ['/Shelf/Leaf', '/Shelf/Leaf~2']],
  ['USD', asUsd, ['/Shelf/Leaf', '/Shelf/Leaf2']],
  ['OBJ', asObj, ['/Part']],
])('%s gives what glTF gives', async (_, files, paths) => {
  const [model, reference] = [await open({ ...files(), ...IMAGES }), await open(asGltf())];
  const expected = pictureOf(reference);
  expect(new Set(expected).size).toBeGreaterThan(10);
  expect(pictureOf(model)).toEqual(near(expected, 3));
  expect([pathsIn(model), pathsIn(reference)]).toEqual([paths, ['/Shelf/Leaf', '/Shelf/Leaf~2']]);
});
