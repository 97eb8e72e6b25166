// A glTF's binary data: buffers from the GLB, data URIs or side files, and views of them, unpacked if meshopt packed
// them.
import { dataUrlBytes } from '../reading/bytes.ts';
import { decoding, InputError, MissingFileError } from '../errors.ts';
import type { Reading } from '../reading/reading.ts';
import { itemAt, type Gltf, type MeshoptView } from './schema.ts';

export const isDataUri = (uri: string): boolean => /^data:/i.test(uri);

const packingOf = ({ extensions }: Gltf['bufferViews'][number]): MeshoptView | undefined =>
  extensions.KHR_meshopt_compression ?? extensions.EXT_meshopt_compression;

export class Buffers {
  readonly #gltf: Gltf;
  readonly #binary: Uint8Array | undefined;
  readonly #reading: Reading;
  readonly #buffers = new Map<number, Uint8Array>();
  readonly #views = new Map<number, Uint8Array>();

  constructor(gltf: Gltf, binary: Uint8Array | undefined, reading: Reading) {
    this.#gltf = gltf;
    this.#binary = binary;
    this.#reading = reading;
  }

  /** Only what is asked for is read, so a missing file of animation or fallback data does no harm. */
  async view(index: number): Promise<Uint8Array> {
    const cached = this.#views.get(index);
    if (cached) return cached;
    const view = itemAt(this.#gltf.bufferViews, index, 'buffer view');
    const packing = packingOf(view);
    const { buffer, byteOffset, byteLength } = packing ?? view;
    const whole = this.#buffers.get(buffer) ?? (await this.#load(buffer));
    this.#buffers.set(buffer, whole);
    if (byteOffset + byteLength > whole.length) {
      throw new InputError(
        `buffer view ${index} ends at byte ${byteOffset + byteLength}, but ${this.#nameOf(buffer)} has only ${whole.length}`,
      );
    }
    const stored = whole.subarray(byteOffset, byteOffset + byteLength);
    const bytes = packing ? await this.#unpack(stored, packing) : stored;
    this.#views.set(index, bytes);
    return bytes;
  }

  #nameOf(buffer: number): string {
    const { uri } = this.#gltf.buffers[buffer];
    return uri && !isDataUri(uri) ? uri : `buffer ${buffer}`;
  }

  async #load(index: number): Promise<Uint8Array> {
    const { uri } = itemAt(this.#gltf.buffers, index, 'buffer');
    if (!uri) {
      if (index === 0 && this.#binary) return this.#binary;
      throw new InputError(`buffer ${index} has no data`);
    }
    if (isDataUri(uri)) return decoding(`data URI of buffer ${index}`, () => dataUrlBytes(uri));
    const path = await this.#reading.find(uri, 'buffer');
    const bytes = path === undefined ? undefined : await this.#reading.read(path);
    if (bytes) return bytes;
    throw new MissingFileError(await this.#allMissing(uri));
  }

  /** So that the user is asked once, and not for one file after another. */
  async #allMissing(first: string): Promise<string[]> {
    const names = new Set([this.#reading.missing(first)]);
    for (const buffer of new Set(this.#gltf.bufferViews.map((view) => (packingOf(view) ?? view).buffer))) {
      const uri = this.#gltf.buffers.at(buffer)?.uri;
      if (uri && !isDataUri(uri) && (await this.#reading.find(uri, 'buffer')) === undefined)
        names.add(this.#reading.missing(uri));
    }
    return [...names];
  }

  async #unpack(packed: Uint8Array, { count, byteStride, mode, filter }: MeshoptView): Promise<Uint8Array> {
    this.#reading.spend('bytes unpacked', count * byteStride);
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    const bytes = new Uint8Array(count * byteStride);
    await decoding('meshopt data', () =>
      MeshoptDecoder.decodeGltfBuffer(bytes, count, byteStride, packed, mode, filter),
    );
    return bytes;
  }
}
