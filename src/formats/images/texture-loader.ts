// Loads a model's texture images, each once. One that is missing or damaged costs a warning, not the model.
import type { Bitmap, Texture } from '../../scene/material.ts';
import { InputError, LimitError, naming } from '../errors.ts';
import { nameOf } from '../files/file-set.ts';
import { isNewerImage } from '../legacy/images.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Reading } from '../reading/reading.ts';
import { halved } from './bake.ts';
import { decodeImage, dependsOnUse } from './decode.ts';
import type { ImageUse } from './header.ts';
import { atlasOf, findTiles, FIRST_TILE, UDIM } from './udim.ts';

/** Decoded images stay in memory with the model. Together they may have this many pixels (512 MB). */
const PIXELS_KEPT = 2 ** 27;

const pixelsOf = ({ width, height }: Bitmap): number => width * height;

export function plainTexture(image: Bitmap): Texture {
  return { image, uvSet: 0, wrapU: 'repeat', wrapV: 'repeat', filter: 'linear', transform: [1, 0, 0, 0, 1, 0] };
}

interface ImageFile {
  readonly path: string;
  readonly read: () => Promise<Uint8Array | undefined>;
}

export class TextureLoader {
  /** Whether images' colour profiles count. */
  appliesProfiles = true;
  readonly #reading: Reading;
  readonly #images = new Map<string, Partial<Record<ImageUse, Bitmap>>>();
  readonly #atlases = new Map<string, Bitmap | undefined>();
  #kept: Bitmap[] = [];
  readonly #budget: number;
  /** No image is kept with more pixels than this. */
  #largest = Infinity;

  constructor(reading: Reading, budget = PIXELS_KEPT) {
    this.#reading = reading;
    this.#budget = budget;
  }

  /** An image in a side file. */
  async file(reference: string, referrer?: string, use?: ImageUse): Promise<Bitmap | undefined> {
    const image = await this.found(reference, use, async (name) => {
      const path = await this.#reading.find(name, 'image', referrer);
      return path === undefined ? undefined : { path, read: () => this.#reading.read(path) };
    });
    if (image !== 'missing') return image;
    this.#reading.warn(`The texture ${this.#reading.missing(reference.replace(UDIM, String(FIRST_TILE)))} is missing.`);
    return undefined;
  }

  /** The image, or the UDIM tiles, that `find` locates for a reference. */
  async found(
    reference: string,
    use: ImageUse | undefined,
    find: (reference: string) => Promise<ImageFile | undefined>,
  ): Promise<Bitmap | 'missing' | undefined> {
    if (!UDIM.test(reference) || this.#reading.repeats('first tile only')) {
      const file = await find(reference.replace(UDIM, String(FIRST_TILE)));
      return file ? this.load(file.path, file.read, use) : 'missing';
    }
    const files = await findTiles(reference, find);
    const key = [use, ...[...files.values()].map(({ path }) => path)].join();
    if (!this.#atlases.has(key)) {
      const tiles = new Map<number, Bitmap>();
      for (const [tile, { path, read }] of files) {
        const image = await this.#decode(nameOf(path), (await read()) ?? new Uint8Array(), use ?? 'color');
        if (image) tiles.set(tile, image);
      }
      const parts = new Set(tiles.values());
      this.#kept = this.#kept.filter((image) => !parts.has(image));
      this.#atlases.set(key, tiles.size > 0 ? this.#keep(atlasOf(tiles)) : undefined);
    }
    return files.size > 0 ? this.#atlases.get(key) : 'missing';
  }

  /** An image from anywhere, which `path` tells apart from the others. */
  async load(
    path: string,
    read: () => Promise<Uint8Array | undefined>,
    use: ImageUse = 'color',
  ): Promise<Bitmap | undefined> {
    const known = this.#images.get(path) ?? {};
    if (use in known) return known[use];
    const bytes = (await read()) ?? new Uint8Array();
    const image = await this.#decode(nameOf(path), bytes, use);
    this.#images.set(
      path,
      use === 'height' || dependsOnUse(nameOf(path), bytes)
        ? { ...known, [use]: image }
        : { ...known, color: image, data: image },
    );
    return image;
  }

  async #decode(name: string, bytes: Uint8Array, use: ImageUse): Promise<Bitmap | undefined> {
    const admit = (pixels: number): void => {
      checkLimit('pixels in one texture', pixels);
      this.#reading.spend('pixels in all textures', pixels);
    };
    try {
      const isOld = this.#reading.repeats('fewer images');
      if (isOld && isNewerImage(name, bytes)) throw new InputError(`${name}: this scene was made without it`);
      return this.#keep(await naming(name, () => decodeImage(name, bytes, admit, use, this.appliesProfiles && !isOld)));
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof LimitError) throw error;
      this.#reading.warn(`Left out the texture ${error.message}.`);
      return undefined;
    }
  }

  /**
   * Makes room by halving the largest images, all alike. Those that were handed out earlier change in place, so their
   * order does not count.
   */
  #keep(image: Bitmap): Bitmap {
    this.#kept.push(image);
    for (let unchecked = [image]; ; unchecked = this.#kept) {
      for (const each of unchecked) {
        while (pixelsOf(each) > this.#largest) Object.assign(each, halved(each));
      }
      if (this.#kept.reduce((sum, each) => sum + pixelsOf(each), 0) <= this.#budget) return image;
      this.#largest = Math.max(this.#kept.reduce((most, each) => Math.max(most, pixelsOf(each)), 0) - 1, 1);
      this.#reading.warn('Some textures were scaled down to fit in memory.');
    }
  }
}
