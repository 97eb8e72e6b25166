// Poses a model at a time in one of its clips.
import { IDENTITY } from '../../math/matrix.ts';
import type { Model, Part } from '../model.ts';
import { deformedMesh } from './deform.ts';
import type { Clip, Motion, Mount } from './motion.ts';
import { inherited, mountPlacement, nodePlacements } from './nodes.ts';
import {
  deformationOf,
  settingsOf,
  withCameraSetting,
  withLightSettings,
  withMaterialSetting,
  withNodeSetting,
  withTextureSettings,
} from './settings.ts';

export type Posable = Pick<Model, 'parts' | 'materials' | 'lights' | 'cameras' | 'motion'>;

/** The hierarchy at one time. */
function poseNodes(motion: Motion, { tracks }: Clip, time: number) {
  const settings = settingsOf('node', tracks, time);
  const nodes = motion.nodes.map((node, index) => settings.get(index)?.reduce(withNodeSetting, node) ?? node);
  const driven = inherited(nodes, (_, index) => settings.has(index));
  const hidden = inherited(nodes, (node) => node.hidden === true);
  return {
    placements: nodePlacements(nodes),
    isDriven: ({ node }: Mount) => driven[node],
    isShown: ({ node }: Mount) => !hidden[node],
  };
}

/**
 * Parts, materials, lights and cameras keep their indices: a hidden part has no placements, and a hidden light no
 * intensity. A mesh or a list of placements that the clip does not touch stays the same object, so that work done on it
 * can be kept.
 */
export function poseModel<Posed extends Posable>(model: Posed, clip: Clip, time: number): Posed {
  const { motion } = model;
  if (!motion) return model;
  const { placements, isDriven, isShown } = poseNodes(motion, clip, time);

  const shapes = settingsOf('deformer', clip.tracks, time);
  const restMeshes = new Map(model.parts.map(({ deformer, mesh }) => [deformer, mesh]));
  const meshes = motion.deformers.map((deformer, index) => {
    if (!restMeshes.has(index) || !(shapes.has(index) || deformer.skin?.joints.some(isDriven))) return undefined;
    return {
      ...deformedMesh(deformer, placements, deformationOf(deformer, shapes.get(index) ?? [])),
      poseOf: restMeshes.get(index),
    };
  });
  const posePart = (part: Part): Part => {
    const { mounts, deformer = -1 } = part;
    const place = (mount: Mount) =>
      motion.deformers[deformer]?.skin ? (mount.offset ?? IDENTITY) : mountPlacement(mount, placements);
    const mesh = meshes[deformer] ?? part.mesh;
    if (!mounts?.some(isDriven)) return { ...part, mesh };
    const shown = [...mounts.keys()].filter((copy) => isShown(mounts[copy]));
    return { ...part, mesh, shown, placements: shown.map((copy) => place(mounts[copy])) };
  };

  const [factors, textures] = [settingsOf('material', clip.tracks, time), settingsOf('texture', clip.tracks, time)];
  const [lights, cameras] = [settingsOf('light', clip.tracks, time), settingsOf('camera', clip.tracks, time)];
  const moved = <Thing extends { readonly mount?: Mount }>(thing: Thing): Thing =>
    thing.mount && isDriven(thing.mount) ? { ...thing, placement: mountPlacement(thing.mount, placements) } : thing;
  return {
    ...model,
    parts: model.parts.map(posePart),
    materials: model.materials.map((atRest, index) => {
      const material = factors.get(index)?.reduce(withMaterialSetting, atRest) ?? atRest;
      return textures.has(index) ? withTextureSettings(material, textures.get(index)!) : material;
    }),
    lights: model.lights.map((atRest, index) => {
      const light = withLightSettings(atRest.whenShown ?? atRest.light, lights.get(index) ?? []);
      return { ...moved(atRest), light: !atRest.mount || isShown(atRest.mount) ? light : { ...light, intensity: 0 } };
    }),
    cameras: model.cameras.map((atRest, index) => (cameras.get(index) ?? []).reduce(withCameraSetting, moved(atRest))),
  };
}
