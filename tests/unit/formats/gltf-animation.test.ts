import { describe, expect, it } from 'vitest';
import type { Model } from '../../../src/scene/model.ts';
import { inPose } from '../../../src/scene/motion/posed-objects.ts';
import { animate, type Channel } from '../../support/formats/animated.ts';
import { GltfBuilder } from '../../support/formats/gltf.ts';
import { cornersOf, near, open } from './opening.ts';

const opened = (file: GltfBuilder): Promise<Model> => open({ 'a.glb': file.glb() });
const at = (model: Model, time: number): Model => inPose(model, { clip: 0, time });
const posed = async (file: GltfBuilder, time: number, ...channels: Channel[]): Promise<Model> =>
  at(await opened(animate(file, 'Clip', ...channels)), time);
/** Where the first quad's corner (1, 0, 0) is. */
const corner = (model: Model): number[] => cornersOf(model).slice(3, 6);
const quad = (): GltfBuilder => new GltfBuilder().show();
const HALF = Math.SQRT1_2;

describe('a track', () => {
  const slide = { aim: '/nodes/0/translation', times: [1, 3], values: [0, 0, 2, 0, 0, 6] };

  it.each([
    ['LINEAR', 0, 2],
    ['LINEAR', 1.5, 3],
    ['LINEAR', 9, 6],
    ['STEP', 2.9, 2],
    ['STEP', 3, 6],
  ] as const)('that is %s is at %d s at %d', async (interpolation, time, z) => {
    expect(corner(await posed(quad(), time, { ...slide, interpolation }))).toEqual(near([1, 0, z]));
  });

  it('that is cubic, with the values and slopes of t³, gives t³', async () => {
    const values = [0, 0, 99, 0, 0, 1, 0, 0, 3, 0, 0, 27, 0, 0, 27, 0, 0, 99];
    expect(corner(await posed(quad(), 1.5, { ...slide, values, interpolation: 'CUBICSPLINE' }))).toEqual(
      near([1, 0, 1.5 ** 3]),
    );
  });

  it('takes a step at the time that its key names', async () => {
    expect(corner(await posed(quad(), 0.1, { ...slide, times: [0, 0.1], interpolation: 'STEP' }))[2]).toBe(6);
  });

  it.each([1, -1])('turns evenly and the short way, when a quaternion has the sign %d', async (sign) => {
    const model = await posed(quad(), 1 / 3, {
      aim: '/nodes/0/rotation',
      values: [0, 0, 0, 1, 0, 0, sign * HALF, sign * HALF],
    });
    expect(corner(model)).toEqual(near([Math.cos(Math.PI / 6), 0.5, 0]));
  });

  it('carries children, their instances, lights and cameras along', async () => {
    const file = new GltfBuilder();
    const instances = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: file.accessor([0, 0, 1], 'VEC3') } } };
    file.json.extensions = { KHR_lights_punctual: { lights: [{ type: 'point' }] } };
    const camera = file.add('cameras', { type: 'perspective', perspective: { yfov: 1 } });
    file
      .show(undefined, {
        translation: [0, 1, 0],
        camera,
        extensions: { ...instances, KHR_lights_punctual: { light: 0 } },
      })
      .add('nodes', { children: [0] });
    const model = await posed(file, 1, { aim: '/nodes/1/scale', values: [1, 1, 1, 2, 3, 4] });
    expect(corner(model)).toEqual([2, 3, 4]);
    expect([model.lights[0].placement.translation.y, model.cameras[0].placement.translation.y]).toEqual([3, 3]);
  });

  it.each([
    ['keys are out of order', { times: [1, 0] }],
    ['not a finite number', { values: [0, 0, 0, 0, 0, NaN] }],
    ['5 numbers for 2 keys', { values: [0, 0, 0, 0, 0] }],
    ['needs 3', { values: [0, 0] }],
    ['node 7', { aim: '/nodes/7/scale' }],
  ])('is left out alone, with a warning that says "%s"', async (cause, fault) => {
    const model = await posed(quad(), 3, { ...slide, aim: '/nodes/0/scale', ...fault }, slide);
    expect(model.warnings).toEqual([expect.stringContaining(cause)]);
    expect(corner(model)).toEqual([1, 0, 6]);
  });
});

