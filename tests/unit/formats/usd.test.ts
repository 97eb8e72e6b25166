// USD's two forms, its composition and its geometry.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError, openInput, readModel } from '../../../src/formats/index.ts';
import { modelBounds } from '../../../src/scene/meshes/model-bounds.ts';
import type { Model } from '../../../src/scene/model.ts';
import { COLORS, pngOf } from '../../support/formats/images.ts';
import { zipOf } from '../../support/formats/models.ts';
import { material, mesh, ops, shader, usda } from '../../support/formats/usd.ts';
import { cornersOf, expectRefusal, near, open, perCorner, SEEDED, setOf } from './opening.ts';
import { cornerOf, posed } from './posing.ts';

const fixture = (name: string): Uint8Array =>
  new Uint8Array(readFileSync(new URL(`../../fixtures/usd/${name}`, import.meta.url)));
const opened = (body: string, metadata?: string): ReturnType<typeof open> =>
  open({ 'scene.usda': usda(body, metadata) });
const boxOf = (model: Pick<Model, 'parts'>): number[] =>
  Object.values(modelBounds(model)).flatMap(({ x, y, z }) => [x, y, z]);
const namesOf = ({ parts }: Model): string[] => parts.map(({ name }) => name);

describe('the two forms', () => {
  test('a scene in three text layers is what USD itself composed of them and saved as binary', async () => {
    const texture = { 'colors.png': pngOf(COLORS) };
    const text = await open({
      ...texture,
      ...Object.fromEntries(['extra.usda', 'scene.usda', 'under.usda'].map((name) => [name, fixture(name)])),
    });
    const binary = await open({ ...texture, 'flattened.usdc': fixture('flattened.usdc') });
    expect(namesOf(text)).toEqual(['Moving', 'Late', 'Zebra', 'Knob', 'Ball', 'Cone', 'Cube']);
    expect(text.materials).toEqual(binary.materials);
    for (const time of [0, 0.3, 0.9, 1.4, 2]) {
      const [ours, theirs] = [text, binary].map((model) => cornersOf(posed(model, time)));
      expect(ours.length).toBe(theirs.length);
      expect(ours.reduce((most, value, i) => Math.max(most, Math.abs(value - theirs[i])), 0)).toBeLessThan(1e-3);
    }
  });

  test('text may hold comments, dictionaries, odd strings and any line end', async () => {
    const text = usda(`/* def Cube "No" {} */ # def Cube "No" {}
      def Xform "Größe" ("it's \\"a\\" (doc)"; customData = { dictionary a = { string b = "}" }; asset c = @@@a@b@@@ }) {
        reorder nameChildren = ["Square"]
        custom uniform string note = '''two
        lines'''
        float[] odd = [inf, -inf, nan, 1e-3, .5]
        bool[] flags = [true, false]
        asset[] none = []
        rel unset
        ${mesh('Square', 'float3[] extent = [(0, 0, 0), # the low corner\n (1, 1, 0)]')}
      }`);
    for (const end of ['\r\n', '\r'])
      expect(boxOf(await open({ scene: `\ufeff${text.replaceAll('\n', end)}` }))).toEqual([0, 0, 0, 1, 1, 0]);
  });

  test('a bad file is refused with its cause', async () => {
    await expectRefusal(open({ 'a.usda': usda(mesh('A')).slice(0, -30) }), /line \d+: the file is cut short/);
    await expectRefusal(opened('def Mesh "A" {\n int a = = 1 }'), 'line 6: expected a value, but found "="');
    await expectRefusal(open({ 'a.usd': 'hello' }), 'not a USD file');
    await expectRefusal(open({ 'a.usdc': fixture('flattened.usdc').slice(0, 3000) }), 'cut short');
    await expectRefusal(open({ 'a.usdz': zipOf({ 'a.png': pngOf(COLORS) }) }), 'holds no USD file');
    await expectRefusal(opened(mesh('A', 'uniform token purpose = "proxy"')), /no triangles.*Proxies/);
    await expectRefusal(opened('def "A" {'.repeat(300)), 'nested more than');
    await expectRefusal(
      opened(mesh('A').replace('[0, 1, 2, 3]', '[0, 1, 2, 9]')),
      'a face uses point 9, but there are only 4',
    );
  });

  test('damage anywhere in a binary file gives a model or a message', async () => {
    const whole = fixture('flattened.usdc');
    await fc.assert(
      fc.asyncProperty(fc.nat(whole.length - 1), fc.nat(255), async (at, byte) => {
        await open({ 'a.usdc': whole.with(at, byte) }).catch((error: unknown) =>
          expect(error).toBeInstanceOf(InputError),
        );
      }),
      SEEDED,
    );
  });

  test('a package has its own layers and images, and can be referred to', async () => {
    const look = material(
      'M',
      'color3f inputs:diffuseColor.connect = </M/T.outputs:rgb>',
      shader('T', 'UsdUVTexture', 'asset inputs:file = @../0/colors.png@'),
    );
    const inner = usda(`def "A" {${mesh('Square', 'rel material:binding = </M>')}}\n${look}`);
    const usdz = zipOf(
      {
        'root.usda': usda('', 'subLayers = [@parts/inner.usda@]; defaultPrim = "A"'),
        'parts/inner.usda': inner,
        '0/colors.png': pngOf(COLORS),
      },
      0,
    );
    expect(await open({ 'a.usdz': usdz })).toMatchObject({
      usedFiles: ['a.usdz'],
      materials: [{ textures: { baseColor: { image: { width: 32 } } } }],
    });
    const scene = usda(
      'def "One" (references = @a.usdz@) {}\ndef "Two" (references = @a.usdz[parts/inner.usda]@</A>) {}',
    );
    expect(cornersOf(await readModel(setOf({ 'a.usdz': usdz, 's.usda': scene }), 's.usda'))).toHaveLength(36);
  });
});

