// FBX: its encodings, transforms, geometry, cameras and lights, and what damaged files are told.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/formats/index.ts';
import { degrees } from '../../../src/math/scalar.ts';
import { cross, normalize, sub, vec3 } from '../../../src/math/vector.ts';
import type { Model } from '../../../src/scene/model.ts';
import {
  FbxBuilder,
  layer,
  polygons,
  TRIANGLE,
  TRIANGLE_UVS,
  type Entry,
  type Properties,
} from '../../support/formats/fbx.ts';
import { cornersOf, expectRefusal, near, open, perCorner, SEEDED, triangleCorners } from './opening.ts';
import { cornerOf } from './posing.ts';

function opened(build: (file: FbxBuilder) => unknown, version?: number): ReturnType<typeof open> {
  const file = new FbxBuilder(version);
  build(file);
  return open({ 'm.fbx': file.binary() });
}
const withMesh = (geometry: Entry[]): ReturnType<typeof open> => opened((file) => file.mesh('m', {}, geometry));
const SQUARE = polygons([0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0], [0, 1, 2], [0, 2, 3]);

describe('encodings', () => {
  test.each([6100, 7100, 7400, 7500, 7700])(
    'version %i gives back any triangles, as binary and as text, under any name',
    (version) =>
      fc.assert(
        fc.asyncProperty(triangleCorners, async (corners) => {
          const file = new FbxBuilder(version);
          file.mesh(
            'Tür "1"; {a}',
            {},
            polygons(corners, ...Array.from({ length: corners.length / 9 }, (_, i) => [3 * i, 3 * i + 1, 3 * i + 2])),
          );
          for (const download of [
            file.binary(),
            file.text(),
            Buffer.from(`\ufeff${file.text().replaceAll('\n', '\r\n')}`, 'utf16le'),
          ]) {
            const model = await open({ download });
            expect([cornersOf(model), model.parts[0].name, model.warnings]).toEqual([corners, 'Tür "1"; {a}', []]);
          }
        }),
        { ...SEEDED, numRuns: 5 },
      ),
  );
});

describe('transforms', () => {
  test.each<[string, Properties, number[]]>([
    ['centimetres, if nothing is said', {}, [0, 0.01, 0]],
    ['inches with Z up', { UnitScaleFactor: 2.54, UpAxis: 2, FrontAxis: 1, FrontAxisSign: -1 }, [0, 0, -0.0254]],
    ['metres with X up', { UnitScaleFactor: 100, UpAxis: 0, CoordAxis: 1, CoordAxisSign: -1 }, [-1, 0, 0]],
  ])('%s become metres with Y up', async (_, settings, corner) => {
    const model = await opened((file) => [(file.settings = settings), file.mesh('m')]);
    expect([cornerOf(model, 2), model.upAxis]).toEqual([near(corner, 6), 'y']);
  });

  test.each<[string, Properties, number[]]>([
    ['a rotation pivot', { 'Lcl Rotation': [0, 0, 90], RotationPivot: [2, 0, 0] }, [2, -1, 0]],
    ['a scaling pivot', { 'Lcl Scaling': [3, 1, 1], ScalingPivot: [2, 0, 0] }, [-1, 0, 0]],
    ['offsets', { 'Lcl Rotation': [0, 0, 90], RotationOffset: [0, 0, 5], ScalingOffset: [2, 0, 0] }, [0, 3, 5]],
    ['the order XYZ', { 'Lcl Rotation': [90, 0, 90] }, [0, 1, 0]],
    ['the order ZYX', { 'Lcl Rotation': [90, 0, 90], RotationOrder: 5, RotationActive: 1 }, [0, 0, 1]],
    ['a pre-rotation', { 'Lcl Rotation': [0, 0, 90], PreRotation: [90, 0, 0], RotationActive: 1 }, [0, 0, 1]],
    ['a post-rotation', { 'Lcl Rotation': [90, 0, 0], PostRotation: [0, 0, 90], RotationActive: 1 }, [0, 0, -1]],
    ['a pre-rotation that is switched off', { PreRotation: [0, 0, 90], RotationActive: 0 }, [1, 0, 0]],
  ])('%s', async (_, properties, corner) =>
    expect(cornerOf(await opened((file) => file.mesh('m', properties)), 1)).toEqual(near(corner)),
  );

  test('a geometric transform moves the mesh and not its children', async () => {
    const model = await opened((file) => {
      const parent = file.mesh('parent', {
        'Lcl Translation': [0, 0, 1],
        GeometricTranslation: [5, 0, 0],
        GeometricScaling: [2, 2, 2],
      });
      file.mesh('child', {}, TRIANGLE, parent.model);
    });
    expect([cornerOf(model, 1), cornerOf(model, 4)]).toEqual([
      [7, 0, 1],
      [1, 0, 1],
    ]);
  });

  test.each([
    [0, [2, 2, 0]],
    [1, [2, 3, 0]],
    [2, [2, 1, 0]],
  ])("inherit type %i takes a parent's scale in its own way", async (InheritType, corner) => {
    const child = { InheritType, 'Lcl Translation': [1, 0, 0], 'Lcl Rotation': [0, 0, 90] };
    const model = await opened((file) =>
      file.mesh('child', child, TRIANGLE, file.model('parent', { 'Lcl Scaling': [2, 3, 1] })),
    );
    expect(cornerOf(model, 1)).toEqual(near(corner));
  });

  test("a property that an object leaves out has its template's value", async () => {
    const model = await opened((file) => {
      file.sections.push([
        'Definitions',
        [],
        ['ObjectType', ['Model'], ['PropertyTemplate', ['FbxNode'], file.properties({ 'Lcl Scaling': [4, 4, 4] })]],
      ]);
      file.mesh('m');
    });
    expect(cornerOf(model, 1)).toEqual([4, 0, 0]);
  });
});

