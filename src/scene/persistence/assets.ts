// The decoded files behind a document.
import type { ModelSource } from '../document.ts';
import type { LightProfile } from '../lighting/light-profile.ts';
import type { Model, Panorama } from '../model.ts';
import type { Bitmap, TextureSlot } from '../material.ts';
import type { ImageFile, Maps } from '../materials/scene-material.ts';

/** The images of a document's own materials and labels. */
export interface UserImages {
  readonly all: readonly Bitmap[];
  maps(maps: Maps): Partial<Record<TextureSlot, Bitmap>>;
  /** Premultiplied. */
  label(file: ImageFile): Bitmap;
}

/** While a source stays the same these stay the same objects, so that work done on them can be kept. */
export interface SceneAssets {
  model(source: ModelSource): Model;
  /** Undefined when the document has no environment. */
  readonly panorama: Panorama | undefined;
  /** Lights' IES files, by hash. */
  readonly profiles?: ReadonlyMap<string, LightProfile>;
  readonly images?: UserImages;
  readonly backplate?: Bitmap;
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
