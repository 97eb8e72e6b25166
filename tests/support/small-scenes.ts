// Builds small scenes out of meshes, packs them, and traces them.
import type { Camera } from '../../src/camera/camera.ts';
import { NO_PHOTONS } from '../../src/kernels/caustics/map.ts';
import type { PathSettings } from '../../src/kernels/trace-inputs.ts';
import { traceKernel } from '../../src/kernels/trace.ts';
import { IDENTITY, type Affine } from '../../src/math/matrix.ts';
import { normalize, scale4, vec3, ZERO, type Vec3, type Vec4 } from '../../src/math/vector.ts';
import { applyUpdate, type PackedScene } from '../../src/packing/packed-scene.ts';
import { ScenePacker } from '../../src/packing/scene-packer.ts';
import { shotFor } from '../../src/render/film/shot.ts';
import type { SceneAssets } from '../../src/scene/persistence/assets.ts';
import {
  EMPTY_DOCUMENT,
  NO_TRANSFORM,
  type Lamp,
  type LightObject,
  type SceneDocument,
  type SceneObject,
} from '../../src/scene/document.ts';
import { DEFAULT_FACTORS, type Material } from '../../src/scene/material.ts';
import type { Mesh, Model, ModelLight, Panorama, PunctualLight } from '../../src/scene/model.ts';
import { aimedAt } from '../../src/scene/editing/transforming.ts';

export interface Thing {
  readonly mesh: Mesh;
  /** Lambert, unless it says otherwise. */
  readonly material?: Partial<Material>;
  readonly placements?: readonly Affine[];
}

export interface SmallScene {
  readonly things?: readonly Thing[];
  readonly lights?: readonly ModelLight[];
  /** Besides the model that holds the things and lights. */
  readonly objects?: readonly SceneObject[];
  readonly panorama?: Panorama;
  readonly document?: Partial<SceneDocument>;
}

export function documentOf({
  things = [],
  lights = [],
  objects = [],
  panorama,
  document,
}: SmallScene): [SceneDocument, SceneAssets] {
  const model: Model = {
    parts: things.map(({ mesh, placements = [IDENTITY] }, index) => ({
      name: `part ${index}`,
      mesh,
      material: index,
      placements,
    })),
    materials: things.map(({ material }, index) => ({
      ...DEFAULT_FACTORS,
      specular: 0,
      name: `material ${index}`,
      textures: {},
      ...material,
    })),
    lights,
    cameras: [],
    upAxis: 'y',
    warnings: [],
    missingFiles: [],
  };
  const placed = {
    visible: true,
    transform: NO_TRANSFORM,
    upAxis: 'y',
    pivot: ZERO,
    materials: {},
    hiddenParts: [],
    hiddenLights: [],
  } as const;
  const object = {
    kind: 'model',
    id: 'model',
    name: 'Model',
    source: { entry: 'model', files: {} },
    ...placed,
  } as const;
  return [
    { ...EMPTY_DOCUMENT, objects: [object, ...objects], ...document },
    { model: () => model, panorama },
  ];
}

export const packSmallScene = (scene: SmallScene): PackedScene =>
  applyUpdate(undefined, new ScenePacker().pack(...documentOf(scene)));

export const meshOf = (positions: readonly number[], indices?: readonly number[]): Mesh => ({
  positions: Float32Array.from(positions),
  indices: indices ? Uint32Array.from(indices) : Uint32Array.from({ length: positions.length / 3 }, (_, i) => i),
});

/** A level square of half side `reach`, facing up. */
export const levelSquare = (reach: number, y = 0): Mesh => ({
  ...meshOf([-reach, y, -reach, -reach, y, reach, reach, y, reach, reach, y, -reach], [0, 1, 2, 0, 2, 3]),
  uv0: Float32Array.of(0, 0, 0, 1, 1, 1, 1, 0),
});

/** A closed, smooth-shaded unit ball whose triangles share their vertices. */
export function ball(segments: number): Mesh {
  const rings = segments / 2;
  const positions = [0, 1, 0];
  for (let ring = 1; ring < rings; ring++) {
    for (let segment = 0; segment < segments; segment++) {
      const [polar, azimuth] = [(Math.PI * ring) / rings, (2 * Math.PI * segment) / segments];
      positions.push(Math.sin(polar) * Math.cos(azimuth), Math.cos(polar), Math.sin(polar) * Math.sin(azimuth));
    }
  }
  const southPole = positions.push(0, -1, 0) / 3 - 1;
  const at = (ring, segment) =>
    ring === 0 ? 0 : ring === rings ? southPole : 1 + (ring - 1) * segments + (segment % segments);
  const indices = [];
  for (let ring = 0; ring < rings; ring++) {
    for (let segment = 0; segment < segments; segment++) {
      if (ring > 0) indices.push(at(ring, segment), at(ring, segment + 1), at(ring + 1, segment + 1));
      if (ring < rings - 1) indices.push(at(ring, segment), at(ring + 1, segment + 1), at(ring + 1, segment));
    }
  }
  return { ...meshOf(positions, indices), normals: Float32Array.from(positions) };
}

export function panoramaOf(width: number, height: number, grey: (x: number, y: number) => number): Panorama {
  return {
    width,
    height,
    data: Float32Array.from({ length: 3 * width * height }, (_, i) =>
      grey(Math.floor(i / 3) % width, Math.floor(i / 3 / width)),
    ),
  };
}

/** A white light at `position` that shines along `direction`. */
export function lightAt(position: Vec3, direction: Vec3, light: Partial<PunctualLight>): ModelLight {
  const placement = {
    ...IDENTITY,
    z: normalize(vec3(-direction.x, -direction.y, -direction.z)),
    translation: position,
  };
  return {
    name: 'light',
    placement,
    light: { type: 'point', color: vec3(1, 1, 1), intensity: 1, innerAngle: 0, outerAngle: 45, ...light },
  };
}

/** A user's white light, aimed at `target`. */
export function lampAt(position: Vec3, target: Vec3, light: Partial<Lamp>, scale = vec3(1, 1, 1)): LightObject {
  const transform = { position, rotation: aimedAt(position, target), scale };
  return {
    kind: 'light',
    id: 'lamp',
    name: 'Lamp',
    visible: true,
    transform,
    light: { ...lightAt(position, target, {}).light, ...light },
  };
}

export interface Shot extends Partial<Omit<PathSettings, 'scene' | 'camera'>> {
  readonly camera?: Partial<Camera>;
  readonly size?: number;
  readonly samples?: number;
}

export function settingsFor(scene: PackedScene, { camera, size = 1, samples: _, ...rest }: Shot): PathSettings {
  const shot = shotFor({ ...EMPTY_DOCUMENT, camera: { ...EMPTY_DOCUMENT.camera, ...camera } }, size, size, scene);
  return { ...shot, scene: scene.buffers, photons: NO_PHOTONS, glassBounces: 0, ...rest };
}

export function traceInputs(scene: PackedScene, shot: Shot) {
  const mask = { width: 1, height: 1, data: new Float32Array(4) };
  return {
    settings: settingsFor(scene, shot),
    left: 0,
    bottom: 0,
    firstSample: 0,
    sampleCount: shot.samples ?? 1,
    masked: false,
    mask,
  };
}

/** The mean of a one-pixel picture, by calling the kernel directly. */
export const tracePixel = (scene: PackedScene, shot: Shot): Vec4 =>
  scale4(traceKernel(0, 0, traceInputs(scene, shot)), 1 / (shot.samples ?? 1));
