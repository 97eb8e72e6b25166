// Writes OpenEXR: 32-bit float scanlines with lossless ZIP compression.
import { zlibSync } from 'fflate';
import type { Size } from '../../math/size.ts';
import { concatenate, viewOf } from '../reading/bytes.ts';
import type { LinearImage } from '../images/linear-image.ts';
import { FLOAT, integers, writeChannels, writeHeader } from './header.ts';

const ZIP = 3;
const ROWS_A_BLOCK = 16;

const floats = (...values: number[]): Uint8Array => new Uint8Array(Float32Array.from(values).buffer);

export interface ExrChannel {
  /** In ASCII, such as `normal.X`. */
  readonly name: string;
  /** Fills in row `y`, counted from the top. */
  read(y: number, row: Float32Array): void;
}

/** What a file holds beside its picture. `notes` become text attributes. */
export interface ExrLayers {
  readonly channels: readonly ExrChannel[];
  readonly notes?: Readonly<Record<string, string>>;
}

function headerOf({ width, height }: Size, channels: readonly ExrChannel[], notes: [string, string][]): Uint8Array {
  const window = { type: 'box2i', value: integers(0, 0, width - 1, height - 1) };
  return writeHeader(
    new Map([
      [
        'channels',
        { type: 'chlist', value: writeChannels(channels.map(({ name }) => ({ name, type: FLOAT, isLinear: 0 }))) },
      ],
      ['compression', { type: 'compression', value: Uint8Array.of(ZIP) }],
      ['dataWindow', window],
      ['displayWindow', window],
      ['lineOrder', { type: 'lineOrder', value: Uint8Array.of(0) }],
      ['pixelAspectRatio', { type: 'float', value: floats(1) }],
      ['screenWindowCenter', { type: 'v2f', value: floats(0, 0) }],
      ['screenWindowWidth', { type: 'float', value: floats(1) }],
      ...notes.map(([name, text]) => [name, { type: 'string', value: new TextEncoder().encode(text) }] as const),
    ]),
  );
}

/** Row by row, and within a row one whole channel after another. */
function planarRows({ width, height }: Size, channels: readonly ExrChannel[], top: number): Uint8Array {
  const rows = Math.min(ROWS_A_BLOCK, height - top);
  const planar = new Float32Array(rows * width * channels.length);
  let at = 0;
  for (let y = top; y < top + rows; y++)
    for (const channel of channels) channel.read(y, planar.subarray(at, (at += width)));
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

function channelsOf({ width, height, data }: LinearImage): ExrChannel[] {
  const count = data.length / (width * height);
  return ['R', 'G', 'B', 'A'].slice(0, count).map((name, offset) => ({
    name,
    read(y, row) {
      for (let x = 0; x < width; x++) row[x] = data[(y * width + x) * count + offset];
    },
  }));
}

export function encodeExr(image: LinearImage, layers: readonly ExrLayers[] = []): Uint8Array<ArrayBuffer> {
  const channels = [...channelsOf(image), ...layers.flatMap((layer) => layer.channels)];
  channels.sort((a, b) => (a.name < b.name ? -1 : 1));
  const header = headerOf(
    image,
    channels,
    layers.flatMap(({ notes = {} }) => Object.entries(notes)),
  );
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
