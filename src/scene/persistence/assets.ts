// The decoded files behind a document.
import type { Vec2, Vec3 } from '../../math/vector.ts';
import type { ModelSource } from '../document.ts';
import type { LightProfile } from '../lighting/light-profile.ts';
import type { Mesh, Model, Panorama } from '../model.ts';
import type { Bitmap, Texture, TextureSlot } from '../material.ts';
import type { ImageFile, Maps } from '../materials/scene-material.ts';

/** How a height map moves a mesh. */
export interface Displacement {
  readonly texture: Texture;
  /** Of white above black, in metres. */
  readonly depth: number;
  /** Metres for each of the mesh's units, by axis. */
  readonly stretch: Vec3;
  /** The most to dice it into. */
  readonly triangles: number;
  /** For a projected map: where a point of the mesh lies on it. */
  readonly placesOf?: (point: Vec3, normal: Vec3) => readonly { readonly uv: Vec2; readonly weight: number }[];
}

/** The images of a document's own materials and labels. */
export interface UserImages {
  readonly all: readonly Bitmap[];
  maps(maps: Maps): Partial<Record<TextureSlot, Bitmap>>;
  /** Premultiplied. */
  label(file: ImageFile): Bitmap;
  /** For a map that displaces. */
  heights(file: ImageFile): Bitmap | undefined;
  displaced(mesh: Mesh, displacement: Displacement): Mesh;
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
