// KTX2 textures (ETC1S, and UASTC with or without Zstandard) through the Basis Universal transcoder.
import source from 'three/addons/libs/basis/basis_transcoder.js?raw';
import wasmUrl from 'three/addons/libs/basis/basis_transcoder.wasm?url&inline';
import type { Bitmap } from '../../scene/material.ts';
import { viewOf } from '../reading/bytes.ts';
import { startScript } from '../reading/emscripten.ts';
import { InputError } from '../errors.ts';

interface Ktx2File {
  isValid(): boolean;
  getWidth(): number;
  getHeight(): number;
  startTranscoding(): number;
  transcodeImage(
    into: Uint8Array,
    level: number,
    layer: number,
    face: number,
    format: number,
    flags: number,
    ...channels: number[]
  ): number;
}

interface Transcoder {
  initializeBasis(): void;
  readonly KTX2File: new (bytes: Uint8Array) => Ktx2File;
}

const RGBA32 = 13;
const VULKAN_FORMAT_AT = 12;

export async function decodeKtx2(bytes: Uint8Array): Promise<Bitmap> {
  if (viewOf(bytes).getUint32(VULKAN_FORMAT_AT, true) !== 0)
    throw new InputError('it is a KTX2 image in a format other than ETC1S or UASTC');
  const transcoder = await startScript<Transcoder>(source, 'BASIS', wasmUrl);
  transcoder.initializeBasis();
  const file = new transcoder.KTX2File(new Uint8Array(bytes));
  if (!file.isValid() || !file.startTranscoding()) throw new Error('the transcoder refused the file');
  const [width, height] = [file.getWidth(), file.getHeight()];
  const data = new Uint8Array(4 * width * height);
  if (!file.transcodeImage(data, 0, 0, 0, RGBA32, 0, -1, -1)) throw new Error('the transcoder refused the pixels');
  return { width, height, data };
}
