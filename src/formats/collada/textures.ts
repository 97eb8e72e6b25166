// A Collada <texture>, followed through its sampler and surface to an image.
import { radians } from '../../math/scalar.ts';
import type { Bitmap } from '../../scene/material.ts';
import { uvTransform, type SourceMap, type SourceWrap } from '../source/material.ts';
import { dataUrlBytes } from '../reading/bytes.ts';
import { quoted } from '../errors.ts';
import type { ImageUse } from '../images/header.ts';
import { TextureLoader } from '../images/texture-loader.ts';
import type { Reading } from '../reading/reading.ts';
import { byId, type Folder } from './library.ts';
import { numberIn, type XmlElement } from './xml.ts';

const WRAP_MODES: Partial<Record<string, SourceWrap>> = {
  MIRROR: 'mirror',
  CLAMP: 'clamp',
  BORDER: 'border',
  MIRROR_ONCE: 'mirror once',
};

export const parameterOf = (effect: XmlElement, sid: string | undefined): XmlElement | undefined =>
  effect.family().find(({ name, attributes }) => name === 'newparam' && attributes.sid === sid?.trim());

/** What is damaged gives no bytes, and so a warning about the image. */
function embeddedBytes(hex: XmlElement | undefined, url: string): Uint8Array {
  if (hex) {
    const digits = hex.text.replace(/\s/g, '');
    return new Uint8Array(digits.length >> 1).map((_, i) => parseInt(digits.slice(2 * i, 2 * i + 2), 16));
  }
  try {
    return dataUrlBytes(url);
  } catch {
    return new Uint8Array();
  }
}

export class Textures {
  readonly #folder: Folder;
  readonly #reading: Reading;
  readonly #loader: TextureLoader;

  constructor(folder: Folder, reading: Reading) {
    this.#folder = folder;
    this.#reading = reading;
    this.#loader = new TextureLoader(reading);
  }

  /** Of an element such as `<diffuse>`, if it holds a texture. */
  async map(slot: XmlElement | undefined, effect: XmlElement): Promise<SourceMap | undefined> {
    const texture = slot?.child('texture');
    if (!texture) return undefined;
    // Version 1.4 goes by way of a surface and 1.5 does not. Some exporters name the image at once.
    const name = texture.attributes.texture;
    const sampler = parameterOf(effect, name);
    const source = sampler?.find('source')?.text;
    const ids = [
      sampler?.find('instance_image')?.attributes.url,
      parameterOf(effect, source)?.find('init_from')?.text,
      source,
      name,
    ];
    const element = ids.map((id) => byId(effect.document, id, 'image')).find(Boolean);
    if (!element) this.#reading.warn(`The image of the texture ${quoted(name ?? '')} is not defined.`);
    const image = element && (await this.#image(element, slot?.name === 'bump' ? 'data' : 'color'));
    if (!image) return undefined;

    const [wrapU, wrapV] = ['wrap_s', 'wrap_t'].map(
      (axis) => WRAP_MODES[sampler?.find(axis)?.text.trim() ?? ''] ?? 'repeat',
    );
    // Maya's names for tiling, which other exporters use too.
    const setting = (key: string, fallback: number): number => numberIn(texture.find(key), fallback);
    const size = [setting('repeatU', 1) || 1, setting('repeatV', 1) || 1];
    const transform = uvTransform(size, radians(setting('rotateUV', 0)), [
      setting('offsetU', 0),
      setting('offsetV', 0),
    ]);
    return { image, uvName: texture.attributes.texcoord ?? '', wrapU, wrapV, filter: 'linear', transform };
  }

  async #image(image: XmlElement, use: ImageUse): Promise<Bitmap | undefined> {
    const reference = (image.find('ref') ?? image.find('init_from'))?.text.trim() ?? '';
    const hex = image.find('hex') ?? image.find('data');
    if (hex || reference.startsWith('data:')) {
      const extension = hex?.attributes.format ?? image.attributes.format;
      const key = `${image.document.path}/${image.attributes.id}${extension ? `.${extension}` : ''}`;
      return this.#loader.load(key, () => Promise.resolve(embeddedBytes(hex, reference)), use);
    }
    if (reference === '') return undefined;
    const path = await this.#folder.find(reference, 'image', image.document.path);
    if (path !== undefined) return this.#loader.load(path, () => this.#folder.read(path), use);
    this.#folder.lack('texture', reference);
    return undefined;
  }
}
