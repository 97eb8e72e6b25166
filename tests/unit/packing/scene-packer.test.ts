import { expect, it } from 'vitest';
import { cameraRays } from '../../../src/camera/viewport.ts';
import { compose, translation } from '../../../src/math/matrix.ts';
import { ONE, splat, vec3, ZERO } from '../../../src/math/vector.ts';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import { SlotPlan } from '../../../src/packing/slot-plan.ts';
import { pickAt } from '../../../src/render/replay.ts';
import { EMPTY_DOCUMENT, NO_TRANSFORM } from '../../../src/scene/document.ts';
import { ball, documentOf, levelSquare, lightAt, packSmallScene, panoramaOf } from '../../support/small-scenes.ts';

const [document, assets] = documentOf({
  things: [{ mesh: ball(16) }, { mesh: levelSquare(2, -1) }],
  panorama: panoramaOf(4, 2, (x) => x),
});
const [model] = document.objects;
const withModel = (changes) => ({ objects: [{ ...model, ...changes }] });
const lamp = {
  kind: 'light',
  id: 'lamp',
  name: 'Lamp',
  visible: true,
  transform: NO_TRANSFORM,
  light: lightAt(ZERO, ONE, {}).light,
};

it.each([
  ['a material edit', withModel({ materials: { 0: { metallic: 1, emissive: ONE } } })],
  ['a move', withModel({ transform: { position: ONE, rotation: splat(30), scale: splat(-2) } })],
  ['hiding a part', withModel({ hiddenParts: [0] })],
  ['a duplicate', { objects: [model, { ...model, id: 'copy' }] }],
  ['a new light', { objects: [model, lamp] }],
  ['a floor', { floor: { ...document.floor, kind: 'solid' } }],
  ['turning the environment', { environment: { ...document.environment, rotation: 40 } }],
])('builds no mesh and sends only the tables after %s', (_, edit) => {
  const packer = new ScenePacker();
  const before = packer.pack(document, assets);
  const after = packer.pack({ ...document, ...edit }, assets);
  expect([before.meshBuilds, after.meshBuilds]).toEqual([2, 2]);
  expect(Object.keys(after.buffers)).toEqual(['tables']);
  expect(after.buffers.tables).not.toEqual(before.buffers.tables);
  expect(after.buffers.tables).toEqual(new ScenePacker().pack({ ...document, ...edit }, assets).buffers.tables);
});

it('sends everything again when asked, without building again', () => {
  const packer = new ScenePacker();
  const first = packer.pack(document, assets);
  packer.resend();
  const again = packer.pack(document, assets);
  expect(Object.keys(again.buffers).sort()).toEqual(Object.keys(first.buffers).sort());
  expect(again.meshBuilds).toBe(first.meshBuilds);
});

it('stores ten million instanced triangles once', () => {
  const mesh = ball(102);
  const placements = Array.from({ length: 1000 }, (_, i) =>
    translation(vec3(3 * (i % 10), 3 * (Math.floor(i / 10) % 10), 3 * Math.floor(i / 100))),
  );
  const scene = packSmallScene({ things: [{ mesh, placements }] });
  expect(scene.triangles).toBeGreaterThan(10_000_000);
  expect(scene.buffers.geometry.length).toBe(packSmallScene({ things: [{ mesh }] }).buffers.geometry.length);
  const camera = cameraRays(
    { ...EMPTY_DOCUMENT.camera, eye: vec3(27, 12, 40), target: vec3(27, 12, 0) },
    1,
    1,
    scene.origin,
  );
  expect(pickAt(scene, camera, 0, 0).distance).toBeCloseTo(12, 2);
});

it('names only the features that the scene uses', () => {
  expect(packSmallScene({ things: [{ mesh: levelSquare(1), material: { emissive: ONE } }] }).features).toEqual([
    'areaLights',
  ]);
  expect(packSmallScene({ things: [{ mesh: ball(8) }], lights: [lightAt(ONE, ONE, {})] }).features).toEqual([
    'punctualLights',
    'smoothNormals',
  ]);
});

it('puts the floor under the lowest vertex of a turned object, far from the origin', () => {
  const things = [{ mesh: ball(64), placements: [compose(splat(1e6), vec3(45, 0, 45), ONE)] }];
  const scene = packSmallScene({ things, document: { floor: { ...document.floor, kind: 'solid' } } });
  const camera = cameraRays(
    { ...document.camera, eye: vec3(1e6 + 3, 1e6, 1e6), target: vec3(1e6 + 3, 0, 1e6) },
    1,
    1,
    scene.origin,
  );
  const { owner, position } = pickAt(scene, camera, 0, 0);
  expect(owner).toBeUndefined();
  expect(position.y).toBeCloseTo(1e6 - 1, 2);
});

it('tells which part was picked', () => {
  const scene = packSmallScene({
    things: [{ mesh: ball(16), placements: [translation(ZERO), translation(splat(9))] }, { mesh: levelSquare(5, -1) }],
  });
  const partAt = (target) =>
    pickAt(scene, cameraRays({ ...document.camera, eye: vec3(0, 4, 4), target }, 1, 1), 0, 0)?.owner.part;
  expect([ZERO, splat(9), vec3(3, -1, 0), vec3(0, 20, 0)].map(partAt)).toEqual([0, 0, 1, undefined]);
});

it('refuses a buffer that kernels could not address, with the sizes', () => {
  const plan = new SlotPlan('triangles');
  plan.reserve(2 ** 25);
  expect(() => plan.allocate()).toThrow('its triangles need 512 MB, and the limit is 256 MB');
});

it('starts long lists where a float32 is exact, and refuses them only past 1 GB', () => {
  const plan = new SlotPlan('triangles');
  plan.reserve(5);
  const starts = [2 ** 24 + 3, 2 ** 25 + 9, 3].map((slots) => plan.reserveList(slots));
  expect(starts.map(Math.fround)).toEqual(starts);
  plan.reserveList(2 ** 25);
  expect(() => plan.allocate()).toThrow('its triangles need 1281 MB, and the limit is 1024 MB');
});
