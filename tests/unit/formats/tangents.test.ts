// Tangents for meshes that have a normal map and none of their own.
import { expect, test } from 'vitest';
import type { Model } from '../../../src/scene/model.ts';
import { poseModel } from '../../../src/scene/motion/pose.ts';
import { GltfBuilder } from '../../support/formats/gltf.ts';
import { cornersOf, near, open, perCorner } from './opening.ts';

/**
 * Two triangles that face +Z and share the edge from (0, 0) to (0, 1). The first has u along +X, and the image upright.
 */
const POSITIONS = [0, 0, 0, 0, 1, 0, 1, 0, 0, -1, 0, 0];
const INDICES = [0, 2, 1, 0, 1, 3];
const repeated = (count: number, values: number[]): number[] => Array.from({ length: count }, () => values).flat();

interface Extras {
  readonly attributes?: object;
  readonly primitive?: object;
  readonly node?: object;
  readonly transform?: object;
}

function pair(lastUv: number[], extrasOf: (file: GltfBuilder) => Extras = () => ({})): Promise<Model> {
  const file = new GltfBuilder();
  const extras = extrasOf(file);
  const attributes = {
    POSITION: file.accessor(POSITIONS, 'VEC3'),
    NORMAL: file.accessor(repeated(4, [0, 0, 1]), 'VEC3'),
    TEXCOORD_0: file.accessor([0, 1, 0, 0, 1, 1, ...lastUv], 'VEC2'),
    ...extras.attributes,
  };
  const material = file.add('materials', {
    normalTexture: { ...file.texture(), extensions: { KHR_texture_transform: extras.transform } },
  });
  const primitive = {
    attributes,
    material,
    indices: file.accessor(Uint16Array.from(INDICES), 'SCALAR'),
    ...extras.primitive,
  };
  file.add('nodes', { mesh: file.add('meshes', { primitives: [primitive] }), ...extras.node });
  return open({ 'm.glb': file.glb() });
}

test("a shared vertex gets the mean of its triangles' tangents, by their angles at it", async () => {
  // In the second triangle, u grows along (1, 1).
  const { parts } = await pair([-1, 0]);
  const halfway = [Math.cos(Math.PI / 8), Math.sin(Math.PI / 8), 0, 1];
  expect(perCorner(parts[0], 'tangents')).toEqual(
    near([halfway, [1, 0, 0, 1], halfway, halfway, halfway, [Math.SQRT1_2, Math.SQRT1_2, 0, 1]].flat()),
  );
});

const MIRRORED = [...repeated(3, [1, 0, 0, 1]), ...repeated(3, [-1, 0, 0, -1])];

test('vertices are split where the image is mirrored', async () =>
  expect(perCorner((await pair([1, 1])).parts[0], 'tangents')).toEqual(near(MIRRORED)));

test('a split vertex still follows its joint and its morph target', async () => {
  const model = await pair([1, 1], (file) => {
    const joints = [file.add('nodes', {}), file.add('nodes', {})];
    const sampler = { input: file.accessor([0, 1], 'SCALAR'), output: file.accessor([0, 0, 0, 0, 0, 5], 'VEC3') };
    file.add('animations', {
      samplers: [sampler],
      channels: [{ sampler: 0, target: { node: joints[1], path: 'translation' } }],
    });
    return {
      attributes: {
        JOINTS_0: file.accessor(Uint8Array.from([0, 1, 0, 0].flatMap((joint) => [joint, 0, 0, 0])), 'VEC4'),
        WEIGHTS_0: file.accessor(repeated(4, [1, 0, 0, 0]), 'VEC4'),
      },
      primitive: { targets: [{ POSITION: file.accessor([0, 0, 2, ...repeated(9, [0])], 'VEC3') }] },
      node: { skin: file.add('skins', { joints }), weights: [1] },
    };
  });
  const depths = (posed: Model): number[] => cornersOf(posed).filter((_, i) => i % 3 === 2);
  expect([depths(model), depths(poseModel(model, model.motion!.clips[0], 1))]).toEqual([
    [2, 0, 0, 2, 0, 0],
    [2, 0, 5, 2, 5, 0],
  ]);
  expect(perCorner(model.parts[0], 'tangents')).toEqual(near(MIRRORED));
});

test.each([
  ['are kept', undefined, [0.6, 0.8, 0, -1], [0.6, 0.8, 0, -1]],
  ['are kept under a transform', { rotation: Math.PI }, [0.8, 0.6, 0, 1], [0.8, 0.6, 0, 1]],
  ['are not turned twice if they follow the transform already', { rotation: Math.PI }, [-1, 0, 0, 1], [1, 0, 0, 1]],
  ['are not mirrored twice if they follow the transform already', { scale: [1, -1] }, [1, 0, 0, -1], [1, 0, 0, 1]],
])("a file's own tangents %s", async (_, transform, stored, expected) => {
  const { parts } = await pair([-1, 1], (file) => ({
    transform,
    attributes: { TANGENT: file.accessor(repeated(4, stored), 'VEC4') },
  }));
  expect(perCorner(parts[0], 'tangents')).toEqual(near(repeated(6, expected)));
});
