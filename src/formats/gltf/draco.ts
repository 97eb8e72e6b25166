// Unpacks KHR_draco_mesh_compression with Google's decoder.
import source from 'draco3dgltf/draco_decoder_gltf_nodejs.js?raw';
import wasmUrl from 'draco3dgltf/draco_decoder_gltf.wasm?url&inline';
import { startScript } from '../reading/emscripten.ts';
import { decoding, InputError } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Attribute } from './accessors.ts';

interface DracoMesh {
  num_faces(): number;
  num_points(): number;
}

interface DracoAttribute {
  readonly ptr: number;
  num_components(): number;
  normalized(): boolean;
}

interface Decoder {
  DecodeArrayToMesh(bytes: Uint8Array, length: number, into: DracoMesh): { ok(): boolean; error_msg(): string };
  GetAttributeByUniqueId(mesh: DracoMesh, id: number): DracoAttribute;
  GetAttributeDataArrayForAllPoints(
    mesh: DracoMesh,
    attribute: DracoAttribute,
    type: number,
    byteLength: number,
    pointer: number,
  ): boolean;
  GetTrianglesUInt32Array(mesh: DracoMesh, byteLength: number, pointer: number): boolean;
}

export interface Draco {
  readonly Decoder: new () => Decoder;
  readonly Mesh: new () => DracoMesh;
  readonly DT_FLOAT32: number;
  readonly HEAPU8: Uint8Array;
  _malloc(byteLength: number): number;
  _free(pointer: number): void;
  destroy(object: object): void;
}

export interface DracoPrimitive {
  readonly indices: Uint32Array;
  /** By Draco's id. `isNormalized` tells that Draco has already scaled integers to the unit range. */
  readonly attributes: ReadonlyMap<number, Attribute & { readonly isNormalized: boolean }>;
}

export const startDraco = (): Promise<Draco> => startScript(source, 'DracoDecoderModule', wasmUrl);

/** Has `fill` write 32-bit numbers into the decoder's memory, and copies them out. */
function copyOut(draco: Draco, count: number, fill: (byteLength: number, pointer: number) => boolean): ArrayBuffer {
  const pointer = draco._malloc(4 * count);
  if (!pointer || !fill(4 * count, pointer)) throw new Error('Draco could not give its data');
  const { buffer } = draco.HEAPU8.slice(pointer, pointer + 4 * count);
  draco._free(pointer);
  return buffer;
}

export function decodeDraco(draco: Draco, bytes: Uint8Array, ids: readonly number[]): Promise<DracoPrimitive> {
  return decoding('Draco data', () => {
    const [decoder, mesh] = [new draco.Decoder(), new draco.Mesh()];
    const status = decoder.DecodeArrayToMesh(bytes, bytes.length, mesh);
    if (!status.ok()) throw new Error(status.error_msg());
    checkLimit('triangles', mesh.num_faces());

    const indices = new Uint32Array(
      copyOut(draco, 3 * mesh.num_faces(), (...target) => decoder.GetTrianglesUInt32Array(mesh, ...target)),
    );
    const attributes = new Map(
      ids.map((id) => {
        const attribute = decoder.GetAttributeByUniqueId(mesh, id);
        if (!attribute.ptr) throw new InputError(`the Draco data has no attribute ${id}`);
        const size = attribute.num_components();
        const buffer = copyOut(draco, size * mesh.num_points(), (...target) =>
          decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, draco.DT_FLOAT32, ...target),
        );
        return [id, { values: new Float32Array(buffer), size, isNormalized: attribute.normalized() }];
      }),
    );
    draco.destroy(mesh);
    draco.destroy(decoder);
    return { indices, attributes };
  });
}
