// Decodes the images that a document's materials and labels name, and turns them into what texture slots hold.
import { kept } from '../../math/kept.ts';
import { linearOf, srgbOf } from '../../math/srgb.ts';
import { SLOT_HOLDS, TEXTURE_SLOTS, type Bitmap, type TextureSlot } from '../../scene/material.ts';
import type { ImageFile, MapRole, Maps } from '../../scene/materials/scene-material.ts';
import type { ReadAsset, UserImages } from '../../scene/persistence/assets.ts';
import type { WornImages } from '../../scene/persistence/asset-hashes.ts';
import { displacedMesh } from '../convert/displace-mesh.ts';
import { naming } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';
import { bake, hasTransparency } from './bake.ts';
import { normalsOfHeights } from './bump.ts';
import { decodeImage } from './decode.ts';
import type { ImageUse } from './header.ts';

type Slots = Partial<Record<TextureSlot, Bitmap>>;

/** Rejects with an InputError that names the file and the cause. */
export const readImage = (name: string, bytes: Uint8Array, use?: ImageUse): Promise<Bitmap> =>
  naming(name, () => decodeImage(name, bytes, (pixels) => checkLimit('pixels in one texture', pixels), use, true));

export const useOf = (role: MapRole): ImageUse => (SLOT_HOLDS[role as TextureSlot] === 'srgb' ? 'color' : 'data');

const inAlpha = (image: Bitmap): Bitmap =>
  hasTransparency(image) ? image : bake([image], ([grey], output) => (output[3] = grey[0]));

function slotsOf(images: Partial<Record<MapRole, Bitmap>>): Slots {
  const { roughness, gloss, orm, metallic, normalDirectX, height } = images;
  const slots: Slots = {};
  for (const slot of TEXTURE_SLOTS) {
    const image = images[slot];
    if (image) slots[slot] = SLOT_HOLDS[slot] === 'alpha' ? inAlpha(image) : image;
  }
  if (orm) slots.metallicRoughness = orm;
  if (roughness ?? gloss) {
    // One lookup serves both.
    slots.metallicRoughness = bake([roughness ?? gloss, metallic ?? orm], ([rough, metal], output) => {
      output[1] = roughness ? rough[1] : 1 - rough[1];
      output[2] = metal[2];
    });
  }
  if (roughness ?? gloss ?? orm) delete slots.metallic;
  if (normalDirectX)
    slots.normal ??= bake([normalDirectX], ([{ 0: x, 1: y, 2: z }], output) => output.set([x, 1 - y, z]));
  if (height) slots.normal ??= normalsOfHeights(height, 0);
  return slots;
}

/** So that filtering does not draw the colour of clear texels into a label's edge. */
const premultiplied = (image: Bitmap): Bitmap =>
  bake([image], ([texel], output) => {
    output.set(texel);
    for (let i = 0; i < 3 && texel[3] < 1; i++) output[i] = srgbOf(linearOf(texel[i]) * texel[3]);
  });

const keyOf = (maps: Maps): string => JSON.stringify(Object.entries(maps).map(([role, { hash }]) => [role, hash]));

export class LoadedImages implements UserImages {
  readonly #maps = new Map<string, Slots>();
  readonly #labels = new Map<string, Bitmap>();
  readonly #heights = new Map<string, Bitmap>();
  readonly displaced = displacedMesh;

  /** What `earlier` holds is not decoded again. */
  static async load(
    { maps, labels, heights = [] }: WornImages,
    readAsset: ReadAsset,
    earlier = new LoadedImages(),
  ): Promise<LoadedImages> {
    const loaded = new LoadedImages();
    const read = async ({ name, hash }: ImageFile, use?: ImageUse) => readImage(name, await readAsset(hash), use);
    for (const set of maps) {
      const known = loaded.#maps.get(keyOf(set)) ?? earlier.#maps.get(keyOf(set));
      const images: Partial<Record<MapRole, Bitmap>> = {};
      for (const [role, file] of known ? [] : (Object.entries(set) as [MapRole, ImageFile][]))
        if (role !== 'height' || !(set.normal ?? set.normalDirectX)) images[role] = await read(file, useOf(role));
      kept(loaded.#maps, keyOf(set), () => known ?? slotsOf(images));
    }
    for (const file of labels) {
      const known = loaded.#labels.get(file.hash) ?? earlier.#labels.get(file.hash);
      loaded.#labels.set(file.hash, known ?? premultiplied(await read(file)));
    }
    for (const file of heights) {
      const known = loaded.#heights.get(file.hash) ?? earlier.#heights.get(file.hash);
      loaded.#heights.set(file.hash, known ?? (await read(file, 'height')));
    }
    return loaded;
  }

  get all(): Bitmap[] {
    return [...[...this.#maps.values()].flatMap((slots) => Object.values(slots)), ...this.#labels.values()];
  }

  maps(maps: Maps): Slots {
    return this.#maps.get(keyOf(maps)) ?? {};
  }

  heights({ hash }: ImageFile): Bitmap | undefined {
    return this.#heights.get(hash);
  }

  label({ name, hash }: ImageFile): Bitmap {
    const image = this.#labels.get(hash);
    if (!image) throw new Error(`${name} is not part of the document that was loaded.`);
    return image;
  }
}