describe('geometry', () => {
  test('instances share their mesh, whatever their materials', async () => {
    const { parts } = await opened((file) => {
      const { geometry } = file.mesh('first');
      const copies = [1, 2].map((x) => file.model(`copy ${x}`, { 'Lcl Translation': [x, 0, 0] }));
      for (const copy of copies) file.connect(geometry, copy);
      file.material(copies[1], 'red');
    });
    expect(parts.map(({ placements }) => placements.map(({ translation }) => translation.x))).toEqual([[0, 1], [2]]);
    expect(parts[0].mesh).toBe(parts[1].mesh);
  });

  test('a concave polygon stays open', async () => {
    const corners = cornersOf(
      await withMesh(polygons([3, 1, 0, 1, 1, 0, 1, 3, 0, 0, 3, 0, 0, 0, 0, 3, 0, 0], [0, 1, 2, 3, 4, 5])),
    );
    const point = (i: number) => vec3(corners[3 * i], corners[3 * i + 1], corners[3 * i + 2]);
    const areas = [0, 3, 6, 9].map((i) => cross(sub(point(i + 1), point(i)), sub(point(i + 2), point(i))).z / 2);
    expect([corners.length, Math.min(...areas) >= 0, areas.reduce((a, b) => a + b)]).toEqual([36, true, 5]);
  });

  test.each<[string, Record<string, number[]>, number[]]>([
    ['ByPolygonVertex', { UV: [0, 0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0] }, [0, 1, 2, 3, 4, 5]],
    ['ByPolygonVertex', { UV: [7, 0, 8, 0], UVIndex: [1, 1, 0, 0, 1, -1] }, [8, 8, 7, 7, 8, 0]],
    ['ByVertice', { UV: [0, 0, 1, 0, 2, 0, 3, 0] }, [0, 1, 2, 0, 2, 3]],
    ['ByPolygon', { UV: [7, 0, 8, 0] }, [7, 7, 7, 8, 8, 8]],
    ['AllSame', { UV: [7, 0] }, [7, 7, 7, 7, 7, 7]],
  ])('a layer mapped %s', async (mapping, values, us) => {
    const { parts } = await withMesh([...SQUARE, layer('UV', mapping, values)]);
    expect(perCorner(parts[0], 'uv0').filter((_, i) => i % 2 === 0)).toEqual(us);
  });

  test('corners with equal normals become one vertex', async () => {
    const { parts } = await withMesh([
      ...SQUARE,
      layer('Normal', 'ByPolygonVertex', { Normals: Array.from({ length: 6 }, () => [0, 0, 2]).flat() }),
    ]);
    expect([...parts[0].mesh.normals!]).toEqual([0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1]);
  });

  test('without normals, smoothing groups give them', async () => {
    const roof = polygons([0, 1, 0, 0, 1, 1, 1, 0, 0, -1, 0, 0], [0, 1, 2], [1, 0, 3]);
    expect(
      perCorner(
        (await withMesh([...roof, layer('Smoothing', 'ByPolygon', { Smoothing: [1, 1] })])).parts[0],
        'normals',
      ).slice(0, 3),
    ).toEqual(near([0, 1, 0]));
    expect((await withMesh(roof)).parts[0].mesh.normals).toBeUndefined();
  });

  test('far coordinates keep their detail', async () => {
    expect(cornerOf(await withMesh(polygons([5e6, 0, 0, 5e6 + 0.001, 0, 0, 5e6, 1, 0], [0, 1, 2])), 1)[0]).toBeCloseTo(
      5e6 + 0.001,
      6,
    );
  });

  test('hidden objects, coarser levels of detail and NURBS are left out with a word', async () => {
    const { parts, warnings } = await opened((file) => {
      file.mesh('hidden', {}, TRIANGLE, file.model('group', { Visibility: 0 }));
      const levels = file.connect(file.add('Model', 'levels', 'LodGroup'));
      for (const name of ['fine', 'coarse']) file.mesh(name, {}, TRIANGLE, levels);
      file.connect(file.add('Model', 'hull', 'NurbsSurface'));
    });
    expect(parts.map(({ name }) => name)).toEqual(['fine']);
    expect(warnings.join()).toMatch(/levels of detail.*NURBS.*hides/);
    expect((await opened((file) => file.mesh('all there is', { Visibility: 0 }))).parts).toHaveLength(1);
  });
});

