// glTF: accessors, primitives, nodes, poses and compression, and what is refused.
import { Document, NodeIO, VertexLayout } from '@gltf-transform/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeModel } from '../../../src/formats/index.ts';
import { compressedGlb } from '../../support/formats/compressed.ts';
import { GltfBuilder, QUAD } from '../../support/formats/gltf.ts';
import {
  coordinate,
  cornersOf,
  expectRefusal,
  near,
  open,
  perCorner,
  resaving,
  SEEDED,
  triangleCorners,
} from './opening.ts';

const QUAD_CORNERS = QUAD.indices.flatMap((index) => QUAD.positions.slice(3 * index, 3 * index + 3));

function built(build: (file: GltfBuilder) => unknown): ReturnType<typeof open> {
  const file = new GltfBuilder();
  build(file);
  return open({ 'm.glb': file.glb() });
}

const showPrimitive = (file: GltfBuilder, primitive: object, node = {}): number =>
  file.add('nodes', { mesh: file.add('meshes', { primitives: [primitive] }), ...node });

test('reads what glTF-Transform writes, and places it where that does', () => {
  const triple = fc.tuple(coordinate, coordinate, coordinate);
  const size = fc.constantFrom(-2, -1, 0.5, 1, 3);
  const turn = fc
    .tuple(coordinate, coordinate, coordinate, fc.constant(100))
    .map((q) => q.map((value) => value / Math.hypot(...q)));
  const chain = fc.array(fc.tuple(triple, turn, fc.tuple(size, size, size)), { minLength: 1, maxLength: 3 });
  return fc.assert(
    fc.asyncProperty(
      triangleCorners,
      chain,
      fc.constantFrom(VertexLayout.INTERLEAVED, VertexLayout.SEPARATE),
      fc.boolean(),
      async (corners, transforms, layout, sparse) => {
        const document = new Document();
        const buffer = document.createBuffer();
        const accessor = (values: number[]) =>
          document.createAccessor().setType('VEC3').setArray(Float32Array.from(values)).setBuffer(buffer);
        const normals = corners.map((value, i) => (i < 3 ? value : 0));
        const primitive = document
          .createPrimitive()
          .setAttribute('POSITION', accessor(corners))
          .setAttribute('NORMAL', accessor(normals).setSparse(sparse));
        const nodes = transforms.map(([t, r, s]) => document.createNode().setTranslation(t).setRotation(r).setScale(s));
        nodes
          .reduce((parent, node) => (parent.addChild(node), node), document.createScene())
          .setMesh(document.createMesh().addPrimitive(primitive));
        const model = await open({ 'm.glb': await new NodeIO().setVertexLayout(layout).writeBinary(document) });
        const m = nodes.at(-1)!.getWorldMatrix();
        const expected = corners.map((_, i) =>
          [0, 1, 2].reduce((sum, k) => sum + m[4 * k + (i % 3)] * corners[i - (i % 3) + k], m[12 + (i % 3)]),
        );
        expect(cornersOf(model)).toEqual(near(expected, 0));
        expect(perCorner(model.parts[0], 'normals')).toEqual(normals);
      },
    ),
    { ...SEEDED, numRuns: 30 },
  );
});

test('a .gltf reads the same however its text was saved', () => {
  const text = new GltfBuilder().show({ name: 'Grün' }).gltf();
  return fc.assert(
    fc.asyncProperty(resaving(''), async (resave) => {
      const bytes = resave(text);
      fc.pre(Buffer.from(bytes.filter(Boolean)).includes('asset'));
      const model = await open({ 'm.gltf': bytes });
      expect([cornersOf(model), model.materials[0].name]).toEqual([QUAD_CORNERS, 'Grün']);
    }),
    { ...SEEDED, numRuns: 30 },
  );
});

