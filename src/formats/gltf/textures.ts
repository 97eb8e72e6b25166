// A glTF's textures: their images, samplers and KHR_texture_transform.
import type { Bitmap, Texture, WrapMode } from '../../scene/material.ts';
import { textureTransform } from '../../scene/motion/texture-transform.ts';
import { dataUrlBytes } from '../reading/bytes.ts';
import { decoding } from '../errors.ts';
import { TextureLoader } from '../images/texture-loader.ts';
import type { Reading } from '../reading/reading.ts';
import { isDataUri, type Buffers } from './buffers.ts';
import { itemAt, type Gltf, type TextureInfo } from './schema.ts';

const NEAREST = 9728;
const WRAP_MODES: Partial<Record<number, WrapMode>> = { 33071: 'clamp', 33648: 'mirror' };

export const texCoordOf = (info: TextureInfo): number =>
  info.extensions.KHR_texture_transform.texCoord ?? info.texCoord;

/** As `textureTransform` takes it. */
export function transformNumbers(info: TextureInfo): number[] {
  const { offset, rotation, scale } = info.extensions.KHR_texture_transform;
  return [offset[0], offset[1], rotation, scale[0], scale[1]];
}

export class Textures {
  readonly #gltf: Gltf;
  readonly #buffers: Buffers;
  readonly #reading: Reading;
  readonly #loader: TextureLoader;

  constructor(gltf: Gltf, buffers: Buffers, reading: Reading) {
    this.#gltf = gltf;
    this.#buffers = buffers;
    this.#reading = reading;
    this.#loader = new TextureLoader(reading);
    // glTF has them ignored.
    this.#loader.appliesProfiles = false;
  }

  /** `uvSets` are the TEXCOORD numbers that the material's meshes hold as uv0 and uv1. */
  async texture(info: TextureInfo, uvSets: readonly number[]): Promise<Texture | undefined> {
    const { source, sampler = -1, extensions } = itemAt(this.#gltf.textures, info.index, 'texture');
    const uvSet = uvSets.indexOf(texCoordOf(info));
    if (uvSet !== 0 && uvSet !== 1)
      return this.#leaveOut('A texture was left out: its material uses more than two UV sets.');
    // Where there is a choice, the plain source is the better picture and has the lighter decoder.
    const {
      EXT_texture_webp: webp,
      EXT_texture_avif: avif,
      KHR_texture_basisu: ktx2,
      MSFT_texture_dds: dds,
    } = extensions;
    const choices = [source, ...[webp, avif, ktx2, dds].map((each) => each.source)].filter(
      (each) => each !== undefined,
    );
    if (choices.length === 0)
      return this.#leaveOut(`Texture ${info.index} was left out: it has no image of a supported kind.`);

    const {
      magFilter,
      wrapS = 0,
      wrapT = 0,
    } = sampler < 0 ? { magFilter: 0 } : itemAt(this.#gltf.samplers, sampler, 'sampler');
    const [wrapU, wrapV] = [WRAP_MODES[wrapS] ?? 'repeat', WRAP_MODES[wrapT] ?? 'repeat'];
    for (const choice of choices) {
      const image = await this.#image(choice);
      if (image)
        return {
          image,
          uvSet,
          wrapU,
          wrapV,
          filter: magFilter === NEAREST ? 'nearest' : 'linear',
          transform: textureTransform(transformNumbers(info)),
        };
    }
    return undefined;
  }

  #leaveOut(warning: string): undefined {
    this.#reading.warn(warning);
    return undefined;
  }

  async #image(index: number): Promise<Bitmap | undefined> {
    const { name, uri, bufferView } = itemAt(this.#gltf.images, index, 'image');
    const label = `${index}/${name || `image ${index}`}`;
    if (bufferView !== undefined) return this.#loader.load(label, () => this.#buffers.view(bufferView));
    if (!uri) return this.#leaveOut(`Image ${index} was left out: it has no data.`);
    return isDataUri(uri)
      ? this.#loader.load(label, () => decoding(`data URI of image ${index}`, () => dataUrlBytes(uri)))
      : this.#loader.file(uri);
  }
}