describe('cameras and lights', () => {
  function lit(subtype: string, properties: Properties, creator = 'Maya', target?: number[]): Promise<Model> {
    return opened((file) => {
      file.creator = creator;
      file.mesh('m', {}, polygons([-1, -1, 0, 1, -1, 0, 0, 1, 0], [0, 1, 2]));
      const model = file.model('it', { 'Lcl Translation': [0, 0, 10] });
      file.connect(file.add('NodeAttribute', '', subtype, properties), model);
      if (target) file.connect(file.model('target', { 'Lcl Translation': target }), model, 'LookAtProperty');
    });
  }
  const WIDE = { AspectRatioMode: 2, AspectWidth: 200, AspectHeight: 100 };
  const FILM = { ...WIDE, ApertureMode: 3, FilmWidth: 2, FilmHeight: 2, FocalLength: 25.4 };

  test.each<[Properties, number]>([
    [{ ...WIDE, ApertureMode: 2, FieldOfView: 90 }, 1],
    [{ ...WIDE, ApertureMode: 1, FieldOfView: 90 }, 0.5],
    [{ ...FILM, GateFit: 1 }, 1],
    [{ ...FILM, GateFit: 2 }, 0.5],
  ])('a camera with %j', async (properties, slope) => {
    const [camera] = (await lit('Camera', properties)).cameras;
    expect(camera).toMatchObject({
      yfov: expect.closeTo(2 * Math.atan(slope)),
      aspect: 2,
      placement: { z: { x: -1 }, y: { y: 1 } },
    });
  });

  test('a camera with a target looks at it, upright', async () => {
    const [{ placement }] = (await lit('Camera', {}, 'Max', [10, 0, 0])).cameras;
    expect([placement.z, placement.y].flatMap((axis) => Object.values(normalize(axis)))).toEqual(
      near([-Math.SQRT1_2, 0, Math.SQRT1_2, 0, 1, 0]),
    );
  });

  test.each<[string, Properties, number]>([
    ['Maya', { LightType: 1, Intensity: 200 }, 2 * Math.PI],
    ['Maya', { LightType: 0, Intensity: 100, DecayType: 0 }, 100 * Math.PI],
    ['Maya', { LightType: 0, Intensity: 100, DecayType: 2 }, Math.PI],
    ['Blender (stable FBX IO) - 3.4.1', { LightType: 0, Intensity: 100_000 }, 1000 / (4 * Math.PI)],
  ])('a light from %s with %j is as bright at the model as it was', async (creator, properties, intensity) => {
    expect((await lit('Light', properties, creator)).lights[0].light.intensity).toBeCloseTo(intensity);
  });

  test('a spot shines down its -Y, with half of its stated angles', async () => {
    const [{ light, placement }] = (
      await lit('Light', { LightType: 2, InnerAngle: 30, OuterAngle: 50, Color: [1, 0.5, 0] })
    ).lights;
    expect([light, degrees(Math.acos(placement.z.y))]).toMatchObject([
      { type: 'spot', innerAngle: 15, outerAngle: 25, color: { y: 0.5 } },
      0,
    ]);
  });
});