it('morphs, and then skins, positions and normals', async () => {
  const file = new GltfBuilder();
  const each = (...values: number[]): number[] => [0, 1, 2, 3].flatMap(() => values);
  const skinning = {
    JOINTS_0: file.accessor(Uint8Array.from(each(0, 0, 0, 0)), 'VEC4'),
    WEIGHTS_0: file.accessor(each(0.5, 0, 0, 0), 'VEC4'),
  };
  const mesh = file.quad(
    { targets: [{ POSITION: file.accessor(each(0, 0, 2), 'VEC3') }] },
    { NORMAL: file.accessor(each(0, 0, 1), 'VEC3'), ...skinning },
  );
  file.add('nodes', { mesh, skin: file.add('skins', { joints: [1] }), translation: [9, 9, 9] });
  file.add('nodes', {});
  const model = await posed(
    file,
    1,
    { aim: '/nodes/0/weights', values: [0, 1] },
    { aim: '/nodes/1/rotation', values: [0, 0, 0, 1, 0, HALF, 0, HALF] },
  );
  expect(corner(model)).toEqual(near([2, 0, -1]));
  expect([...model.parts[0].mesh.normals!]).toEqual(near(each(1, 0, 0)));
});

it('morphs two nodes of one mesh apart, and keeps the numbers of the other parts', async () => {
  const file = new GltfBuilder();
  const mesh = file.quad({ targets: [{}, { POSITION: file.accessor([0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1], 'VEC3') }] });
  for (const name of ['still', 'morphing']) file.add('nodes', { mesh, name });
  const model = await posed(file.show(undefined, { name: 'other' }), 0.5, {
    aim: '/nodes/1/weights/1',
    values: [0, 1],
  });
  expect(model.parts.map(({ name, mesh: { positions } }) => [name, positions[2]])).toEqual([
    ['still', 0],
    ['other', 0],
    ['morphing', 0.5],
  ]);
});

it('follows pointers to materials, textures, lights and cameras', async () => {
  const file = new GltfBuilder();
  file.add('materials', { name: 'Not shown' });
  file.json.extensions = { KHR_lights_punctual: { lights: [{ type: 'spot' }] } };
  const baseColorTexture = { ...file.texture(), extensions: { KHR_texture_transform: { scale: [-2, 3] } } };
  const camera = file.add('cameras', { type: 'perspective', perspective: { yfov: 1 } });
  file.show(
    { pbrMetallicRoughness: { baseColorTexture } },
    { camera, extensions: { KHR_lights_punctual: { light: 0 } } },
  );
  const { materials, lights, cameras, warnings } = await posed(
    file,
    0.5,
    { aim: '/materials/1/pbrMetallicRoughness/baseColorFactor', values: [1, 0, 0, 1, 0, 0, 1, 0] },
    { aim: '/materials/1/pbrMetallicRoughness/roughnessFactor', values: [1, 3] },
    { aim: '/materials/1/extensions/KHR_materials_emissive_strength/emissiveStrength', values: [0, 8] },
    {
      aim: '/materials/1/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/offset',
      values: [0, 0, 1, 2],
    },
    { aim: '/materials/1/occlusionTexture/strength', values: [0, 1] },
    { aim: '/extensions/KHR_lights_punctual/lights/0/intensity', values: [0, 10] },
    { aim: '/extensions/KHR_lights_punctual/lights/0/spot/outerConeAngle', values: [0, Math.PI / 3] },
    { aim: '/cameras/0/perspective/yfov', values: [1, 2] },
  );
  expect(materials).toMatchObject([
    { baseColor: { x: 0.5, y: 0, z: 0.5 }, alpha: 0.5, roughness: 1, emissiveStrength: 4 },
  ]);
  expect(materials[0].textures.baseColor?.transform).toEqual(near([-2, 0, 0.5, 0, 3, 1]));
  expect(lights[0].light).toMatchObject({ intensity: 5, outerAngle: expect.closeTo(30) });
  expect([cameras[0], warnings]).toMatchObject([{ yfov: 1.5 }, []]);
});

it('shows what is hidden at rest, after the parts and materials that are not', async () => {
  const file = new GltfBuilder();
  file.json.extensions = { KHR_lights_punctual: { lights: [{ type: 'point', intensity: 7 }] } };
  file
    .show(
      { name: 'Late' },
      { extensions: { KHR_node_visibility: { visible: false }, KHR_lights_punctual: { light: 0 } } },
    )
    .show({ name: 'Early' });
  const blink = (node: number, values: number[]): Channel => ({
    aim: `/nodes/${node}/extensions/KHR_node_visibility/visible`,
    values,
    interpolation: 'STEP',
  });
  const model = await opened(animate(file, 'Swap', blink(0, [0, 1]), blink(1, [1, 0])));
  const seen = ({ parts, lights }: Model): number[] => [
    ...parts.map((part) => part.placements.length),
    lights[0].light.intensity,
  ];
  expect(model.materials.map(({ name }) => name)).toEqual(['Early', 'Late']);
  expect([model, at(model, 0.5), at(model, 1)].map(seen)).toEqual([
    [1, 0, 0],
    [1, 0, 0],
    [0, 1, 7],
  ]);
});
