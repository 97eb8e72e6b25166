// Writes OpenEXR: 32-bit float scanlines with lossless ZIP compression.
import { zlibSync } from 'fflate';
import { concatenate, viewOf } from '../bytes.ts';
import type { LinearImage } from './linear-image.ts';

const SIGNATURE_AND_VERSION = Uint8Array.of(0x76, 0x2f, 0x31, 0x01, 2, 0, 0, 0);
const FLOAT = 2;
const ZIP = 3;
const ROWS_A_BLOCK = 16;

const text = (value: string): Uint8Array => new TextEncoder().encode(`${value}\0`);
const integers = (...values: number[]): Uint8Array => new Uint8Array(Int32Array.from(values).buffer);
const floats = (...values: number[]): Uint8Array => new Uint8Array(Float32Array.from(values).buffer);
const attribute = (name: string, type: string, value: Uint8Array): Uint8Array => concatenate([text(name), text(type), integers(value.length), value]);

function headerOf({ width, height }: LinearImage, channels: readonly string[]): Uint8Array {
  const channelList = concatenate([...channels.flatMap((name) => [text(name), integers(FLOAT, 0, 1, 1)]), text('')]);
  const window = integers(0, 0, width - 1, height - 1);
  return concatenate([
    SIGNATURE_AND_VERSION,
    attribute('channels', 'chlist', channelList),
    attribute('compression', 'compression', Uint8Array.of(ZIP)),
    attribute('dataWindow', 'box2i', window),
    attribute('displayWindow', 'box2i', window),
    attribute('lineOrder', 'lineOrder', Uint8Array.of(0)),
    attribute('pixelAspectRatio', 'float', floats(1)),
    attribute('screenWindowCenter', 'v2f', floats(0, 0)),
    attribute('screenWindowWidth', 'float', floats(1)),
    text(''),
  ]);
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

/** The even bytes, then the odd ones, each as its difference from the one before; deflated. Kept raw if that is no smaller. */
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