test('scales normalised integers, and leaves other integers as they are', async () => {
  const model = await built((file) =>
    showPrimitive(file, {
      attributes: {
        POSITION: file.accessor(Int16Array.of(0, 0, 0, -300, 0, 0, 0, 7, 0), 'VEC3'),
        NORMAL: file.accessor(Int8Array.of(-128, 0, 0, 0, 127, 0, 0, 0, -127), 'VEC3', { normalized: true }),
        TEXCOORD_0: file.accessor(Uint16Array.of(0, 0, 65_535, 0, 0, 13_107), 'VEC2', { normalized: true }),
        COLOR_0: file.accessor(Uint8Array.of(255, 0, 0, 0, 51, 0, 0, 0, 255), 'VEC3'),
      },
    }),
  );
  expect(cornersOf(model)).toEqual([0, 0, 0, -300, 0, 0, 0, 7, 0]);
  expect(perCorner(model.parts[0], 'normals')).toEqual([-1, 0, 0, 0, 1, 0, 0, 0, -1]);
  expect(perCorner(model.parts[0], 'uv0')).toEqual(near([0, 0, 1, 0, 0, 0.2]));
  expect(perCorner(model.parts[0], 'colors')).toEqual(near([1, 0, 0, 1, 0, 0.2, 0, 1, 0, 0, 1, 1]));
});

test('cuts strips and fans into triangles wound alike, and warns of points and lines', async () => {
  const model = await built((file) => {
    const POSITION = file.accessor([...QUAD.positions, 2, 2, 0], 'VEC3');
    for (const mode of [0, 1, 5, 6]) showPrimitive(file, { attributes: { POSITION }, mode });
  });
  expect(model.parts.map((part) => Array.from(part.mesh.indices))).toEqual([
    [0, 1, 2, 1, 3, 2, 2, 3, 4],
    [1, 2, 0, 2, 3, 0, 3, 4, 0],
  ]);
  expect(model.warnings).toEqual([expect.stringContaining('Points and lines')]);
});

test('stores a mesh once for all its nodes, instances and materials', async () => {
  const model = await built((file) => {
    const mesh = file.quad();
    const attributes = {
      TRANSLATION: file.accessor([0, 0, 1, 0, 0, 2, 0, 0, 3], 'VEC3'),
      SCALE: file.accessor([1, 1, 1, -1, 1, 1, 1, 4, 1], 'VEC3'),
    };
    file.add('nodes', { mesh });
    file.add('nodes', { mesh, scale: [2, 2, 2], extensions: { EXT_mesh_gpu_instancing: { attributes } } });
    showPrimitive(file, { ...file.json.meshes[0].primitives[0], material: file.add('materials', {}) });
  });
  expect(describeModel(model)).toMatchObject({
    meshes: 1,
    instances: 5,
    triangles: 10,
    bounds: { min: [-2, 0, 0], max: [2, 8, 6] },
  });
});

test('shows the default scene, less its hidden nodes; and the first scene if none is named', async () => {
  const scenes = (scene?: number) =>
    built((file) => {
      const mesh = file.quad();
      const hidden = { children: [3], extensions: { KHR_node_visibility: { visible: false } } };
      file.json.nodes = [{ mesh, name: 'first' }, { mesh, name: 'second' }, hidden, { mesh, name: 'hidden' }];
      Object.assign(file.json, { scene, scenes: [{ nodes: [0] }, { nodes: [1, 2] }] });
    });
  expect((await scenes(1)).parts).toMatchObject([{ name: 'second', placements: { length: 1 } }]);
  expect((await scenes()).parts).toMatchObject([{ name: 'first' }]);
});

test("applies a node's morph weights before its mesh's", async () => {
  const model = await built((file) => {
    const mesh = file.quad({ targets: [{ POSITION: file.accessor([0, 0, 4, 0, 0, 4, 0, 0, 4, 0, 0, 4], 'VEC3') }] });
    file.json.meshes[0].weights = [0.5];
    file.json.nodes = [{ mesh }, { mesh, weights: [0.25] }];
  });
  expect(model.parts.map((part) => part.mesh.positions[2])).toEqual([2, 1]);
});

