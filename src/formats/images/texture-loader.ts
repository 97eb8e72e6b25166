// Loads a model's texture images, each once. One that is missing or damaged costs a warning, not the model.
import type { Bitmap, Texture } from '../../scene/material.ts';
import { InputError, LimitError, naming } from '../errors.ts';
import { nameOf } from '../file-set.ts';
import { checkLimit } from '../limits.ts';
import type { Reading } from '../reading.ts';
import { shrunk } from './bake.ts';
import { decodeImage } from './decode.ts';

/** Decoded images stay in memory with the model. Past this many pixels (512 MB), further ones are kept small. */
const PIXELS_KEPT_WHOLE = 2 ** 27;
const SMALL_SIDE = 1024;

export function plainTexture(image: Bitmap): Texture {
  return { image, uvSet: 0, wrapU: 'repeat', wrapV: 'repeat', filter: 'linear', transform: [1, 0, 0, 0, 1, 0] };
}

export class TextureLoader {
  readonly #reading: Reading;
  readonly #images = new Map<string, Bitmap | undefined>();
  #pixelsKept = 0;

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  /** An image in a side file. */
  async file(reference: string, referrer?: string): Promise<Bitmap | undefined> {
    const path = await this.#reading.find(reference, 'image', referrer);
    if (path !== undefined) return this.load(path, () => this.#reading.read(path));
    this.#reading.warn(`The texture ${this.#reading.missing(reference)} is missing.`);
    return undefined;
  }

  /** An image from anywhere, which `path` tells apart from the others. */
  async load(path: string, read: () => Promise<Uint8Array | undefined>): Promise<Bitmap | undefined> {
    if (!this.#images.has(path)) this.#images.set(path, await this.#decode(nameOf(path), await read()));
    return this.#images.get(path);
  }

  async #decode(name: string, bytes: Uint8Array | undefined): Promise<Bitmap | undefined> {
    const admit = (pixels: number): void => {
      checkLimit('pixels in one texture', pixels);
      this.#reading.spend('pixels in all textures', pixels);
    };
    try {
      return this.#kept(await naming(name, () => decodeImage(name, bytes ?? new Uint8Array(), admit)));
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof LimitError) throw error;
      this.#reading.warn(`Left out the texture ${error.message}.`);
      return undefined;
    }
  }

  #kept(image: Bitmap): Bitmap {
    const fits = this.#pixelsKept + image.width * image.height <= PIXELS_KEPT_WHOLE || Math.max(image.width, image.height) <= SMALL_SIDE;
    const kept = fits ? image : shrunk(image, this.#pixelsKept === 0 ? 8 * SMALL_SIDE : SMALL_SIDE);
    if (!fits) this.#reading.warn('Some textures were scaled down to fit in memory.');
    this.#pixelsKept += kept.width * kept.height;
    return kept;
  }
}
