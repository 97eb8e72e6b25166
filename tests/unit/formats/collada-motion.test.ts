// Collada skins, morphs and animation.
import { expect, test } from 'vitest';
import { collada, geometry, input, instance, source, TRIANGLE, writtenBy } from '../../support/formats/collada.ts';
import { near, open } from './opening.ts';
import { cornerOf, posed } from './posing.ts';

const UNIT = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const STEPS = '<translate sid="move">0 0 0</translate><rotate sid="turn">0 0 1 0</rotate>';

/** Two keys, at 0 and 2 seconds. */
function animation(
  id: string,
  target: string,
  values: number[],
  others: Record<string, (number | string)[]> = {},
): string {
  const arrays = Object.entries({ INPUT: [0, 2], OUTPUT: values, ...others });
  return `<library_animations><animation id="${id}"><animation>${arrays.map(([name, array]) => source(id + name, array.length / 2, array)).join('')}
    <sampler id="${id}-sampler">${arrays.map(([name]) => input(name, id + name)).join('')}</sampler>
    <channel source="#${id}-sampler" target="${target}"/></animation></animation></library_animations>`;
}

const opened = (libraries: string, nodes: string): ReturnType<typeof open> =>
  open({ 'm.dae': collada(TRIANGLE + libraries, nodes) });
const NODE = `<node id="a.b">${STEPS}<matrix sid="all">${UNIT.join(' ')}</matrix>${instance()}</node>`;

test.each<[string, number[], Record<string, (number | string)[]>, number[]]>([
  ['a.b/move', [0, 0, 0, 4, 8, 0], {}, [2, 2, 0]],
  ['a.b/move.Z', [0, 8], {}, [1, 0, 2]],
  ['a.b/move.Z', [3, 8], { INTERPOLATION: ['STEP', 'STEP'] }, [1, 0, 3]],
  [
    'a.b/move.Z',
    [0, 8],
    { INTERPOLATION: ['BEZIER', 'BEZIER'], IN_TANGENT: [0, 0, 4 / 3, 8], OUT_TANGENT: [2 / 3, 0, 2, 8] },
    [1, 0, 1.25],
  ],
  [
    'a.b/move.Z',
    [0, 8],
    { INTERPOLATION: ['HERMITE', 'HERMITE'], IN_TANGENT: [0, 0], OUT_TANGENT: [16, 0] },
    [1, 0, 3.5],
  ],
  ['a.b/turn.ANGLE', [0, 360], {}, [0, 1, 0]],
  ['a.b/all(3)(1)', [0, 8], {}, [1, 2, 0]],
  // A quarter turn, in which the node keeps its size.
  [
    'a.b/all',
    [...UNIT, 0, -1, 0, 0, 1, 0, 0, 0, ...UNIT.slice(8)],
    {},
    [Math.cos(Math.PI / 8), Math.sin(Math.PI / 8), 0],
  ],
])('a channel to %s (%#)', async (target, values, others, corner) => {
  const model = await opened(animation('x', target, values, others), NODE);
  expect([model.motion?.clips, cornerOf(posed(model, 0.5), 1)]).toMatchObject([
    [{ name: 'Animation', duration: 2 }],
    near(corner, 2),
  ]);
});

test('clips have their own animations and spans', async () => {
  const clips = `<library_animation_clips><animation_clip name="Rise" start="1" end="2"><instance_animation url="#y"/></animation_clip>
    <animation_clip id="Slide"><instance_animation url="#x"/></animation_clip></library_animation_clips>`;
  const model = await opened(animation('x', 'a.b/move.X', [0, 8]) + animation('y', 'a.b/move.Y', [0, 8]) + clips, NODE);
  expect(model.motion?.clips).toMatchObject([
    { name: 'Rise', duration: 1 },
    { name: 'Slide', duration: 2 },
  ]);
  expect([0, 1].map((clip) => cornerOf(posed(model, 0.5, clip), 0))).toEqual([near([0, 6, 0]), near([2, 0, 0])]);
});

test('a skin over a morph follows its joint and its weight, and its own node only in a file from Blender', async () => {
  const controllers = `${geometry('long', [0, 0, 0, 3, 0, 0, 0, 1, 0], '')}
    <controller id="morph"><morph source="#triangle">${source('targets', 1, ['long'])}${source('weights', 1, [0.5])}
      <targets>${input('MORPH_TARGET', 'targets')}${input('MORPH_WEIGHT', 'weights')}</targets></morph></controller>
    <controller id="skin"><skin source="#morph"><bind_shape_matrix>${UNIT.with(11, 5).join(' ')}</bind_shape_matrix>
      ${source('names', 1, ['bone'])}${source('binds', 16, UNIT.with(3, -1))}${source('shares', 1, [1])}
      <joints>${input('JOINT', 'names')}${input('INV_BIND_MATRIX', 'binds')}</joints>
      <vertex_weights>${input('JOINT', 'names')}${input('WEIGHT', 'shares', 1)}<vcount>1 1 1</vcount><v>0 0 0 0 0 0</v></vertex_weights></skin></controller>`;
  const nodes = `<node><translate>0 99 0</translate><instance_controller url="#skin"><skeleton>#rig</skeleton></instance_controller></node>
    <node sid="bone"><translate>99 0 0</translate></node><node id="rig" sid="bone"><translate>1 0 0</translate>${STEPS}</node>`;
  const model = await opened(
    controllers + animation('x', 'rig/turn.ANGLE', [0, 90]) + animation('y', 'weights(0)', [0, 1]),
    nodes,
  );
  expect([cornerOf(model, 1), cornerOf(posed(model, 2), 1), model.warnings]).toEqual([
    near([2, 0, 5]),
    near([1, 2, 5]),
    [],
  ]);

  const fromBlender = await open({ 'm.dae': collada(TRIANGLE + controllers, nodes, writtenBy('Blender 3.4.1')) });
  expect(cornerOf(fromBlender, 1)).toEqual(near([2, 99, 5]));
});

test("a light's colour is played", async () => {
  const sun =
    '<light id="sun"><technique_common><directional><color sid="color">1 1 1</color></directional></technique_common></light>';
  const model = await opened(
    sun + animation('x', 'sun/color.G', [1, 0]),
    `${NODE}<node><instance_light url="#sun"/></node>`,
  );
  expect(posed(model, 1).lights[0].light.color).toEqual({ x: 1, y: 0.5, z: 1 });
});

test('animation that cannot be played is named in a warning', async () => {
  const model = await opened(animation('x', 'nothing/color', [0, 1]), NODE);
  expect([model.motion, model.warnings]).toEqual([undefined, [expect.stringContaining('was left out')]]);
});
