// Subdivision surfaces and displacement, against their closed forms.
import { describe, expect, test } from 'vitest';
import { describeModel, readModel, type ReadOptions } from '../../../src/formats/index.ts';
import type { Mesh, Model } from '../../../src/scene/model.ts';
import { inPose } from '../../../src/scene/motion/posed-objects.ts';
import { FbxBuilder, polygons, TRIANGLE, TRIANGLE_UVS } from '../../support/formats/fbx.ts';
import { bitmapOf, pngOf } from '../../support/formats/images.ts';
import { binaryStl, type Files } from '../../support/formats/models.ts';
import { material, mesh, shader, usda } from '../../support/formats/usd.ts';
import { cornersOf, expectRefusal, near, setOf } from './opening.ts';

const POINTS = [
  [-1, -1, 1],
  [1, -1, 1],
  [1, 1, 1],
  [-1, 1, 1],
  [-1, -1, -1],
  [1, -1, -1],
  [1, 1, -1],
  [-1, 1, -1],
];
const FACES = [
  [0, 1, 2, 3],
  [5, 4, 7, 6],
  [1, 5, 6, 2],
  [4, 0, 3, 7],
  [3, 2, 6, 7],
  [4, 5, 1, 0],
];
const tuples = (points: number[][]): string => `[${points.map((point) => `(${point.join()})`).join()}]`;
const cube = (more = ''): string => `def Mesh "Cage" {
  int[] faceVertexCounts = [4, 4, 4, 4, 4, 4]
  int[] faceVertexIndices = [${FACES.join()}]
  point3f[] points = ${tuples(POINTS)}
  ${more} }`;
const OBJ = `${POINTS.map((point) => `v ${point.join(' ')}\n`).join('')}${FACES.map((face) => `f ${face.map((i) => i + 1).join(' ')}\n`).join('')}`;
/** How far the middle of each face of the cube's limit surface is from its centre. */
const LIMIT = 68 / 81;

const read = (files: Files, options?: ReadOptions): Promise<Model> =>
  readModel(setOf(files), Object.keys(files)[0], options);
const stage = (body: string, options?: ReadOptions, files?: Files): Promise<Model> =>
  read({ 'a.usda': usda(body), ...files }, options);
const reach = (model: Model): number[] => describeModel(model).bounds.max;

/** How many edges have no twin that runs the other way. */
function openEdges(model: Model): number {
  const corners = cornersOf(model);
  const pointAt = (corner: number): string => corners.slice(3 * corner, 3 * corner + 3).join();
  const edges = Array.from({ length: corners.length / 3 }, (_, i) => [
    pointAt(i),
    pointAt(i - (i % 3) + ((i + 1) % 3)),
  ]);
  const known = new Set(edges.map((edge) => edge.join(' ')));
  return edges.filter(([a, b]) => !known.has(`${b} ${a}`)).length;
}

describe('a cube becomes its limit surface', () => {
  const fbx = new FbxBuilder();
  fbx.mesh('Cage', {}, [...polygons(POINTS.flat(), ...FACES), ['Smoothness', [2]], ['RenderDivisionLevels', [2]]]);
  test.each<[string, Files, number | undefined]>([
    ['in USD, unasked', { 'a.usda': usda(cube()) }, undefined],
    ['in FBX, unasked', { 'a.fbx': fbx.binary() }, undefined],
    ['in OBJ, at any level', { 'a.obj': OBJ }, 1],
  ])('%s', async (_, files, subdivision) => {
    const model = await read(files, { subdivision });
    expect([reach(model), openEdges(model)]).toEqual([near([LIMIT, LIMIT, LIMIT]), 0]);
  });

  test('but not in an old scene, at level 0, or if it is no cage', async () => {
    const none = cube('token subdivisionScheme = "none"');
    for (const model of [await stage(cube(), { rules: 2 }), await stage(cube(), { subdivision: 0 }), await stage(none)])
      expect(describeModel(model).triangles).toBe(12);
  });

  test('and its points may move', async () => {
    const doubled = tuples(POINTS.map((point) => point.map((value) => 2 * value)));
    const model = await stage(cube(`point3f[] points.timeSamples = { 0: ${tuples(POINTS)}, 24: ${doubled} }`), {
      subdivision: 2,
    });
    expect(reach(inPose(model, { clip: 0, time: 1 }))[0]).toBeCloseTo(2 * LIMIT, 4);
  });
});

