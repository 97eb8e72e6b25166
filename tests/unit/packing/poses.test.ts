import { expect, it } from 'vitest';
import { cameraRays } from '../../../src/camera/viewport.ts';
import { IDENTITY } from '../../../src/math/matrix.ts';
import { vec3, ZERO } from '../../../src/math/vector.ts';
import { buildMeshTree } from '../../../src/packing/geometry/mesh-tree.ts';
import { refitMeshTree } from '../../../src/packing/geometry/refit.ts';
import { applyUpdate } from '../../../src/packing/packed-scene.ts';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import { pickAt } from '../../../src/render/replay.ts';
import type { SceneAssets } from '../../../src/scene/persistence/assets.ts';
import type { ModelObject, Pose, SceneDocument } from '../../../src/scene/document.ts';
import type { Model } from '../../../src/scene/model.ts';
import type { Track } from '../../../src/scene/motion/motion.ts';
import { inPose } from '../../../src/scene/motion/posed-objects.ts';
import { ball, documentOf } from '../../support/small-scenes.ts';

const [document, plain] = documentOf({ things: [{ mesh: ball(16) }] });
const object = document.objects[0] as ModelObject;
const still = plain.model(object.source);
const { mesh } = still.parts[0];

const track = (target: Track['target'], ...values: number[]): Track => ({
  target,
  times: Float32Array.of(0, 1),
  values: Float32Array.from(values),
  interpolation: 'linear',
});
const [RISE, BULGE] = [0, 1];
const model: Model = {
  ...still,
  parts: [{ ...still.parts[0], placements: [IDENTITY], mounts: [{ node: 0 }], deformer: 0 }],
  motion: {
    nodes: [{}],
    deformers: [
      {
        mesh,
        targets: [
          { weight: 0, positions: mesh.positions.map((_, i, all) => Math.sin(5 * all[i + (i % 3 === 2 ? -2 : 1)])) },
        ],
      },
    ],
    clips: [
      {
        name: 'Rise',
        duration: 1,
        tracks: [track({ kind: 'node', index: 0, property: 'translation' }, 0, -1, 0, 0, 3, 0)],
      },
      { name: 'Bulge', duration: 1, tracks: [track({ kind: 'deformer', index: 0, property: 'weights' }, 0, 1)] },
    ],
  },
};
const assetsOf = (shown: Model): SceneAssets => ({ ...plain, model: () => shown });
const posed = (pose: Pose, changes: Partial<SceneDocument> = {}): SceneDocument => ({
  ...document,
  objects: [{ ...object, pose }],
  ...changes,
});

it.each([
  ['a rigid move', RISE, ['tables']],
  ['a deformation', BULGE, ['geometry', 'tables', 'vertices']],
])('builds no tree for %s', (_, clip, sent) => {
  const packer = new ScenePacker();
  packer.pack(document, assetsOf(model));
  for (const time of [0.3, 0.9, 0.6]) {
    const { meshBuilds, buffers } = packer.pack(posed({ clip, time }), assetsOf(model));
    expect([meshBuilds, Object.keys(buffers).sort()]).toEqual([1, sent]);
    expect(buffers.tables).toEqual(new ScenePacker().pack(posed({ clip, time }), assetsOf(model)).buffers.tables);
  }
  const edited = packer.pack(
    posed({ clip, time: 0.6 }, { environment: { ...document.environment, rotation: 9 } }),
    assetsOf(model),
  );
  expect(Object.keys(edited.buffers)).toEqual(['tables']);
});

it('finds through a refitted tree what a tree built for the pose finds', () => {
  const pose = { clip: BULGE, time: 0.8 };
  const baked = {
    ...still,
    parts: [{ ...still.parts[0], mesh: { ...inPose(model, pose).parts[0].mesh, poseOf: undefined } }],
  };
  const [refitted, built] = [
    new ScenePacker().pack(posed(pose), assetsOf(model)),
    new ScenePacker().pack(document, assetsOf(baked)),
  ].map((update) => {
    const scene = applyUpdate(undefined, update);
    const rays = cameraRays({ ...document.camera, eye: vec3(2, 3, 4), target: ZERO, fov: 40 }, 24, 24, scene.origin);
    return Array.from({ length: 24 * 24 }, (_, i) => pickAt(scene, rays, i % 24, Math.floor(i / 24)));
  });
  expect(built.filter(Boolean).length).toBeGreaterThan(100);
  expect(refitted).toEqual(built);
});

it('does not refit a tree that lacks a triangle of the pose, or to corners that are not finite', () => {
  const indices = Uint32Array.of(0, 1, 2, 0, 2, 3);
  const withCorner = (x: number) => ({ indices, positions: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, x, 2, 0) });
  expect(refitMeshTree(buildMeshTree(withCorner(0), 2), withCorner(-1))).toBeUndefined();
  expect(refitMeshTree(buildMeshTree(withCorner(-1), 2), withCorner(NaN))).toBeUndefined();
  expect(refitMeshTree(buildMeshTree(withCorner(-1), 2), withCorner(-3))?.bounds.min.x).toBe(-3);
});

it('keeps the floor under the whole clip', () => {
  const floor = { ...document.floor, kind: 'solid' } as const;
  const heights = [0, 0.5, 1].map((time) => {
    const scene = applyUpdate(
      undefined,
      new ScenePacker().pack(posed({ clip: RISE, time }, { floor }), assetsOf(model)),
    );
    const rays = cameraRays(
      { ...document.camera, eye: vec3(5, 9, 0), target: vec3(5, 0, 0), up: vec3(1, 0, 0) },
      1,
      1,
      scene.origin,
    );
    return pickAt(scene, rays, 0, 0)!.position.y;
  });
  expect(heights).toEqual([0, 1, 2].map(() => expect.closeTo(-2, 2)));
});
