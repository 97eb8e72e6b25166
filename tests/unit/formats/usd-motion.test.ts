// USD's animation: time samples and UsdSkel.
import { expect, test } from 'vitest';
import { mesh, ops, usda } from '../../support/formats/usd.ts';
import { cornersOf, near, open } from './opening.ts';
import { cornerOf, posed } from './posing.ts';

const TIMELINE = 'metersPerUnit = 1; startTimeCode = 10; endTimeCode = 30; timeCodesPerSecond = 10';
const opened = (body: string): ReturnType<typeof open> => open({ 'dance.usda': usda(body, TIMELINE) });
const moved = (x: number, y: number, z: number): string =>
  `((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (${x}, ${y}, ${z}, 1))`;

test('a still scene has no motion', async () => {
  expect((await opened(mesh('A', ops('double3 translate.timeSamples = { 10: (1, 0, 0) }')))).motion).toBeUndefined();
});

test('angles are blended, so a whole turn between two samples is a turn', async () => {
  const model = await opened(
    `def Xform "Arm" { ${ops('double3 translate = (0, 0, 5)', 'float rotateZ.timeSamples = { 10: 0, 30: 360 }')} ${mesh('A', ops('float3 scale = (2, 2, 2)'))} }`,
  );
  expect(model.motion!.clips).toMatchObject([{ name: 'dance', duration: 2 }]);
  expect([cornerOf(model, 1), cornerOf(posed(model, 0.5), 1), cornerOf(posed(model, 1), 1)]).toEqual([
    near([2, 0, 5]),
    near([0, 2, 5]),
    near([-2, 0, 5]),
  ]);
});

test("a reference's offset and its layer's rate move its samples", async () => {
  const asset = usda(
    mesh('A', ops(`matrix4d transform.timeSamples = { 0: ${moved(0, 0, 0)}, 100: ${moved(4, 0, 0)} }`)),
    'timeCodesPerSecond = 100',
  );
  const model = await open({
    'scene.usda': usda('def "Late" (references = @a.usda@</A> (offset = 20)) {}', TIMELINE),
    'a.usda': asset,
  });
  expect([1, 1.5, 2].map((time) => cornerOf(posed(model, time), 0)[0])).toEqual(near([0, 2, 4]));
});

test('points, visibility, zoom, lights and the copies of an instancer change with time', async () => {
  const model = await opened(`
    ${mesh('Cloth', 'point3f[] points.timeSamples = { 10: [(0, 0, 0), (1, 0, 0), (0, 1, 0)], 30: [(0, 0, 0), (3, 0, 0), (0, 1, 0)] }', [0, 0, 0, 1, 0, 0, 0, 1, 0])}
    def PointInstancer "Swarm" {
      rel prototypes = </Swarm/Bee>\n int[] protoIndices = [0]\n point3f[] positions.timeSamples = { 10: [(0, 0, 0)], 30: [(0, 8, 0)] }\n ${mesh('Bee')}
    }
    ${mesh('Ghost', 'token visibility.timeSamples = { 10: "invisible", 25: "inherited" }')}
    def Camera "Zoom" { float verticalAperture = 20\n float focalLength.timeSamples = { 10: 50, 20: 10 } }
    def DistantLight "Dawn" { float inputs:intensity.timeSamples = { 10: 0, 30: 4 } }`);
  const halfway = posed(model, 1);
  expect([cornerOf(halfway, 1), cornerOf(halfway, 3)]).toEqual([near([2, 0, 0]), near([0, 4, 0])]);
  expect([model, halfway, posed(model, 1.5)].map((pose) => cornersOf(pose).length / 9)).toEqual([3, 3, 5]);
  expect(halfway).toMatchObject({
    cameras: [{ yfov: expect.closeTo(Math.PI / 2) }],
    lights: [{ light: { intensity: 2 } }],
  });
});

const character = (skinning: string, animation: string): string => `def SkelRoot "Root" {
  ${ops('double3 translate = (0, 0, 7)')}
  rel skel:skeleton = </Root/Bones>
  ${mesh('Skin', `${ops('double3 translate = (50, 0, 0)')} matrix4d primvars:skel:geomBindTransform = ${moved(0, 1, 0)}\n${skinning}`, [0, 0, 0, 1, 0, 0, 0, 1, 0])}
  def Skeleton "Bones" {
    token visibility = "invisible"
    uniform token[] joints = ["Hip", "Hip/Knee"]
    uniform matrix4d[] bindTransforms = [${moved(0, 0, 0)}, ${moved(0, 1, 0)}]
    uniform matrix4d[] restTransforms = [${moved(0, 0, 0)}, ${moved(0, 1, 0)}]
    rel skel:animationSource = </Root/Bones/Walk>
    def SkelAnimation "Walk" { uniform token[] joints = ["Hip/Knee"]\n float3[] translations = [(0, 1, 0)]\n half3[] scales = [(1, 1, 1)]\n ${animation} }
  }
}`;
const BENDING = 'quatf[] rotations.timeSamples = { 10: [(1, 0, 0, 0)], 30: [(0, 0, 0, 1)] }';

test("a skin follows its joints, in the mesh's own order of them, and not the mesh's transform", async () => {
  const model = await opened(
    character(
      `uniform token[] skel:joints = ["Hip/Knee", "Hip"]
    int[] primvars:skel:jointIndices = [1, 0, 0, 1, 0, 1] (elementSize = 2; interpolation = "vertex")
    float[] primvars:skel:jointWeights = [1, 0, 1, 0, 0.5, 0.5] (elementSize = 2; interpolation = "vertex")`,
      BENDING,
    ),
  );
  expect(cornersOf(model)).toEqual(near([0, 1, 7, 1, 1, 7, 0, 2, 7]));
  expect(cornersOf(posed(model, 1))).toEqual(near([0, 1, 7, 0, 2, 7, -0.5, 1.5, 7]));
});

const RIGID = 'int[] primvars:skel:jointIndices = [1]\n float[] primvars:skel:jointWeights = [1]\n';

test('an animation without samples is the pose, and each instance of a character has its own skeleton', async () => {
  const model =
    await opened(`class "Cast" { ${character(RIGID, 'quatf[] rotations = [(0, 0, 0, 1)]').replaceAll('</Root', '</Cast/Root')} }
    ${[0, 10].map((x) => `def "At${x}" (instanceable = true; references = </Cast>) { ${ops(`double3 translate = (${x}, 0, 0)`)} }`).join('\n')}`);
  expect([cornerOf(model, 1), cornerOf(model, 4)]).toEqual([near([-1, 1, 7]), near([9, 1, 7])]);
});

test('blend shapes are matched by name, and apply before the skin', async () => {
  const shapes = `uniform token[] skel:blendShapes = ["wide"]\n rel skel:blendShapeTargets = </Root/Skin/Wide>
    def BlendShape "Wide" { uniform vector3f[] offsets = [(4, 0, 0)]\n uniform int[] pointIndices = [1] }`;
  const weights =
    'uniform token[] blendShapes = ["other", "wide"]\n float[] blendShapeWeights.timeSamples = { 10: [1, 0], 30: [1, 1] }';
  expect(cornerOf(posed(await opened(character(RIGID + shapes, `${BENDING}\n${weights}`)), 1), 1)).toEqual(
    near([0, 4, 7]),
  );
});
