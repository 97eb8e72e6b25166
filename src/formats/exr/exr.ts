// OpenEXR pictures. three.js's loader decodes the pixels, but trusts its input and knows only the plainest layouts,
// so it is handed a checked copy of the file with one part, one resolution, and channels named R, G and B. See also
// config/mend-exr-loader.ts.
import { FloatType } from 'three';
import { EXRLoader } from 'three/addons/loaders/EXRLoader.js';
import { transformVector, type Affine } from '../../math/matrix.ts';
import { vec3 } from '../../math/vector.ts';
import type { Panorama } from '../../scene/model.ts';
import { concatenate, startsWith, viewOf } from '../reading/bytes.ts';
import { decoding, InputError } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';
import { toRec709 } from './chromaticities.ts';
import {
  DEEP,
  FLOAT,
  MULTI_PART,
  readAttributes,
  readChannels,
  SIGNATURE,
  TILED,
  writeChannels,
  writeHeader,
  type Attributes,
  type Channel,
} from './header.ts';

interface Window {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface ExrOptions {
  /** Is told the number of pixels first, and throws to refuse them. */
  readonly admit: (pixels: number) => void;
  /** Otherwise the values are data, and the file's primaries mean nothing. */
  readonly isColor: boolean;
  readonly withAlpha: boolean;
}

export interface ExrPicture extends Panorama {
  readonly alpha?: Float32Array;
}

const COMPRESSIONS = ['none', 'RLE', 'ZIPS', 'ZIP', 'PIZ', 'PXR24', 'B44', 'B44A', 'DWAA', 'DWAB'];
const ROWS_A_CHUNK = [1, 1, 1, 16, 32, 16, 32, 32, 32, 256];
/** With these the loader takes all channels to be of one size. */
const NEED_ONE_TYPE = ['PIZ', 'PXR24', 'B44', 'B44A', 'DWAA', 'DWAB'];
const LARGEST_HALF = 65_504;

function required(attributes: Attributes, name: string): Uint8Array {
  const attribute = attributes.get(name);
  if (!attribute) throw new InputError(`the header has no ${name}`);
  return attribute.value;
}

function windowOf(box: Uint8Array): Window {
  const [left, top, right, bottom] = [0, 4, 8, 12].map((at) => viewOf(box).getInt32(at, true));
  const [width, height] = [right - left + 1, bottom - top + 1];
  if (width < 1 || height < 1) throw new InputError('the picture has no pixels');
  return { left, top, width, height };
}

/**
 * Names the first layer that has colour R, G, B (or Y). The rest keep their last letters, by which DWA knows how it
 * packed them.
 */
function plainChannels(channels: readonly Channel[], compression: string, withAlpha: boolean): Channel[] {
  const has = (name: string): boolean => channels.some((channel) => channel.name === name);
  const layers = ['', ...channels.map(({ name }) => name.replace(/[^.]*$/, ''))];
  const layer = layers.find((prefix) => has(`${prefix}R`) && has(`${prefix}G`) && has(`${prefix}B`));
  const wanted = layer === undefined ? ['Y'] : ['R', 'G', 'B'].map((name) => layer + name);
  if (channels.some((channel) => channel.isSubsampled)) {
    throw new InputError('it stores colour at half resolution (luminance-chroma); save it as RGB');
  }
  if (!wanted.every(has)) throw new InputError('it has neither R, G and B channels nor a luminance channel');
  if (NEED_ONE_TYPE.includes(compression) && channels.some(({ type }) => type !== channels[0].type)) {
    throw new InputError(
      `it mixes half and float channels under ${compression} compression; save it with ZIP, or with colour alone`,
    );
  }
  if (layer === undefined && compression.startsWith('DWA') && channels[0].type === FLOAT) {
    throw new InputError('it is a grey float picture under DWA compression; save it with ZIP, or as RGB');
  }
  if (withAlpha && layer !== undefined) wanted.push(`${layer}A`);
  return channels.map((channel) => ({
    ...channel,
    name: wanted.includes(channel.name) ? channel.name.slice(-1) : `other.${channel.name}`,
  }));
}

/**
 * The chunks of the full resolution, which come first in the table of offsets. Each is checked to lie within the file.
 */
function chunksOf(bytes: Uint8Array, table: number, count: number, flags: number): Uint8Array[] {
  const view = viewOf(bytes);
  const [partNumber, coordinates] = [flags & MULTI_PART ? 4 : 0, flags & TILED ? 16 : 4];
  const cutShort = new InputError('the file is cut short: it ends before its last pixel');
  if (table + 8 * count > bytes.length) throw cutShort;
  let total = 0;
  return Array.from({ length: count }, (_, i) => {
    const start = Number(view.getBigUint64(table + 8 * i, true)) + partNumber;
    const end =
      start +
      coordinates +
      4 +
      (start + coordinates + 4 <= bytes.length ? view.getUint32(start + coordinates, true) : 0);
    total += end - start;
    if (start < table || end > bytes.length || total > bytes.length) throw cutShort;
    return bytes.subarray(start, end);
  });
}

function simplified(
  bytes: Uint8Array,
  attributes: Attributes,
  table: number,
  { width, height }: Window,
  withAlpha: boolean,
): ArrayBuffer {
  const [method] = required(attributes, 'compression');
  if (method >= COMPRESSIONS.length)
    throw new InputError('its compression is not supported; save it with ZIP, PIZ or DWA');
  const kept = new Map(
    [...attributes].filter(([name]) => ['compression', 'dataWindow', 'displayWindow', 'lineOrder'].includes(name)),
  );
  kept.set('channels', {
    type: 'chlist',
    value: writeChannels(
      plainChannels(readChannels(required(attributes, 'channels')), COMPRESSIONS[method], withAlpha),
    ),
  });

  const tiles = attributes.get('tiles')?.value;
  // The last byte of a tile description says which resolutions there are, and 0 is just the one.
  if (tiles) kept.set('tiles', { type: 'tiledesc', value: concatenate([tiles.subarray(0, 8), Uint8Array.of(0)]) });
  const [across, down] = tiles
    ? [viewOf(tiles).getUint32(0, true), viewOf(tiles).getUint32(4, true)]
    : [width, ROWS_A_CHUNK[method]];
  const count = Math.ceil(width / across) * Math.ceil(height / down);
  const chunks = chunksOf(bytes, table, count, (viewOf(bytes).getUint32(4, true) & MULTI_PART) | (tiles ? TILED : 0));
  // The loader reads the chunks in turn and skips the table, so that can be left blank.
  return concatenate([writeHeader(kept), new Uint8Array(8 * count), ...chunks]).buffer;
}

/** A sun too bright for a half float is stored as infinity, and lossy compression leaves negative ripples. */
const usable = (value: number): number => (value === Infinity ? LARGEST_HALF : value > 0 ? value : 0);

/** In place. Colours that Rec. 709 cannot show come out negative, and are clipped later. */
function convert(rgba: Float32Array, matrix: Affine): void {
  const finite = (at: number): number =>
    rgba[at] === Infinity ? LARGEST_HALF : Number.isFinite(rgba[at]) ? rgba[at] : 0;
  for (let at = 0; at < rgba.length; at += 4) {
    const { x, y, z } = transformVector(matrix, vec3(finite(at), finite(at + 1), finite(at + 2)));
    rgba[at] = x;
    rgba[at + 1] = y;
    rgba[at + 2] = z;
  }
}

/** Places the stored pixels (RGBA, bottom row first) in the whole picture, which is black where there are none. */
function placed(rgba: Float32Array, stored: Window, whole: Window, withAlpha: boolean): ExrPicture {
  const data = new Float32Array(3 * whole.width * whole.height);
  const alpha = withAlpha ? new Float32Array(whole.width * whole.height) : undefined;
  const [shiftX, shiftY] = [stored.left - whole.left, stored.top - whole.top];
  for (let y = Math.max(0, shiftY); y < Math.min(whole.height, shiftY + stored.height); y++) {
    for (let x = Math.max(0, shiftX); x < Math.min(whole.width, shiftX + stored.width); x++) {
      const source = 4 * ((stored.height - 1 - (y - shiftY)) * stored.width + x - shiftX);
      for (let channel = 0; channel < 3; channel++)
        data[3 * (y * whole.width + x) + channel] = usable(rgba[source + channel]);
      if (alpha) alpha[y * whole.width + x] = usable(rgba[source + 3]);
    }
  }
  return { width: whole.width, height: whole.height, data, ...(alpha && { alpha }) };
}

/** The first part's attributes, and where the table of offsets starts. */
function firstPart(bytes: Uint8Array): [Attributes, number] {
  const flags = viewOf(bytes).getUint32(4, true);
  if (flags & DEEP) throw new InputError('it holds deep data; save it as a flat picture');
  const [attributes, end] = readAttributes(bytes, 8);
  if (!(flags & MULTI_PART)) return [attributes, end];
  let at = end;
  while (bytes[at] !== 0) [, at] = readAttributes(bytes, at);
  return [attributes, at + 1];
}

export function readExrPicture(bytes: Uint8Array, { admit, isColor, withAlpha }: ExrOptions): Promise<ExrPicture> {
  if (!startsWith(bytes, SIGNATURE)) throw new InputError('this is not an OpenEXR picture: its signature is missing');
  return decoding('OpenEXR picture', () => {
    const [attributes, table] = firstPart(bytes);
    const [stored, whole] = [
      windowOf(required(attributes, 'dataWindow')),
      windowOf(required(attributes, 'displayWindow')),
    ];
    admit(Math.max(stored.width * stored.height, whole.width * whole.height));
    if (attributes.get('envmap')?.value[0] === 1)
      throw new InputError('this is a cube map; save it as a latitude-longitude panorama');
    const matrix = isColor ? toRec709(attributes) : undefined;
    const { data } = new EXRLoader()
      .setDataType(FloatType)
      .parse(simplified(bytes, attributes, table, stored, withAlpha));
    if (matrix) convert(data, matrix);
    return placed(data, stored, whole, withAlpha);
  });
}

export function readExr(bytes: Uint8Array): Promise<Panorama> {
  return readExrPicture(bytes, {
    admit: (pixels) => checkLimit('pixels in a panorama', pixels),
    isColor: true,
    withAlpha: false,
  });
}
