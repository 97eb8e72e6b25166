// The skin and blend shapes of an FBX mesh.
import { fromColumnMajor, IDENTITY, multiply, type Affine } from '../../math/matrix.ts';
import type { Mount } from '../../scene/motion/motion.ts';
import { Influences, type Deformation, type Shape } from '../source/deformation.ts';
import type { Reading } from '../reading/reading.ts';
import type { FbxObject } from './objects.ts';
import { childrenOf, numbersIn, textIn, textOf, type FbxRecord } from './records.ts';
import { AT_REST, type Moment } from './transforms.ts';

/** One slider, which passes through one or more shapes. */
export interface BlendChannel {
  readonly shapes: readonly Shape[];
  readonly weightsAt: (moment: Moment) => number[];
}

/**
 * `stops` are the percentages at which each shape is whole. Between two, one gives way to the other; past the last,
 * that one carries on.
 */
function weightsBetween(stops: readonly number[], percent: number): number[] {
  const line = [...stops.map((at, shape) => ({ at, shape })), { at: 0, shape: -1 }].sort((a, b) => a.at - b.at);
  const after = line.findIndex(({ at }, i) => i > 0 && at >= percent);
  const [from, to] = after < 0 ? line.slice(-2) : line.slice(after - 1);
  const share = to.at > from.at ? (percent - from.at) / (to.at - from.at) : 0;
  return stops.map((_, shape) => (shape === to.shape ? share : shape === from.shape ? 1 - share : 0));
}

function channelOf(
  records: readonly FbxRecord[],
  stops: readonly number[],
  percentAt: (moment: Moment) => number,
): BlendChannel {
  const weightsAt = (moment: Moment): number[] => weightsBetween(stops, percentAt(moment));
  const atRest = weightsAt(AT_REST);
  const shapes = records.map((record, i) => ({
    weight: atRest[i],
    points: numbersIn(record, 'Indexes'),
    offsets: numbersIn(record, 'Vertices'),
  }));
  return { shapes, weightsAt };
}

export function blendChannelsOf(mesh: FbxObject): BlendChannel[] {
  const channels = new Set(
    mesh.linked('Deformer', 'BlendShape').flatMap((deformer) => deformer.linked('Deformer', 'BlendShapeChannel')),
  );
  const linked = [...channels].flatMap((channel) => {
    const shapes = channel.linked('Geometry', 'Shape').map(({ record }) => record);
    const given = [...numbersIn(channel.record, 'FullWeights')];
    // Blender writes a number for each point there instead.
    const stops =
      given.length === shapes.length && given.every(Boolean)
        ? given
        : shapes.map((_, i) => (100 * (i + 1)) / shapes.length);
    const atRest = Number(textIn(channel.record, 'DeformPercent')) || 0;
    const percentAt = (moment: Moment): number => moment.number(channel, 'DeformPercent', atRest);
    return shapes.length > 0 ? [channelOf(shapes, stops, percentAt)] : [];
  });
  // Older files keep shapes within the mesh, each with a property of its name.
  const inner = childrenOf(mesh.record, 'Shape').map((shape) =>
    channelOf([shape], [100], (moment) => moment.number(mesh, textOf(shape.values[0]), 0)),
  );
  return [...linked, ...inner];
}

/** `node` is where the mesh hangs, and `geometric` the transform from there to its model. */
export function skinOf(
  mesh: FbxObject,
  node: number,
  geometric: Affine,
  nodes: ReadonlyMap<FbxObject, number>,
  reading: Reading,
): Deformation['skin'] {
  const skin = mesh.linked('Deformer', 'Skin').at(0);
  const joints: Mount[] = [];
  const influences = new Influences();
  for (const cluster of skin?.linked('Deformer', 'Cluster') ?? []) {
    const joint = nodes.get(cluster.linked('Model')[0]);
    const [points, weights, bind] = ['Indexes', 'Weights', 'Transform'].map((name) => numbersIn(cluster.record, name));
    if (joint === undefined || points.length === 0) continue;
    points.forEach((point, i) => influences.add(point, joints.length, weights[i]));
    // As stored, `Transform` leads from the mesh's model to the joint, as they were when they were bound.
    joints.push({ node: joint, offset: multiply(bind.length < 16 ? IDENTITY : fromColumnMajor(bind), geometric) });
  }
  if (/Dual|Blend/.test(textIn(skin?.record, 'SkinningType')))
    reading.warn('A dual quaternion skin was read as a linear one, so twisted joints look thinner.');
  return joints.length > 0 ? { joints, influences, fallback: { node } } : undefined;
}
