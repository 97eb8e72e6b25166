// FBX skins, blend shapes and takes.
import { describe, expect, test } from 'vitest';
import { FbxBuilder, letters, TICKS, TRIANGLE, type Entry, type Properties } from '../../support/formats/fbx.ts';
import { near, open } from './opening.ts';
import { cornerOf, posed } from './posing.ts';

const [CONSTANT, NEXT, CUBIC, AUTO, USER, CLAMPED, WEIGHTED] = [0x2, 0x100, 0x8, 0x2100, 0x400, 0x4000, 0x300_0000];
const shape = (x: number, y: number): Entry[] => [
  ['Indexes', [[1]]],
  ['Vertices', [[x, y, 0]]],
];
const read = (file: FbxBuilder): ReturnType<typeof open> => open({ 'm.fbx': file.binary() });

function animated(properties: Properties = {}, start = 0, end = 2) {
  const file = new FbxBuilder();
  return { file, ...file.mesh('m', properties), ...file.take('Walk', start, end) };
}

describe('deformers', () => {
  test('a skin follows its joints at rest and in a take, and a point with no weight follows the mesh', async () => {
    const { file, geometry, layer } = animated({ 'Lcl Translation': [0, 0, 7], GeometricScaling: [2, 2, 2] });
    const joint = file.model('joint', { 'Lcl Translation': [1, 0, 0], 'Lcl Rotation': [0, 0, 90] });
    const bind = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -1, 0, 0, 1];
    const cluster = file.add(
      'Deformer',
      '',
      'Cluster',
      {},
      ['Indexes', [[1]]],
      ['Weights', [[0.5]]],
      ['Transform', [bind]],
    );
    file.connect(joint, file.connect(cluster, file.connect(file.add('Deformer', '', 'Skin'), geometry)));
    file.animate(layer, joint, 'Lcl Rotation', 'Z', [0, 0, 2, 180]);
    const model = await read(file);
    expect([cornerOf(model, 1), cornerOf(model, 2), cornerOf(posed(model, 2), 1)]).toEqual([
      near([1, 1, 0]),
      near([0, 2, 7]),
      near([0, 0, 0]),
    ]);
  });

  test('a blend shape passes through its in-between shapes', async () => {
    const { file, geometry, layer } = animated();
    const channel = file.add('Deformer', 'smile', 'BlendShapeChannel', { DeformPercent: 10 }, [
      'FullWeights',
      [[20, 100]],
    ]);
    file.connect(channel, file.connect(file.add('Deformer', '', 'BlendShape'), geometry));
    for (const each of [shape(0, 4), shape(8, 0)])
      file.connect(file.add('Geometry', '', 'Shape', {}, ...each), channel);
    file.animate(layer, channel, 'DeformPercent', 'DeformPercent', [0, 0, 2, 100]);
    const model = await read(file);
    expect([model, posed(model, 1.2), posed(model, 2)].map((pose) => cornerOf(pose, 1))).toEqual([
      near([1, 2, 0]),
      near([5, 2, 0], 2),
      near([9, 0, 0]),
    ]);
  });

  test('version 6 keeps shapes within the model', async () => {
    const file = new FbxBuilder(6100);
    file.mesh('m', { smile: 50 }, [...TRIANGLE, ['Shape', ['smile'], ...shape(0, 4)]]);
    const model = await read(file);
    expect([cornerOf(model, 1), model.motion]).toEqual([[1, 2, 0], undefined]);
  });
});