describe('composition', () => {
  const sized = (name: string, size: number): string => `class "${name}" { double size = ${size} }\n`;
  const sizeOf = async (body: string): Promise<number> => 2 * boxOf(await opened(body))[3];

  test('opinions rank: local, inherits, variants, references, payloads, specializes', async () => {
    const arcs = [
      'inherits = </I>',
      'variants = { string v = "a" }',
      'references = </R>',
      'payload = </P>',
      'specializes = </S>',
    ];
    const classes = sized('I', 1) + sized('R', 3) + sized('P', 4) + sized('S', 5);
    const cube = (own: string, from: number): string =>
      `${classes} def Cube "C" (${arcs.slice(from).toReversed().join('\n')}) { ${own}\n variantSet "v" = { "a" { double size = 2 } } }`;
    expect(await sizeOf(cube('double size = 9', 0))).toBe(9);
    for (const from of arcs.keys()) expect(await sizeOf(cube('', from))).toBe(from + 1);
  });

  test('a stronger layer edits the list of references, and switches prims off', async () => {
    const under = usda(
      `${sized('A', 1)}${sized('B', 2)} def Cube "C" (prepend references = [</A>, </B>]) {}\n def Sphere "S" {}`,
    );
    const model = await open({
      'top.usda': usda(
        'over "C" (delete references = </A>) {}\n over "S" (active = false) {}',
        'metersPerUnit = 1; subLayers = [@under.usda@]',
      ),
      'under.usda': under,
    });
    expect([namesOf(model), boxOf(model)[3]]).toEqual([['C'], 1]);
  });

  test("a reference to a nested prim brings what its ancestors' arcs say of it", async () => {
    expect(
      await sizeOf(
        'class "Kit" { def Cube "Part" { double size = 6 } }\n class "Shelf" (references = </Kit>) {}\n def "Use" (references = </Shelf/Part>) {}',
      ),
    ).toBe(6);
  });

  test('a class within an asset can be changed where the asset is used', async () => {
    const asset = 'class "Kit" { class "Base" { double size = 1 }\n def Cube "Part" (inherits = </Kit/Base>) {} }';
    expect(await sizeOf(`${asset}\n def "Use" (references = </Kit>) { over "Base" { double size = 8 } }`)).toBe(8);
  });

  test('instances, and plain copies of an asset, share one mesh and one material', async () => {
    const asset = usda(
      `def "A" { ${mesh('Square', 'rel material:binding = <../Paint>')}\n def "Paint" (references = </M>) {} }\n${material('M', '')}`,
      'defaultPrim = "A"',
    );
    const copies = [true, true, false].map(
      (shares, i) =>
        `def "C${i}" (instanceable = ${shares}; references = @./kit/a.usd@) { ${ops(`double3 translate = (${2 * i}, 0, 0)`)} }`,
    );
    const model = await open({ 'scene.usda': usda(copies.join('\n')), 'kit/a.usd': asset });
    expect(model).toMatchObject({ parts: [{ placements: { length: 3 } }], materials: [{ name: 'Paint' }] });
    expect(boxOf(model)[3]).toBe(5);
  });

  test('of a folder of layers, the one that gathers the others is opened', async () => {
    const files = {
      'big.usda': usda(mesh('A') + ' '.repeat(999)),
      'other.usda': usda(mesh('B')),
      'shots/one/scene.usda': usda('', 'subLayers = [@../../big.usda@]'),
    };
    expect(await openInput(setOf(files))).toMatchObject({ entry: 'shots/one/scene.usda', otherModels: ['other.usda'] });
  });

  test('missing layers are asked for by name, and only USD files are opened', async () => {
    const references = 'def "A" (references = [@parts/wheel.usdc@, @notes.txt@]) {}';
    await expect(opened(references)).rejects.toMatchObject({ missingFiles: ['wheel.usdc'] });
    const model = await readModel(
      setOf({ 'a.usda': usda(references + mesh('B')), 'notes.txt': usda(mesh('C')) }),
      'a.usda',
    );
    expect(model).toMatchObject({
      missingFiles: ['wheel.usdc'],
      usedFiles: ['a.usda'],
      warnings: [expect.stringContaining('wheel.usdc'), expect.stringContaining('notes.txt')],
    });
  });

  test('cycles end with a warning, and arcs that multiply are refused', async () => {
    const model = await open({
      'a.usda': usda(
        `def "A" { ${mesh('M')}\n def "Inner" (references = [@b.usda@</B>, </A>]) {} }`,
        'subLayers = [@a.usda@]',
      ),
      'b.usda': usda('def "B" { def "Back" (references = @a.usda@</A>) {} }'),
    });
    expect(model.parts[0].placements).toHaveLength(1);
    expect(model.warnings).toEqual([
      expect.stringContaining('sublayer of itself'),
      expect.stringContaining('leads back to itself'),
    ]);
    const doubling = Array.from(
      { length: 40 },
      (_, i) => `def "P${i}" (references = </P${i + 1}>; payload = </P${i + 1}>) {}`,
    );
    await expectRefusal(opened(doubling.join('\n')), 'too many references');
  });
});