test('creases and corners hold as far as they are sharp', async () => {
  const top = async (sharpness: number): Promise<number> => {
    const crease = `int[] creaseIndices = [3, 2, 6, 7, 3]\nint[] creaseLengths = [5]\nfloat[] creaseSharpnesses = [${sharpness}]`;
    return reach(await stage(cube(crease), { subdivision: 3 }))[1];
  };
  const heights = [LIMIT, await top(0.25), await top(0.5), await top(0.75), await top(10)];
  expect(heights).toEqual(heights.toSorted((a, b) => a - b));
  expect([new Set(heights).size, heights[4]]).toEqual([5, 1]);
  expect(reach(await stage(cube('int[] cornerIndices = [2]\nfloat[] cornerSharpnesses = [10]')))).toEqual([1, 1, 1]);
});

test('a soup of triangles is joined before it is divided', async () => {
  const model = await read({ 'a.stl': binaryStl(cornersOf(await read({ 'a.obj': OBJ }))) }, { subdivision: 2 });
  expect([describeModel(model).triangles, openEdges(model)]).toEqual([12 * 3 * 4 * 2, 0]);
  expect(reach(model)[0]).toBeLessThan(0.99);
});

test('UVs follow the surface', async () => {
  const text =
    'v 0 0 0\nv 1 0 0\nv 4 0 0\nv 0 1 0\nv 1 1 0\nv 4 1 0\nvt 0 0\nvt .25 0\nvt 1 0\nvt 0 1\nvt .25 1\nvt 1 1\nf 1/1 2/2 5/5 4/4\nf 2/2 3/3 6/6 5/5\n';
  const { positions, uv0 }: Mesh = (await read({ 'a.obj': text }, { subdivision: 2 })).parts[0].mesh;
  expect([...uv0!]).toEqual(
    near(uv0!.map((_, i) => (i % 2 ? 1 - positions[3 * (i >> 1) + 1] : positions[3 * (i >> 1)] / 4))),
  );
});

test('a level past the limit is refused', () =>
  expectRefusal(read({ 'a.obj': OBJ }, { subdivision: 12 }), /too large: 201,326,592 triangles/));

describe('displacement', () => {
  const MAP = {
    'h.png': pngOf(bitmapOf(8, 8, (x, y) => [x > 1 && x < 6 && y > 1 && y < 6 ? 255 : 31 * (x & 1), 0, 0, 255])),
  };
  const LOOK = material(
    'M',
    'float inputs:displacement.connect = </M/H.outputs:r>',
    shader('H', 'UsdUVTexture', 'asset inputs:file = @h.png@\nfloat4 inputs:scale = (0.5, 0.5, 0.5, 1)'),
  );
  const BOUND = (faces: number): string =>
    `rel material:binding = </M>\ntoken subdivisionScheme = "none"\ntexCoord2f[] primvars:st = [${Array(faces).fill('(0, 0), (1, 0), (1, 1), (0, 1)').join()}] (interpolation = "faceVarying")`;

  test('raises a face by its map, in USD and MTL, and not in an old scene', async () => {
    const obj = 'mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nf 1/1 2/2 3/3\n';
    expect(reach(await stage(LOOK + mesh('m', BOUND(1)), {}, MAP))).toEqual(near([1, 1, 0.5]));
    expect(reach(await read({ 'a.obj': obj, 'a.mtl': 'newmtl m\ndisp -mm 1 2 h.png', ...MAP }))).toEqual(
      near([1, 1, 3]),
    );
    expect(reach(await stage(LOOK + mesh('m', BOUND(1)), { rules: 2 }, MAP))).toEqual([1, 1, 0]);
  });

  test('and in FBX, by its factor', async () => {
    const fbx = new FbxBuilder();
    const { model } = fbx.mesh('m', {}, [...TRIANGLE, TRIANGLE_UVS]);
    fbx.texture(fbx.material(model, 'M', { DisplacementFactor: 2 }), 'DisplacementColor', 'h.png');
    expect(reach(await read({ 'a.fbx': fbx.binary(), ...MAP }))).toEqual(near([1, 1, 2]));
  });

  test('opens no crack at seams and hard edges', async () => {
    const model = await stage(LOOK + cube(BOUND(6)), {}, MAP);
    expect([reach(model), openEdges(model)]).toEqual([near([1.5, 1.5, 1.5]), 0]);
  });
});