describe('takes', () => {
  test('each is a clip that counts from its own start', async () => {
    const { file, model, layer } = animated({}, 1, 3);
    file.animate(layer, model, 'Lcl Translation', 'Y', [0, 0, 4, 8]);
    file.take('Empty', 0, 1);
    const opened = await read(file);
    expect(opened.motion?.clips).toMatchObject([{ name: 'Walk', duration: 2 }]);
    expect([cornerOf(opened, 0), cornerOf(posed(opened, 0.5), 0)]).toEqual([[0, 0, 0], near([0, 3, 0])]);
  });

  /** Both weights are 0.9999, in the bits of the third float. */
  const LONG_HANDLES = new Float32Array(Uint32Array.of(0, 0, 9998 * 65_537, 0).buffer);
  test.each<[string, number, Float32Array<ArrayBuffer> | undefined, number]>([
    ['constant', CONSTANT, undefined, 0],
    ['constant, taking the next value', CONSTANT | NEXT, undefined, 8],
    ['cubic with its own slopes', CUBIC | USER, Float32Array.of(8, 0, 0, 0), 3.5],
    ['cubic with automatic slopes', CUBIC | AUTO, undefined, 2],
    ['cubic with clamped automatic slopes', CUBIC | AUTO | CLAMPED, undefined, 1.25],
    ['cubic with weights', CUBIC | USER | WEIGHTED, LONG_HANDLES, 0.238],
  ])('a key that is %s', async (_, flags, data, x) => {
    const { file, model, layer } = animated();
    file.animate(layer, model, 'Lcl Translation', 'X', [0, 0, 2, 8], flags, data);
    for (const content of [file.binary(), file.text()])
      expect(cornerOf(posed(await open({ 'm.fbx': content }), 0.5), 0)[0]).toBeCloseTo(x, 1);
  });

  test('two whole turns about a pivot between two keys are played', async () => {
    const { file, model, layer } = animated({ RotationPivot: [2, 0, 0] });
    file.animate(layer, model, 'Lcl Rotation', 'Z', [0, 0, 2, 720]);
    const opened = await read(file);
    for (const time of [0.1, 0.25, 1.37]) {
      expect(cornerOf(posed(opened, time), 1)).toEqual(
        near([2 - Math.cos(2 * Math.PI * time), -Math.sin(2 * Math.PI * time), 0], 2),
      );
    }
  });

  test("a joint that ignores its parent's scale does so while that changes, even through nought", async () => {
    const file = new FbxBuilder();
    const parent = file.model('parent');
    file.mesh('child', { InheritType: 2, 'Lcl Translation': [1, 0, 0], 'Lcl Rotation': [0, 0, 45] }, TRIANGLE, parent);
    file.animate(file.take('Grow', 0, 2).layer, parent, 'Lcl Scaling', 'X', [0, 0, 1, 1, 2, 5]);
    expect(cornerOf(posed(await read(file), 1.5), 1)).toEqual(near([3 + Math.SQRT1_2, Math.SQRT1_2, 0], 2));
  });

  test('a layer adds to those below it, by its weight', async () => {
    const { file, model, stack, layer } = animated();
    file.animate(layer, model, 'Lcl Translation', 'X', [0, 0, 2, 2]);
    file.animate(
      file.connect(file.add('AnimationLayer', 'more', '', { Weight: 50 }), stack),
      model,
      'Lcl Translation',
      'X',
      [0, 10],
    );
    expect(cornerOf(posed(await read(file), 1), 0)).toEqual(near([6, 0, 0]));
  });

  test('visibility, a zoom and a dimming light are played', async () => {
    const { file, model, layer } = animated();
    file.animate(layer, model, 'Visibility', 'Visibility', [0, 1, 1, 0], CONSTANT);
    const camera = file.connect(file.add('NodeAttribute', '', 'Camera', { FieldOfView: 30 }), file.model('camera'));
    file.animate(layer, camera, 'FieldOfView', 'FieldOfView', [0, 30, 2, 90]);
    const sun = file.connect(file.add('NodeAttribute', '', 'Light', { LightType: 1 }), file.model('sun'));
    file.animate(layer, sun, 'Intensity', 'Intensity', [0, 100, 2, 0]);
    const opened = await read(file);
    expect(posed(opened, 1).lights[0].light.intensity).toBeCloseTo(Math.PI / 2);
    expect([0.9, 1].map((time) => posed(opened, time).parts[0].placements.length)).toEqual([1, 0]);
    expect(posed(opened, 1).cameras[0]).toMatchObject({ yfov: expect.closeTo(Math.PI / 3) });
  });

  test("version 6's channels are played, and damaged ones cost only their take", async () => {
    const file = new FbxBuilder(6100);
    const { model } = file.mesh('m');
    const take = (name: string, ...keys: Entry[1]): Entry => [
      'Take',
      [name],
      ['LocalTime', [0, 3 * TICKS]],
      [
        'Model',
        [model],
        [
          'Channel',
          ['Transform'],
          ['Channel', ['T'], ['Channel', ['X'], ['Key', keys]], ['Channel', ['Z'], ['Default', [5]]]],
        ],
      ],
    ];
    const keys = [
      0,
      0,
      ...letters('Us'),
      0,
      0,
      ...letters('n'),
      TICKS,
      8,
      ...letters('Cs'),
      2 * TICKS,
      2,
      ...letters('L'),
      3 * TICKS,
      4,
      ...letters('L'),
    ];
    file.sections.push(['Takes', [], take('Walk', ...keys), take('Broken', 0, 0, ...letters('x'))]);
    for (const content of [file.binary(), file.text()]) {
      const opened = await open({ 'm.fbx': content });
      expect([0.25, 1.9, 2.5].map((time) => cornerOf(posed(opened, time), 0))).toEqual(
        [1.25, 8, 3].map((x) => near([x, 0, 5], 2)),
      );
      expect(opened.warnings).toEqual([expect.stringContaining('unknown interpolation "x"')]);
    }
  });
});
