// Builds small glTF and GLB files out of plain JSON and typed arrays, valid or not.
import { COLORS, pngOf } from './images.ts';

type Json = Record<string, unknown>;
type Data = Float32Array | Uint32Array | Uint16Array | Int16Array | Uint8Array | Int8Array;

const COMPONENT_TYPES = {
  Int8Array: 5120,
  Uint8Array: 5121,
  Int16Array: 5122,
  Uint16Array: 5123,
  Uint32Array: 5125,
  Float32Array: 5126,
};
const SIZES = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };

/** A unit square that faces +Z, with the image upright on it. */
export const QUAD = {
  positions: [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0],
  uvs: [0, 1, 1, 1, 1, 0, 0, 0],
  indices: [0, 1, 2, 0, 2, 3],
};

const padded = (bytes: Buffer, filler: number): Buffer =>
  Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, filler)]);
const words = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);

export class GltfBuilder {
  readonly json: Json = { asset: { version: '2.0' } };
  binary = Buffer.alloc(0);

  /** Appends to one of the file's lists, and gives the index. */
  add(list: string, item: Json): number {
    return ((this.json[list] ??= []) as Json[]).push(item) - 1;
  }

  view(data: Data, extra: Json = {}): number {
    const byteOffset = this.binary.length;
    this.binary = Buffer.concat([this.binary, padded(Buffer.from(data.buffer, data.byteOffset, data.byteLength), 0)]);
    return this.add('bufferViews', { buffer: 0, byteOffset, byteLength: data.byteLength, ...extra });
  }

  accessor(values: Data | number[], type: keyof typeof SIZES, extra: Json = {}): number {
    const data = Array.isArray(values) ? Float32Array.from(values) : values;
    return this.add('accessors', {
      bufferView: this.view(data),
      componentType: COMPONENT_TYPES[data.constructor.name],
      count: data.length / SIZES[type],
      type,
      ...extra,
    });
  }

  /** A texture of an embedded image, as a material refers to it. */
  texture(image: Uint8Array = pngOf(COLORS), extra: Json = {}): Json {
    return { index: this.add('textures', { source: this.add('images', { bufferView: this.view(image) }), ...extra }) };
  }

  /** A mesh of QUAD. `extra` goes into its primitive. */
  quad(extra: Json = {}, attributes: Json = {}): number {
    const own = { POSITION: this.accessor(QUAD.positions, 'VEC3'), TEXCOORD_0: this.accessor(QUAD.uvs, 'VEC2') };
    const indices = this.accessor(Uint16Array.from(QUAD.indices), 'SCALAR');
    return this.add('meshes', { primitives: [{ attributes: { ...own, ...attributes }, indices, ...extra }] });
  }

  /** Shows a quad of this material. */
  show(material?: Json, node: Json = {}): this {
    this.add('nodes', { mesh: this.quad(material && { material: this.add('materials', material) }), ...node });
    return this;
  }

  /** With no `uri`, the binary data is embedded. */
  gltf(uri = `data:application/octet-stream;base64,${this.binary.toString('base64')}`): string {
    return JSON.stringify({ ...this.json, buffers: [{ uri, byteLength: this.binary.length }] }, undefined, 1);
  }

  glb(): Uint8Array {
    const json = padded(
      Buffer.from(JSON.stringify({ ...this.json, buffers: [{ byteLength: this.binary.length }] })),
      0x20,
    );
    const chunks = Buffer.concat([
      words(json.length),
      Buffer.from('JSON'),
      json,
      words(this.binary.length),
      Buffer.from('BIN\0'),
      this.binary,
    ]);
    return new Uint8Array(Buffer.concat([Buffer.from('glTF'), words(2, 12 + chunks.length), chunks]));
  }
}

/** An unlit quad that shows an image, through the texture extension that its format needs. */
export function pictureGlb(image: Uint8Array, extension?: string): Uint8Array {
  const file = new GltfBuilder();
  const source = file.add('images', { bufferView: file.view(image) });
  const index = file.add('textures', extension ? { extensions: { [extension]: { source } } } : { source });
  if (extension) file.json.extensionsRequired = [extension];
  return file
    .show({ pbrMetallicRoughness: { baseColorTexture: { index } }, extensions: { KHR_materials_unlit: {} } })
    .glb();
}
