// Makes a Model of a source scene. All that a format's meaning does not depend on is decided here, once for all.
import { centerOf, radiusOf } from '../../math/bounds.ts';
import { IDENTITY } from '../../math/matrix.ts';
import { distance } from '../../math/vector.ts';
import type { Material } from '../../scene/material.ts';
import { modelBounds } from '../../scene/meshes/model-bounds.ts';
import type { Model, ModelLight, Part } from '../../scene/model.ts';
import type { Track } from '../../scene/motion/motion.ts';
import type { Reading } from '../reading/reading.ts';
import { validIntensity } from '../source/light.ts';
import type { SourceMaterial } from '../source/material.ts';
import type { Copies, SourceScene } from '../source/scene.ts';
import { MapFitter } from './maps.ts';
import { Meshes } from './meshes.ts';
import { refineMeshes } from './refine.ts';
import { withTangents } from './tangents.ts';

export type ModelContent = Omit<Model, 'warnings' | 'missingFiles'>;

export interface ConvertOptions {
  /** As in a model's source. */
  readonly subdivision?: number;
  readonly fit?: (material: SourceMaterial, fitter: MapFitter) => Material;
}

function partOf({ mesh: source, nodes, placements, mounts, shown }: Copies, scene: SourceScene, meshes: Meshes): Part {
  const indexOf = (material: SourceMaterial): number => scene.materials.get(material)!;
  const { mesh, deformer } = meshes.shaped(source);
  // A skin puts its mesh in the model's coordinates by itself.
  const isSkinned = deformer !== undefined && meshes.deformers[deformer].skin !== undefined;
  const still = {
    name: source.name,
    mesh,
    material: indexOf(source.material),
    ...(source.variants && { variants: source.variants.map(indexOf) }),
    placements: isSkinned ? placements.map(() => IDENTITY) : placements,
  };
  if (scene.clips.length === 0) return { ...still, nodes: Int32Array.from(shown?.map((copy) => nodes[copy]) ?? nodes) };
  return {
    ...still,
    nodes: Int32Array.from(nodes),
    deformer,
    mounts: isSkinned ? mounts?.map(({ node }) => ({ node })) : mounts,
    ...(placements.length < nodes.length && { shown }),
  };
}

/** For each light, what makes it a real one that is as bright at the middle of the model as the file has it. */
function gainsOf({ lights }: SourceScene, parts: readonly Part[]): number[] {
  const bounds = lights.some(({ falloff }) => falloff) ? modelBounds({ parts }) : undefined;
  return lights.map(({ light, falloff, frame }) => {
    if (!bounds || !falloff || light.type === 'directional') return 1;
    const reach = Math.max(distance(frame.placement.translation, centerOf(bounds)), radiusOf(bounds) / 2);
    return validIntensity(falloff(reach) * reach ** 2);
  });
}

export async function convert(
  scene: SourceScene,
  reading: Reading,
  { subdivision, fit = (material, fitter) => fitter.fit(material) }: ConvertOptions,
): Promise<ModelContent> {
  const [fitter, meshes] = [
    new MapFitter(reading),
    new Meshes(scene, await refineMeshes(scene, subdivision, reading), reading),
  ];
  const materials: Material[] = [];
  for (const material of scene.materials.keys()) {
    await reading.progress('Preparing textures', materials.length / scene.materials.size);
    materials.push(fit(material, fitter));
  }
  const parts: Part[] = [];
  for (const copies of scene.copies) {
    await reading.progress('Building meshes', parts.length / scene.copies.length);
    parts.push(partOf(copies, scene, meshes));
  }

  const moves = scene.clips.length > 0;
  const gains = gainsOf(scene, parts);
  const lights = scene.lights.map(({ light: given, falloff: _, frame, ...rest }, index): ModelLight => {
    const light = { ...given, intensity: validIntensity(given.intensity * gains[index]) };
    const shine = frame.isHidden ? { light: { ...light, intensity: 0 }, whenShown: light } : { light };
    return { ...rest, ...shine, placement: frame.placement, ...(moves && { mount: frame.mount }) };
  });
  const cameras = scene.cameras.map(({ lens, frame: { placement, mount } }) => ({
    ...lens,
    placement,
    ...(moves && { mount }),
  }));
  const converted = (track: Track): Track[] => {
    const { kind, index, property } = track.target;
    if (kind === 'deformer') return meshes.tracksOf(track);
    if (kind !== 'light' || property !== 'intensity') return [track];
    return [{ ...track, values: track.values.map((value) => value * gains[index]) }];
  };
  const clips = scene.clips.map((clip) => ({ ...clip, tracks: clip.tracks.flatMap(converted) }));
  const motion = moves ? { nodes: scene.rig.nodes, deformers: meshes.deformers, clips } : undefined;
  const { traits, tree, variants } = scene;
  const dome = scene.dome && (await (await import('./dome.ts')).domeOf(scene.dome, reading));
  return withTangents({ ...traits, tree, variants, parts, materials, lights, cameras, motion, dome }, reading);
}
