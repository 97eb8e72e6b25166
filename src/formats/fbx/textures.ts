// The images of an FBX file's textures, embedded or in side files.
import { radians } from '../../math/scalar.ts';
import { ONE, ZERO } from '../../math/vector.ts';
import type { Bitmap } from '../../scene/material.ts';
import { isCutOut } from '../images/coverage.ts';
import { UDIM } from '../images/udim.ts';
import { uvTransform, type SourceMap } from '../source/material.ts';
import { concatenate, dataUrlBytes, startsWith } from '../reading/bytes.ts';
import { quoted } from '../errors.ts';
import { nameOf, normalizePath } from '../files/file-set.ts';
import { hasTransparency } from '../images/bake.ts';
import type { ImageUse } from '../images/header.ts';
import { TextureLoader } from '../images/texture-loader.ts';
import type { Reading } from '../reading/reading.ts';
import { objectsOf, type FbxDocument, type FbxObject } from './objects.ts';
import { childOf, textIn, textOf, type FbxValue } from './records.ts';

const pathsOf = ({ record }: FbxObject): string[] =>
  ['RelativeFilename', 'FileName', 'Filename'].map((name) => textIn(record, name)).filter(Boolean);

const contentOf = ({ record }: FbxObject): FbxValue[] =>
  childOf(record, 'Content')?.values.filter(
    (value) => (typeof value === 'string' || value instanceof Uint8Array) && value.length > 0,
  ) ?? [];

/**
 * A text file has base64, in pieces that may each be padded. What is not base64 gives no bytes, and so a warning about
 * the image.
 */
function bytesOf(content: readonly FbxValue[]): Uint8Array {
  if (content[0] instanceof Uint8Array) return concatenate(content.filter((value) => value instanceof Uint8Array));
  try {
    return concatenate(
      content
        .map(textOf)
        .join('')
        .split(/=+/)
        .map((piece) => dataUrlBytes(`data:;base64,${piece}`)),
    );
  } catch {
    return new Uint8Array();
  }
}

/** In a PNG's header, this bit of the colour type. */
const hasAlphaChannel = (bytes: Uint8Array): boolean => startsWith(bytes, '\x89PNG') && (bytes[25] & 4) !== 0;

export class Textures {
  readonly #reading: Reading;
  readonly #loader: TextureLoader;
  readonly #isFromBlender: boolean;
  /** An image that several textures show is embedded once, and the others know it by its path. */
  readonly #embedded = new Map<string, FbxObject>();
  readonly #keys = new Map<FbxObject, string>();
  readonly #withAlpha = new Set<Bitmap>();

  constructor(document: FbxDocument, reading: Reading) {
    this.#reading = reading;
    this.#loader = new TextureLoader(reading);
    this.#isFromBlender = /blender/i.test(document.creator);
    for (const video of objectsOf(document, 'Video').filter((each) => contentOf(each).length > 0)) {
      for (const path of pathsOf(video)) this.#embedded.set(path, video);
    }
  }

  async map(node: FbxObject, use: ImageUse): Promise<SourceMap | undefined> {
    const texture = this.#fileTexture(node);
    const image = texture && (await this.#image(texture, use));
    if (!texture || !image) return undefined;
    const [size, turn, offset] = [
      texture.vector('Scaling', ONE),
      texture.vector('Rotation', ZERO).z,
      texture.vector('Translation', ZERO),
    ];
    const [wrapU, wrapV] = ['WrapModeU', 'WrapModeV'].map((name) =>
      texture.number(name, 0) === 1 ? 'clamp' : 'repeat',
    );
    // Blender writes the reciprocal of its scale, and its angle negated and in radians.
    const transform = this.#isFromBlender
      ? uvTransform([1 / (size.x || 1), 1 / (size.y || 1)], -turn, [offset.x, offset.y])
      : uvTransform([size.x || 1, size.y || 1], radians(turn), [offset.x, offset.y]);
    const uvName = texture.text('UVSet');
    return { image, uvName: uvName === 'default' ? '' : uvName, wrapU, wrapV, filter: 'linear', transform };
  }

  /**
   * Blender reads opacity from an image's alpha channel if it has one, however solid. Only a plain mask is taken from
   * the greys of such an image.
   */
  async opacityMap(node: FbxObject): Promise<SourceMap | undefined> {
    const map = await this.map(node, 'data');
    const isSolid =
      map &&
      this.#isFromBlender &&
      this.#withAlpha.has(map.image) &&
      !hasTransparency(map.image) &&
      !isCutOut(map.image, 0);
    return isSolid ? undefined : map;
  }

  /**
   * Layers, colour corrections and the like are textures with further textures connected to them. The nearest with a
   * file is taken.
   */
  #fileTexture(node: FbxObject): FbxObject | undefined {
    const found = new Set([node]);
    for (const texture of found) {
      if (pathsOf(texture).length > 0 || texture.linked('Video').length > 0) return texture;
      const inputs = texture.sources.map(({ object }) => object).filter(({ kind }) => kind.endsWith('Texture'));
      if (new Set(inputs).size > 1)
        this.#reading.warn(`The texture ${quoted(texture.name)} mixes several others, and only the first was read.`);
      for (const input of inputs) found.add(input);
    }
    this.#reading.warn(`Left out the texture ${quoted(node.name)}: it is not an image.`);
    return undefined;
  }

  async #image(texture: FbxObject, use: ImageUse): Promise<Bitmap | undefined> {
    const videos = texture.linked('Video');
    const paths = [texture, ...videos].flatMap(pathsOf);
    const video =
      videos.find((each) => contentOf(each).length > 0) ?? paths.map((path) => this.#embedded.get(path)).find(Boolean);
    if (video) {
      const key = this.#keys.get(video) ?? `/${this.#keys.size}/${nameOf(normalizePath(paths[0] ?? video.name))}`;
      this.#keys.set(video, key);
      return this.#load(key, () => Promise.resolve(bytesOf(contentOf(video))), use);
    }
    if (paths.length === 0) return undefined;
    if (UDIM.test(paths[0])) return this.#loader.file(paths[0], undefined, use);
    const path = await this.#reading.find(paths[0], 'image');
    if (path !== undefined) return this.#load(path, () => this.#reading.read(path), use);
    this.#reading.warn(`The texture ${this.#reading.missing(paths[0])} is missing.`);
    return undefined;
  }

  async #load(key: string, read: () => Promise<Uint8Array | undefined>, use: ImageUse): Promise<Bitmap | undefined> {
    let bytes: Uint8Array | undefined;
    const image = await this.#loader.load(key, async () => (bytes = await read()), use);
    if (image && bytes && hasAlphaChannel(bytes)) this.#withAlpha.add(image);
    return image;
  }
}
