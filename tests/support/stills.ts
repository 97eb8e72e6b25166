// Scenes and measures that the render tests share.
import { readFileSync } from 'node:fs';
import { fileSet, readModel } from '../../src/formats/index.ts';
import { AssetLoader, sourceOf } from '../../src/formats/opening/scene-assets.ts';
import { splat, vec3 } from '../../src/math/vector.ts';
import { applyUpdate, type PackedScene } from '../../src/packing/packed-scene.ts';
import { ScenePacker } from '../../src/packing/scene-packer.ts';
import type { StillSettings } from '../../src/render/still.ts';
import {
  EMPTY_DOCUMENT,
  NO_TRANSFORM,
  type Sampling,
  type SceneDocument,
  type Shape,
  type ShapeObject,
} from '../../src/scene/document.ts';
import { DEFAULT_FACTORS, type MaterialFactors } from '../../src/scene/material.ts';
import { documentForModel } from '../../src/scene/opening/staging.ts';
import type { Case } from './cases.ts';

const referenceFile = (name: string): Uint8Array =>
  new Uint8Array(readFileSync(new URL(`../../tests/references/${name}`, import.meta.url)));

export function shape(id: string, kind: Shape, material: Partial<MaterialFactors> = {}, x = 0): ShapeObject {
  const transform = { ...NO_TRANSFORM, position: vec3(x, 0, 0) };
  return {
    kind: 'shape',
    id,
    name: id,
    visible: true,
    transform,
    shape: kind,
    material: { ...DEFAULT_FACTORS, specular: 0, ...material },
  };
}

/** A matte box on a floor under an even sky: quick to compile, with soft shadows for noise. */
export const BOX: SceneDocument = {
  ...EMPTY_DOCUMENT,
  objects: [shape('box', 'box', { baseColor: vec3(0.8, 0.3, 0.2) })],
  environment: { source: { kind: 'color', color: splat(1) }, rotation: 0, strength: 1 },
  floor: { ...EMPTY_DOCUMENT.floor, kind: 'solid' },
  display: { ...EMPTY_DOCUMENT.display, denoise: false },
  sampling: { ...EMPTY_DOCUMENT.sampling, samples: 8, bounces: 3 },
};

export async function pack(document: SceneDocument, files = new Map<string, Uint8Array>()): Promise<PackedScene> {
  const assets = await new AssetLoader((hash) => Promise.resolve(files.get(hash)!)).load(document);
  return applyUpdate(undefined, new ScenePacker().pack(document, assets));
}

export function settingsOf(
  document: SceneDocument,
  width: number,
  height: number,
  sampling: Partial<Sampling> = {},
  denoise = false,
): StillSettings {
  return {
    ...document,
    width,
    height,
    sampling: { ...document.sampling, ...sampling },
    display: { ...document.display, denoise },
  };
}

export async function referenceScene({ scene, env }: Case): Promise<{ document: SceneDocument; packed: PackedScene }> {
  const files = fileSet({ [scene]: referenceFile(scene) });
  const model = await readModel(files, scene);
  const { source, assets } = await sourceOf(model, files);
  if (env) assets.set(env, referenceFile(env));
  const staged = documentForModel(model, source, { plain: true });
  const document: SceneDocument = {
    ...staged,
    environment: { ...staged.environment, source: env ? { kind: 'image', name: env, hash: env } : { kind: 'none' } },
    background: { ...staged.background, kind: 'environment' },
    sampling: { ...staged.sampling, bounces: 32 },
  };
  return { document, packed: await pack(document, assets) };
}

/** A case's converged picture, with an alpha of 1. */
export function referencePicture({ reference, width, height }: Case): Float32Array {
  const rgb = new Float32Array(referenceFile(reference).slice(-12 * width * height).buffer);
  return Float32Array.from({ length: 4 * width * height }, (_, i) =>
    i % 4 === 3 ? 1 : rgb[3 * Math.floor(i / 4) + (i % 4)],
  );
}

/** Relative mean squared error of the colour channels. */
export function relativeError(picture: Float32Array, truth: Float32Array): number {
  return (
    truth.reduce((sum, value, i) => (i % 4 === 3 ? sum : sum + (picture[i] - value) ** 2 / (value * value + 0.01)), 0) /
    (0.75 * truth.length)
  );
}

export function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  if (a.length !== b.length) return Infinity;
  return Array.from(a).reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
}
