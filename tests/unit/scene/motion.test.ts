import { expect, it } from 'vitest';
import { orbit } from '../../../src/camera/orbit.ts';
import { IDENTITY, transformPoint, translation } from '../../../src/math/matrix.ts';
import { vec3, ZERO } from '../../../src/math/vector.ts';
import { VideoPace } from '../../../src/render/stills/video-pace.ts';
import type { ModelObject, SceneDocument } from '../../../src/scene/document.ts';
import type { Model } from '../../../src/scene/model.ts';
import { cameraMotion, changePose } from '../../../src/scene/motion/change-pose.ts';
import type { Motion, Track } from '../../../src/scene/motion/motion.ts';
import { inPose } from '../../../src/scene/motion/posed-objects.ts';
import { frameDocument } from '../../../src/scene/motion/video-frames.ts';
import { documentUsing } from '../../support/documents.ts';

const track = (target: Track['target'], values: number[], first?: number): Track => ({
  target,
  first,
  times: Float32Array.of(0, 2),
  values: Float32Array.from(values),
  interpolation: 'linear',
});
const close = ({ x, y, z }: typeof ZERO) => ({
  x: expect.closeTo(x, 5),
  y: expect.closeTo(y, 5),
  z: expect.closeTo(z, 5),
});

const mesh = {
  positions: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0),
  normals: Float32Array.of(0, 0, 1, 0, 0, 1, 0, 0, 1),
  indices: Uint32Array.of(0, 1, 2),
};

function modelWith(tracks: Track[], motion: Partial<Motion> = {}): Model {
  return {
    parts: [{ name: '', mesh, material: 0, placements: [IDENTITY], mounts: [{ node: 0 }], deformer: 0 }],
    cameras: [
      {
        projection: 'perspective',
        yfov: Math.PI / 2,
        placement: translation(vec3(0, 0, 5)),
        mount: { node: 0, offset: translation(vec3(0, 0, 5)) },
      },
    ],
    motion: {
      nodes: [{}],
      deformers: [{ mesh, bendsNormals: true }],
      clips: [{ name: '', duration: 2, tracks }],
      ...motion,
    },
    materials: [],
    lights: [],
    upAxis: 'y',
    warnings: [],
    missingFiles: [],
  };
}

it('sets one axis of Euler angles, through more than a half turn', () => {
  const model = modelWith([track({ kind: 'node', index: 0, property: 'euler' }, [0, 540], 2)], {
    nodes: [{ euler: vec3(90, 0, 0) }],
  });
  const [placement] = inPose(model, { clip: 0, time: 1 }).parts[0].placements;
  expect(transformPoint(placement, vec3(1, 2, 0))).toEqual(close(vec3(0, -1, 2)));
});

it('plays points, and turns the normals with them', () => {
  const model = modelWith([
    track({ kind: 'deformer', index: 0, property: 'positions' }, [...mesh.positions, 0, 0, 0, 0, 0, -1, 0, 1, 0]),
  ]);
  expect([...inPose(model, { clip: 0, time: 2 }).parts[0].mesh.normals!.subarray(0, 3)]).toEqual([1, 0, 0]);
});

const flight = modelWith([
  track({ kind: 'node', index: 0, property: 'euler' }, [0, 0, 0, 0, 180, 0]),
  track({ kind: 'camera', index: 0, property: 'yfov' }, [Math.PI / 2, Math.PI / 6]),
]);
const rig = { cameras: flight.cameras, motion: cameraMotion(flight) };
const base = documentUsing('Flight', 'hash');
const document: SceneDocument = {
  ...base,
  camera: { ...base.camera, eye: vec3(0, 0, 5), target: ZERO, fov: 90, aperture: 0.1 },
};

it("carries a view from the file's camera along with it, and leaves any other view alone", () => {
  const pose = changePose('model-0', { clip: 0, time: 1 }, rig);
  expect(pose(document).camera).toMatchObject({
    eye: close(vec3(5, 0, 0)),
    target: close(ZERO),
    fov: expect.closeTo(60),
    aperture: 0.1,
  });
  expect(changePose('model-0', undefined, rig)(pose(document))).toMatchObject({
    objects: document.objects,
    camera: { eye: close(document.camera.eye) },
  });
  const camera = orbit(document.camera, 0.1, 0);
  expect(pose({ ...document, camera }).camera).toBe(camera);
});

it('makes frames that loop, turn once, and are all sampled alike', () => {
  const first = changePose(
    'model-0',
    { clip: 0, time: 1 },
    rig,
  )({ ...document, sampling: { ...document.sampling, timeLimit: 5 } });
  const frames = (plays: boolean) =>
    [0, 1, 2, 3].map((frame) =>
      frameDocument(first, { frames: 4, fps: 2, plays, turntable: !plays }, frame, () => rig),
    );
  expect(frames(true).map(({ objects }) => (objects[0] as ModelObject).pose?.time)).toEqual([1, 1.5, 0, 0.5]);
  expect(frames(false).map(({ camera }) => camera.eye)).toEqual(
    [vec3(5, 0, 0), vec3(0, 0, 5), vec3(-5, 0, 0), vec3(0, 0, -5)].map(close),
  );
  for (const { sampling, display } of frames(true))
    expect([sampling, display]).toEqual([document.sampling, document.display]);
});

it("estimates a video's time from the frame in hand, and then from whole frames but the first", () => {
  let now = 0;
  const pace = new VideoPace(12, 2, () => now);
  expect(pace.progress({ fraction: 0.5, remainingMs: 100 })).toMatchObject({ frame: 3, remainingMs: 1900 });
  for (now of [9000, 9300, 9600]) pace.finishFrame();
  expect(pace.progress({ fraction: 0, remainingMs: undefined })).toEqual({
    frame: 6,
    frames: 12,
    fraction: 5 / 12,
    remainingMs: 2100,
  });
});