describe('faults', () => {
  const whole = new FbxBuilder();
  whole.material(whole.mesh('m', {}, [...TRIANGLE, TRIANGLE_UVS]).model, 'red', { DiffuseColor: [1, 0, 0] });
  const [binary, text] = [whole.binary(), whole.text()];

  test('a file that is cut short says so', async () => {
    for (let length = 30; length < binary.length; length += 37)
      await expectRefusal(open({ 'm.fbx': binary.slice(0, length) }), 'm.fbx: the file is cut short');
    for (let length = 70; length < text.length - 2; length += 37)
      await expectRefusal(open({ 'm.fbx': text.slice(0, length) }), /cut short|damaged/);
  });

  test('a changed byte gives a model or a reason, never a crash', () =>
    fc.assert(
      fc.asyncProperty(fc.constantFrom(binary, Buffer.from(text)), fc.nat(), fc.nat(255), async (bytes, at, byte) => {
        const outcome = await open({ 'm.fbx': new Uint8Array(bytes).with(at % bytes.length, byte) }).catch(
          (error: unknown) => error,
        );
        expect(outcome instanceof InputError || !(outcome instanceof Error)).toBe(true);
      }),
      { ...SEEDED, numRuns: 300 },
    ));

  test('an array that claims more than the limit is refused before it is unpacked', async () => {
    const file = Buffer.from(binary);
    file.writeUInt32LE(2 ** 31, file.indexOf('Vertices') + 'Verticesi'.length);
    await expectRefusal(open({ 'm.fbx': file }), 'too large');
  });

  test.each<[string, (file: FbxBuilder) => unknown, number?]>([
    [
      'mesh "m": a face uses point 9, but there are only 3',
      (file) => file.mesh('m', {}, polygons([0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 1, 9])),
    ],
    [
      'its models form a cycle',
      (file) => file.connect(...([file.add('Model', 'a', 'Null')].flatMap((id) => [id, id]) as [bigint, bigint])),
    ],
    ['this is FBX 5.8', (file) => file.mesh('m'), 5800],
    [
      'only an animation',
      (file) => file.animate(file.take('walk', 0, 1).layer, file.model('hips'), 'Lcl Translation', 'X', [0, 0, 1, 1]),
    ],
  ])('%s', (cause, build, version) => expectRefusal(opened(build, version), cause));

  test('a binary file that was saved as text says so', () =>
    expectRefusal(open({ 'm.fbx': binary.map((byte) => byte || 32) }), 'saved or sent as text'));

  test('a web page is not an FBX file', () =>
    expectRefusal(open({ 'm.fbx': '<html>Not found</html>' }), 'this is not an FBX file'));
});
