// Tells whether two renders are of the same thing. It guards against mistakes, not against forgery.
import type { Size } from '../../math/size.ts';
import type { PackedScene } from '../../packing/packed-scene.ts';
import type { SceneDocument } from '../../scene/document.ts';
import { backplateOf } from '../../scene/persistence/asset-hashes.ts';
import type { FilmSettings } from '../film/film.ts';

/** Raise this when a change to the kernels changes what samples converge to. */
const RENDERER_VERSION = 2;

/**
 * 64 bits, from two multiply-and-shift lanes. Unlike `crypto.subtle`, this is there on any page, and copies nothing.
 */
function hash(words: Uint32Array | Uint8Array): string {
  let a = words.length;
  let b = 0x9e3779b9;
  for (let i = 0; i < words.length; i++) {
    a = Math.imul(a ^ words[i], 0x85ebca6b);
    a ^= a >>> 15;
    b = Math.imul(b + words[i], 0xc2b2ae35);
    b ^= b >>> 13;
  }
  return [a, b].map((lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('');
}

export function hashScene({ buffers: { geometry, vertices, texels, environment, tables } }: PackedScene): string {
  return [geometry, vertices, texels, environment, tables]
    .map((data) => hash(new Uint32Array(data.buffer, data.byteOffset, data.length)))
    .join();
}

/**
 * Files go by their content, so this describes the scene fully. Keys are sorted because a stored document may have them
 * in another order.
 */
export function sceneIdOf(document: SceneDocument): string {
  const { objects, environment, floor, fog, lightGroups = [] } = document;
  return JSON.stringify(
    [objects, environment, floor, fog, backplateOf(document), ...lightGroups],
    (_key, value: unknown) =>
      value instanceof Object && !Array.isArray(value)
        ? Object.fromEntries(Object.entries(value).toSorted(([a], [b]) => (a < b ? -1 : 1)))
        : value,
  );
}

/** The sample range and the display settings are left out: they may differ between the parts of one render. */
export function fingerprintOf(sceneId: string, { width, height }: Size, { shot, noiseTarget }: FilmSettings): string {
  // Kernels see float32, and rounding to it hides the last digits, in which machines may differ.
  const text = JSON.stringify(
    [RENDERER_VERSION, sceneId, width, height, { ...shot, room: undefined }, noiseTarget],
    (_key, value: unknown) => (typeof value === 'number' ? Math.fround(value) : value),
  );
  return hash(new TextEncoder().encode(text));
}
