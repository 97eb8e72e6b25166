// Writes OpenEXR: 32-bit float scanlines with lossless ZIP compression.
import { zlibSync } from 'fflate';
import { concatenate, viewOf } from '../reading/bytes.ts';
import type { LinearImage } from '../images/linear-image.ts';
import { FLOAT, integers, writeChannels, writeHeader } from './header.ts';

const ZIP = 3;
const ROWS_A_BLOCK = 16;

const floats = (...values: number[]): Uint8Array => new Uint8Array(Float32Array.from(values).buffer);

function headerOf({ width, height }: LinearImage, channels: readonly string[]): Uint8Array {
  const window = { type: 'box2i', value: integers(0, 0, width - 1, height - 1) };
  return writeHeader(
    new Map([
      [
        'channels',
        { type: 'chlist', value: writeChannels(channels.map((name) => ({ name, type: FLOAT, isLinear: 0 }))) },
      ],
      ['compression', { type: 'compression', value: Uint8Array.of(ZIP) }],
      ['dataWindow', window],
      ['displayWindow', window],
      ['lineOrder', { type: 'lineOrder', value: Uint8Array.of(0) }],
      ['pixelAspectRatio', { type: 'float', value: floats(1) }],
      ['screenWindowCenter', { type: 'v2f', value: floats(0, 0) }],
      ['screenWindowWidth', { type: 'float', value: floats(1) }],
    ]),
  );
}

/** Row by row, and within a row one whole channel after another. */
function planarRows({ width, height, data }: LinearImage, channels: readonly string[], top: number): Uint8Array {
  const rows = Math.min(ROWS_A_BLOCK, height - top);
  const planar = new Float32Array(rows * width * channels.length);
  const offsets = channels.map((name) => 'RGBA'.indexOf(name));
  let at = 0;
  for (let y = top; y < top + rows; y++) {
    for (const offset of offsets) {
      for (let x = 0; x < width; x++) planar[at++] = data[(y * width + x) * channels.length + offset];
    }
  }
  return new Uint8Array(planar.buffer);
}

/**
 * The even bytes, then the odd ones, each as its difference from the one before; deflated. Kept raw if that is no
 * smaller.
 */
function compressed(raw: Uint8Array): Uint8Array {
  const shuffled = new Uint8Array(raw.length);
  for (let i = 0; i < raw.length; i++) shuffled[(i >> 1) + (i & 1) * (raw.length >> 1)] = raw[i];
  for (let i = raw.length - 1; i > 0; i--) shuffled[i] += 128 - shuffled[i - 1];
  const packed = zlibSync(shuffled, { level: 1 });
  return packed.length < raw.length ? packed : raw;
}

export function encodeExr(image: LinearImage): Uint8Array<ArrayBuffer> {
  const channels = image.data.length === 4 * image.width * image.height ? ['A', 'B', 'G', 'R'] : ['B', 'G', 'R'];
  const header = headerOf(image, channels);
  const offsetTable = new Uint8Array(8 * Math.ceil(image.height / ROWS_A_BLOCK));
  const pieces = [header, offsetTable];
  for (let block = 0, offset = header.length + offsetTable.length; block * ROWS_A_BLOCK < image.height; block++) {
    const pixels = compressed(planarRows(image, channels, block * ROWS_A_BLOCK));
    viewOf(offsetTable).setBigUint64(8 * block, BigInt(offset), true);
    pieces.push(integers(block * ROWS_A_BLOCK, pixels.length), pixels);
    offset += 8 + pixels.length;
  }
  return concatenate(pieces);
}
