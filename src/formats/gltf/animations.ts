// A glTF's animations as clips. A channel that is broken costs only itself.
import type { Clip, Curve, Track } from '../../scene/motion/motion.ts';
import { InputError, quoted } from '../errors.ts';
import type { Reading } from '../reading/reading.ts';
import type { Accessors } from './accessors.ts';
import type { Hierarchy } from './hierarchy.ts';
import { cameraTracks, lightTracks, materialTracks } from './pointers.ts';
import { itemAt, type Gltf, type GltfAnimation } from './schema.ts';

/** What became of the file's nodes, materials, lights and cameras in the model. */
export interface Outcomes {
  readonly hierarchy: Hierarchy;
  readonly deformersOf: (node: number) => readonly number[];
  /** The file's index for each of the model's. */
  readonly materials: readonly number[];
  readonly lights: readonly (number | undefined)[];
  readonly cameras: readonly (number | undefined)[];
}

type Channel = GltfAnimation['channels'][number];

const INTERPOLATIONS = { STEP: 'step', LINEAR: 'linear', CUBICSPLINE: 'cubic' } as const;
const NODE_SIZES = { translation: 3, rotation: 4, scale: 3 };
const VISIBLE = 'extensions/KHR_node_visibility/visible';
const POINTER = /^\/(nodes|meshes|materials|cameras|extensions\/KHR_lights_punctual\/lights)\/(\d+)\/(.+)$/;

/** A core channel is treated as the pointer that says the same. */
function aimOf({ target: { node, path, extensions } }: Channel): { list: string; index: number; path: string } {
  const [, list = '', index, rest = ''] =
    POINTER.exec(path === 'pointer' ? extensions.KHR_animation_pointer.pointer : `/nodes/${node}/${path}`) ?? [];
  return { list, index: Number(index), path: rest };
}

const indicesOf = (items: readonly (number | undefined)[], wanted: number): number[] =>
  items.flatMap((item, index) => (item === wanted ? [index] : []));

/** The nodes whose morph weights a channel sets. */
function morphedBy(channel: Channel, { nodes }: Gltf): number[] {
  const { list, index, path } = aimOf(channel);
  if (!/^weights(\/\d+)?$/.test(path)) return [];
  if (list === 'meshes')
    return indicesOf(
      nodes.map(({ mesh, weights }) => (weights ? undefined : mesh)),
      index,
    );
  return list === 'nodes' ? [index] : [];
}

const channelsOf = (gltf: Gltf): Channel[] => gltf.animations.flatMap(({ channels }) => channels);

export const morphingNodes = (gltf: Gltf): Set<number> =>
  new Set(channelsOf(gltf).flatMap((channel) => morphedBy(channel, gltf)));

/** The nodes that a clip shows or hides. */
export function blinkingNodes(gltf: Gltf): Set<number> {
  return new Set(
    channelsOf(gltf)
      .map(aimOf)
      .filter(({ list, path }) => list === 'nodes' && path === VISIBLE)
      .map(({ index }) => index),
  );
}

async function readCurve(
  { input, output, interpolation }: GltfAnimation['samplers'][number],
  accessors: Accessors,
  normalized: boolean,
): Promise<Curve> {
  const { values: times } = await accessors.attribute(input);
  const { values } = await accessors.attribute(output, normalized || undefined);
  const rows = times.length * (interpolation === 'CUBICSPLINE' ? 3 : 1);
  if (!(values.length > 0 && values.length % rows === 0))
    throw new InputError(`it has ${values.length} numbers for ${times.length} keys`);
  if (!times.every(Number.isFinite) || !values.every(Number.isFinite))
    throw new InputError('it has a key that is not a finite number');
  if (times.some((time, key) => time < times[key - 1])) throw new InputError('its keys are out of order');
  return { times, values, interpolation: INTERPOLATIONS[interpolation] };
}

function nodeTracks(curve: Curve, copies: readonly number[], path: string): Track[] {
  if (path === VISIBLE)
    return copies.map((index) => ({
      ...curve,
      interpolation: 'step',
      target: { kind: 'node', index, property: 'visible' },
    }));
  if (path !== 'translation' && path !== 'rotation' && path !== 'scale') return [];
  const size = curve.values.length / curve.times.length / (curve.interpolation === 'cubic' ? 3 : 1);
  if (size !== NODE_SIZES[path])
    throw new InputError(`its ${path} has ${size} numbers a key, and needs ${NODE_SIZES[path]}`);
  return copies.map((index) => ({ ...curve, target: { kind: 'node', index, property: path } }));
}

function tracksOf(channel: Channel, curve: Curve, gltf: Gltf, outcomes: Outcomes): Track[] {
  const { list, index, path } = aimOf(channel);
  if (path.startsWith('weights')) {
    const first = Number(path.split('/')[1] ?? 0);
    const deformers = morphedBy(channel, gltf).flatMap((node) => outcomes.deformersOf(node));
    return deformers.map((deformer) => ({
      ...curve,
      first,
      target: { kind: 'deformer', index: deformer, property: 'weights' },
    }));
  }
  if (list === 'nodes') return nodeTracks(curve, outcomes.hierarchy.copiesOf(index), path);
  if (list === 'materials')
    return indicesOf(outcomes.materials, index).flatMap((own) =>
      materialTracks(curve, own, path, gltf.materials[index]),
    );
  if (list === 'cameras') return indicesOf(outcomes.cameras, index).flatMap((own) => cameraTracks(curve, own, path));
  return list.endsWith('lights')
    ? indicesOf(outcomes.lights, index).flatMap((own) => lightTracks(curve, own, path))
    : [];
}

export async function readClips(
  gltf: Gltf,
  outcomes: Outcomes,
  accessors: Accessors,
  reading: Reading,
): Promise<Clip[]> {
  const clips: Clip[] = [];
  for (const { name: given, channels, samplers } of gltf.animations) {
    await reading.progress('Reading animation', clips.length / gltf.animations.length);
    const name = given || `Animation ${clips.length + 1}`;
    const tracks: Track[] = [];
    let duration = 0;
    for (const channel of channels) {
      try {
        const curve = await readCurve(
          itemAt(samplers, channel.sampler, 'sampler'),
          accessors,
          /^(rotation|weights)/.test(aimOf(channel).path),
        );
        for (const track of tracksOf(channel, curve, gltf, outcomes)) tracks.push(track);
        duration = Math.max(duration, curve.times.at(-1)!);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        reading.warn(`A channel of the clip ${quoted(name)} was left out: ${error.message}.`);
      }
    }
    clips.push({ name, duration, tracks });
  }
  return clips;
}