test("poses a skin by its joints, and ignores the skinned node's own transform", async () => {
  const model = await built((file) => {
    const JOINTS_0 = file.accessor(
      Uint8Array.from({ length: 16 }, (_, i) => Number(i % 4 === 1)),
      'VEC4',
    );
    const WEIGHTS_0 = file.accessor([1, 0, 0, 0, 1, 0, 0, 0, 0.5, 0.5, 0, 0, 0, 1, 0, 0], 'VEC4');
    const moved = (y: number): number[] => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, y, 0, 1];
    file.add('skins', { joints: [1, 2], inverseBindMatrices: file.accessor([...moved(0), ...moved(-1)], 'MAT4') });
    file.json.nodes = [
      { mesh: file.quad({}, { JOINTS_0, WEIGHTS_0 }), skin: 0, translation: [50, 0, 0] },
      { children: [2], translation: [0, 0, 1] },
      { translation: [0, 3, 0] },
    ];
  });
  expect(cornersOf(model)).toEqual([0, 0, 1, 1, 0, 1, 1, 2, 1, 0, 0, 1, 1, 2, 1, 0, 3, 1]);
});

test('reads lights and cameras with their places', async () => {
  const { lights, cameras } = await built((file) => {
    file.json.extensions = {
      KHR_lights_punctual: {
        lights: [{ type: 'spot', intensity: 7, color: [1, 0.5, 0], spot: { innerConeAngle: Math.PI / 6 } }],
      },
    };
    file.json.cameras = [
      { type: 'perspective', perspective: { yfov: 0.7, aspectRatio: 2, znear: 3 } },
      { type: 'orthographic', orthographic: { xmag: 9, ymag: 2 } },
    ];
    file
      .show(undefined, { camera: 0, translation: [1, 2, 3], extensions: { KHR_lights_punctual: { light: 0 } } })
      .add('nodes', { camera: 1 });
  });
  const placement = { translation: { x: 1, y: 2, z: 3 } };
  expect(lights).toMatchObject([
    {
      placement,
      light: { type: 'spot', intensity: 7, color: { y: 0.5 }, innerAngle: expect.closeTo(30), outerAngle: 45 },
    },
  ]);
  expect(cameras).toMatchObject([
    { placement, projection: 'perspective', yfov: 0.7, aspect: 2, near: 3 },
    { projection: 'orthographic', height: 4, aspect: 4.5 },
  ]);
});

describe.each(['draco', 'meshopt'] as const)('%s', (method) => {
  function compressed(): Promise<Uint8Array> {
    const file = new GltfBuilder();
    const COLOR_0 = file.accessor(
      Uint8Array.from({ length: 16 }, (_, i) => (i % 4 === 3 ? 255 : 51)),
      'VEC4',
      { normalized: true },
    );
    file.add('scenes', { nodes: [file.add('nodes', { mesh: file.quad({}, { COLOR_0 }) })] });
    return compressedGlb(file.glb(), method);
  }

  test('opens twice in a row, with its attributes', async () => {
    for (const glb of [await compressed(), await compressed()]) {
      const model = await open({ 'm.glb': glb });
      expect(describeModel(model)).toMatchObject({
        triangles: 2,
        bounds: { min: near([0, 0, 0]), max: near([1, 1, 0]) },
        warnings: [],
      });
      const corners = cornersOf(model);
      expect(perCorner(model.parts[0], 'uv0')).toEqual(
        near(
          [0, 1, 2, 3, 4, 5].flatMap((i) => [corners[3 * i], 1 - corners[3 * i + 1]]),
          2,
        ),
      );
      expect(perCorner(model.parts[0], 'colors').slice(0, 4)).toEqual(near([0.2, 0.2, 0.2, 1]));
    }
  });

  test('is refused when damaged', async () => {
    const glb = await compressed();
    await expectRefusal(
      open({ 'm.glb': glb.fill(0xff, Buffer.from(glb).indexOf('BIN\0') + 4) }),
      /(Draco|meshopt) data is damaged/,
    );
  });
});

test('reads KHR_meshopt_compression as it does the EXT', async () => {
  const file = new GltfBuilder().show();
  file.add('scenes', { nodes: [0] });
  const renamed = Buffer.from(await compressedGlb(file.glb(), 'meshopt'))
    .toString('latin1')
    .replaceAll('EXT_meshopt', 'KHR_meshopt');
  expect(describeModel(await open({ 'm.glb': Buffer.from(renamed, 'latin1') }))).toMatchObject({
    triangles: 2,
    warnings: [],
  });
});