describe('geometry', () => {
  test('the unit is the centimetre unless stated, and Z up is turned', async () => {
    expect(boxOf(await opened(mesh('A'), 'upAxis = "Z"'))).toEqual(near([0, 0, -0.01, 0.01, 0, 0]));
  });

  test.each([
    [ops('double3 translate = (0, 0, 5)', 'float rotateZ = 90', 'float3 scale = (2, 1, 1)'), [0, 2, 15]],
    [ops('float3 rotateXYZ = (90, 0, 90)'), [0, 1, 10]],
    [ops('float3 rotateZYX = (90, 0, 90)'), [0, 0, 11]],
    [ops('quatf orient = (0.70710678, 0, 0.70710678, 0)'), [0, 0, 9]],
    [ops('matrix4d transform = ((0, 1, 0, 0), (-1, 0, 0, 0), (0, 0, 1, 0), (3, 0, 0, 1))'), [3, 1, 10]],
    [
      ops('float3 translate:pivot = (2, 0, 0)', 'float rotateZ = 180').replace(
        '"]',
        '", "!invert!xformOp:translate:pivot"]',
      ),
      [3, 0, 10],
    ],
    [ops('double translateY = 4').replace('["', '["!resetXformStack!", "'), [1, 4, 0]],
  ])('transform %#', async (operations, corner) => {
    expect(
      cornerOf(await opened(`def Xform "X" { ${ops('double3 translate = (0, 0, 10)')} ${mesh('A', operations)} }`), 1),
    ).toEqual(near(corner));
  });

  test.each([
    ['Cube', 'double size = 3', [1.5, 1.5, 1.5], 27],
    ['Sphere', 'double radius = 2', [2, 2, 2], (32 * Math.PI) / 3],
    ['Cylinder', 'double height = 6\n uniform token axis = "X"', [3, 1, 1], 6 * Math.PI],
    ['Cone', 'double height = 3\n uniform token axis = "Y"', [1, 1.5, 1], Math.PI],
    ['Capsule', '', [0.5, 0.5, 1], (5 * Math.PI) / 12],
    ['Plane', 'double width = 4\n uniform token axis = "Y"', [2, 0, 1], 0],
  ])('a %s has its size, and faces out', async (type, attributes, max, volume) => {
    const model = await opened(`def ${type} "S" { ${attributes} }`);
    expect(boxOf(model).slice(3)).toEqual(near(max));
    const p = cornersOf(model);
    let enclosed = 0;
    for (let i = 0; i < p.length; i += 9)
      for (const [a, b, c] of [
        [0, 1, 2],
        [1, 2, 0],
        [2, 0, 1],
      ])
        enclosed += (p[i + a] * (p[i + 3 + b] * p[i + 6 + c] - p[i + 3 + c] * p[i + 6 + b])) / 6;
    expect(Math.abs(enclosed - volume)).toBeLessThanOrEqual(0.01 * volume);
  });

  test('only what a final render shows is drawn, and what cannot be is a warning', async () => {
    const model = await opened(`
      ${['render', 'proxy', 'guide'].map((purpose) => `def Scope "${purpose}" { uniform token purpose = "${purpose}"\n ${mesh(purpose)} }`).join('\n')}
      def "Hidden" { token visibility = "invisible"\n ${mesh('Hidden')} }
      over "Undefined" { ${mesh('Undefined')} }
      def BasisCurves "Hair" {}`);
    expect(namesOf(model)).toEqual(['render']);
    expect(model.warnings).toEqual([expect.stringContaining('curves')]);
  });

  test('a left-handed face is turned round with its indexed UVs', async () => {
    const look = material(
      'M',
      'color3f inputs:diffuseColor.connect = </M/T.outputs:rgb>',
      shader('T', 'UsdUVTexture', 'asset inputs:file = @c.png@'),
    );
    const attributes = `uniform token orientation = "leftHanded"\n rel material:binding = </M>
      texCoord2f[] primvars:st = [(0.5, 0), (1, 0), (1, 0.75)] (interpolation = "faceVarying")\n int[] primvars:st:indices = [2, 1, 0]`;
    const model = await open({
      'a.usda': usda(look + mesh('A', attributes, [0, 0, 0, 1, 0, 0, 0, 1, 0])),
      'c.png': pngOf(COLORS),
    });
    expect(cornersOf(model)).toEqual([0, 0, 0, 0, 1, 0, 1, 0, 0]);
    expect(perCorner(model.parts[0], 'uv0')).toEqual([1, 0.25, 0.5, 1, 1, 1]);
  });

  const bent = (more: string): string => `def Mesh "Bent" {
    point3f[] points = [(0, 0, 0), (0, 1, 0), (-4, 0, -1), (4, 0, -1), (0, -9, 0)]
    int[] faceVertexCounts = [3, 3, 3]\n int[] faceVertexIndices = [0, 1, 2, 1, 0, 3, 4, 2, 3]\n int[] holeIndices = [2]\n ${more} }`;

  test('a subdivision surface is smooth, a polygon mesh flat, and holes are open', async () => {
    const [smooth, flat] = [await opened(bent('')), await opened(bent('uniform token subdivisionScheme = "none"'))];
    expect(perCorner(smooth.parts[0], 'normals').slice(0, 3)).toEqual(near([0, 0, 1]));
    expect(flat.parts[0].mesh).toMatchObject({ normals: undefined, indices: { length: 6 } });
  });

  test('display colours vary by face, and subsets take their faces', async () => {
    const { parts, materials } = await opened(
      material('M', '') +
        bent(`
      color3f[] primvars:displayColor = [(1, 0, 0), (0, 0.5, 0), (0, 0, 1)] (interpolation = "uniform")
      def GeomSubset "Left" { int[] indices = [0]\n rel material:binding = </M> }`),
    );
    expect(parts.map((part) => [materials[part.material].name, part.mesh.indices.length])).toEqual([
      ['M', 3],
      ['Vertex colours', 3],
    ]);
    expect(perCorner(parts[1], 'colors').slice(0, 4)).toEqual([0, 0.5, 0, 1]);
  });

  test('a point instancer scales, turns and moves its prototypes, and may hold another', async () => {
    const model = await opened(`def PointInstancer "Outer" {
      rel prototypes = </Outer/Inner>\n int[] protoIndices = [0, 0, 0]\n int64[] invisibleIds = [2]
      point3f[] positions = [(0, 0, 0), (10, 0, 0), (99, 0, 0)]
      def PointInstancer "Inner" {
        rel prototypes = [</Outer/Inner/Unused>, </Outer/Inner/Square>]\n int[] protoIndices = [1]
        point3f[] positions = [(0, 0, 3)]\n quath[] orientations = [(0.707, 0, 0, 0.707)]\n float3[] scales = [(2, 1, 1)]
        def Cube "Unused" {}\n ${mesh('Square', ops('double3 translate = (1, 0, 0)'))}
      } }`);
    expect(model.parts).toMatchObject([{ name: 'Square', placements: { length: 2 } }]);
    expect(boxOf(model)).toEqual(near([-1, 2, 3, 10, 4, 3]));
  });
});
