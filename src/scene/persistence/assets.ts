// The decoded files behind a document.
import type { ModelSource } from '../document.ts';
import type { LightProfile } from '../lighting/light-profile.ts';
import type { Model, Panorama } from '../model.ts';

/** While a source stays the same these stay the same objects, so that work done on them can be kept. */
export interface SceneAssets {
  model(source: ModelSource): Model;
  /** Undefined when the document has no environment. */
  readonly panorama: Panorama | undefined;
  /** Lights' IES files, by hash. */
  readonly profiles?: ReadonlyMap<string, LightProfile>;
}

/** Fetches a stored file by the hash of its content. */
export type ReadAsset = (hash: string) => Promise<Uint8Array>;

/** For files that are all in memory. */
export function assetReader(files: ReadonlyMap<string, Uint8Array>): ReadAsset {
  return (hash) => {
    const bytes = files.get(hash);
    return bytes
      ? Promise.resolve(bytes)
      : Promise.reject(new Error('The scene refers to a file that it does not hold.'));
  };
}