test('warns of an unknown optional extension by name', async () => {
  const model = await built((file) => (file.show().json.extensionsUsed = ['KHR_materials_ior', 'ACME_fur']));
  expect(model.warnings).toEqual([expect.stringContaining('ACME_fur')]);
});

test('a NaN vertex costs a warning, and leaves the bounds whole', async () => {
  const model = await built((file) =>
    showPrimitive(file.show(), { attributes: { POSITION: file.accessor([0, 0, 0, NaN, 0, 0, 1, 1, 0], 'VEC3') } }),
  );
  expect(describeModel(model)).toMatchObject({
    bounds: { min: [0, 0, 0], max: [1, 1, 0] },
    warnings: [expect.stringContaining('NaN')],
  });
});

test.each<[string, (file: GltfBuilder) => unknown]>([
  ['requires the glTF extension "ACME_fur"', (file) => (file.json.extensionsRequired = ['ACME_fur'])],
  ['version 1.0', (file) => (file.json.asset = { version: '1.0' })],
  ['uses vertex 3, but there are only 3', (file) => (file.json.accessors[0].count = 3)],
  ['accessor 0 has 4000000000 elements', (file) => (file.json.accessors[0].count = 4e9)],
  [
    'too large: 4,000,000,000 vertices',
    (file) => Object.assign(file.json.accessors[0], { count: 4e9, bufferView: undefined }),
  ],
  ['TEXCOORD_0 has 2 values for 4 vertices', (file) => (file.json.accessors[1].count = 2)],
  ['accessors[1].count is missing or is not of type number', (file) => (file.json.accessors[1].count = '4')],
  ['buffer view 0 ends at byte 9000', (file) => (file.json.bufferViews[0].byteLength = 9000)],
  ['refers to mesh 5', (file) => (file.json.nodes[0].mesh = 5)],
  ['refers to material 2', (file) => (file.json.meshes[0].primitives[0].material = 2)],
  ['cycle', (file) => (file.json.nodes = [{ mesh: 0, children: [1] }, { children: [0] }])],
  ['no triangles', (file) => (file.json.nodes = [{}])],
])('refuses with "%s"', (cause, spoil) =>
  expectRefusal(
    built((file) => spoil(file.show())),
    cause,
  ),
);

test('reads JSON with comments, trailing commas and Infinity, and leaves its strings alone', async () => {
  const text = new GltfBuilder()
    .show({ name: '// NaN,}', extensions: { KHR_materials_volume: { attenuationDistance: 7 } } })
    .gltf();
  const model = await open({ 'm.gltf': `// edited\n${text.replace('": 7', '": Infinity, /* clear */')}` });
  expect(model.materials).toMatchObject([{ name: '// NaN,}', attenuationDistance: 0 }]);
});

test.each(['0,5', 'zero'])('names the line of %s in the JSON', (value) =>
  expectRefusal(
    open({ 'm.gltf': `{\n"asset": {"version": "2.0"},\n"scene": ${value},\n"scenes": [{ "nodes": [] }]\n}` }),
    'm.gltf: line 3',
  ),
);

test('each instance may have a colour of its own', async () => {
  const file = new GltfBuilder();
  const attributes = { POSITION: file.accessor([0, 0, 0, 1, 0, 0, 0, 1, 0], 'VEC3') };
  const instancing = { attributes: { _COLOR_0: file.accessor([1, 0, 0, 0, 0, 1, 1, 0, 0], 'VEC3') } };
  const mesh = file.add('meshes', { primitives: [{ attributes }] });
  file.add('nodes', { mesh, extensions: { EXT_mesh_gpu_instancing: instancing } });
  const { parts, materials } = await open({ 'a.glb': file.glb() });
  expect(parts.map(({ material, placements }) => [materials[material].baseColor, placements.length])).toEqual([
    [{ x: 1, y: 0, z: 0 }, 2],
    [{ x: 0, y: 0, z: 1 }, 1],
  ]);
  expect(parts[0].mesh).toBe(parts[1].mesh);
});
