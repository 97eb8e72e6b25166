// TIFF textures through UTIF, which also has the one JPEG decoder here that gives four inks.
import UTIF, { type Page } from 'utif2/UTIF.js';
import { srgbOf } from '../../math/srgb.ts';
import { InputError } from '../errors.ts';
import { ascii, viewOf } from '../reading/bytes.ts';
import { jpegSegments, type ImageUse } from './header.ts';
import { levelsOf, type DecodedImage } from './texture-image.ts';

const [GREY, RGB, CMYK] = [1, 2, 5];
const [FLOATS, IN_PLANES, PREMULTIPLIED, FLOAT_PREDICTOR, JPEG, BIG_TIFF] = [3, 2, 1, 3, 7, 43];
const END_OF_IMAGE = 0xd9;
/** None, the faxes', LZW, JPEG, Deflate and PackBits. */
const COMPRESSIONS = [1, 2, 3, 4, 5, 6, 7, 8, 32_946, 32_773];

function tagsOf(page: Page) {
  const [width = 0, height = 0, bits = 1, compression = 1, kind, count = 1, planes, predictor, extra, type] = [
    256, 257, 258, 259, 262, 277, 284, 317, 338, 339,
  ].map((number) => page[`t${number}`]?.[0]);
  const [starts = [], lengths = []] = page.t324 ? [page.t324, page.t325] : [page.t273, page.t279];
  return {
    width,
    height,
    bits,
    compression,
    kind,
    count,
    predictor,
    starts,
    lengths,
    isFloat: type === FLOATS,
    isPlanar: planes === IN_PLANES,
    isPremultiplied: extra === PREMULTIPLIED && kind !== CMYK,
    /** Of a tile or a strip. */
    across: page.t322?.[0] ?? width,
    down: page.t323?.[0] ?? Math.min(page.t278?.[0] ?? height, height),
  };
}

function halfFloat(word: number): number {
  const [exponent, fraction] = [(word >> 10) & 31, (word & 1023) / 1024];
  return (word >> 15 ? -1 : 1) * (exponent === 0 ? 2 ** -14 * fraction : 2 ** (exponent - 15) * (1 + fraction));
}

/** Each row holds differences of bytes, with the high bytes of all its numbers first. Gives big-endian numbers. */
function unpredicted(data: Uint8Array, rowLength: number, size: number, channels: number): Uint8Array {
  for (let at = 0; at < data.length; at++) if (at % rowLength >= channels) data[at] += data[at - channels];
  return data.map((_, at) => {
    const within = at % rowLength;
    return data[at - within + (within % size) * (rowLength / size) + Math.floor(within / size)];
  });
}

/** Every channel, interleaved. UTIF knows neither planes nor floats, so it is given each piece as a plain image. */
function samplesOf(buffer: ArrayBuffer, page: Page): Float32Array {
  const { width, height, bits, count, predictor, starts, lengths, isFloat, isPlanar, across, down } = tagsOf(page);
  const [channels, size] = [isPlanar ? 1 : count, bits / 8];
  const [columns, rows] = [Math.ceil(width / across), Math.ceil(height / down)];
  const samples = new Float32Array(count * width * height);
  for (let i = 0; i < Math.min(starts.length, (columns * rows * count) / channels); i++) {
    const [left, top] = [across * (i % columns), down * (Math.floor(i / columns) % rows)];
    const shown = Math.min(down, height - top);
    const piece: Page = {
      ...page,
      t256: [across],
      t257: [down],
      t273: [starts[i]],
      t277: [channels],
      t279: [lengths[i]],
      t322: undefined,
      t278: [down],
      t284: undefined,
      ...(isFloat && { t256: [across * size], t258: [8], t317: undefined }),
    };
    UTIF.decodeImage(buffer, piece);
    const isPredicted = isFloat && predictor === FLOAT_PREDICTOR;
    const view = viewOf(isPredicted ? unpredicted(piece.data, across * channels * size, size, channels) : piece.data);
    // UTIF has made whole numbers little-endian.
    const isLittle = !isFloat || (piece.isLE && !isPredicted);
    const sample = (at: number): number => {
      if (size !== 2) return size === 1 ? view.getUint8(at) / 255 : view.getFloat32(4 * at, isLittle);
      return isFloat ? halfFloat(view.getUint16(2 * at, isLittle)) : view.getUint16(2 * at, isLittle) / 65_535;
    };
    const plane = Math.floor(i / (columns * rows));
    for (let y = 0; y < shown; y++) {
      for (let x = 0; x < Math.min(across, width - left); x++) {
        for (let k = 0; k < channels; k++)
          samples[count * ((top + y) * width + left + x) + plane + k] = sample(channels * (y * across + x) + k);
      }
    }
  }
  return samples;
}

export function decodeTiff(bytes: Uint8Array, use: ImageUse, admit: (size: readonly number[]) => void): DecodedImage {
  if (bytes[2] + bytes[3] === BIG_TIFF) throw new InputError('it is a BigTIFF; save it as an ordinary TIFF');
  const { buffer } = new Uint8Array(bytes);
  const [page] = UTIF.decode(buffer);
  const { width, height, bits, compression, kind, count, starts, lengths, isFloat, ...tags } = tagsOf(page);
  if (!page.t256) throw new Error('no directory');
  admit([width, height]);
  if (!COMPRESSIONS.includes(compression)) throw new InputError('its compression is unusual; save it with LZW or ZIP');
  if (bits > (isFloat ? 32 : 16)) throw new InputError('it has more than 16 bits a channel, or than 32 for floats');
  const isCutShort = Array.from(starts).some((start, i) => start + (lengths[i] ?? 0) > bytes.length);
  if (isCutShort || starts.length === 0 || count > 8 || tags.across * tags.down > width * height + 2 ** 22)
    throw new Error('damaged');
  const profile = page.t34675 && !isFloat ? Uint8Array.from(page.t34675) : undefined;
  if (bits % 8 !== 0 || compression === JPEG || (kind !== GREY && kind !== RGB && kind !== CMYK)) {
    UTIF.decodeImage(buffer, page);
    return { width, height, data: UTIF.toRGBA8(page), profile };
  }

  const samples = samplesOf(buffer, page);
  const data = new Uint8ClampedArray(4 * width * height);
  const fourth = kind === GREY ? 1 : 3;
  for (let pixel = 0; pixel < width * height; pixel++) {
    const last = count > fourth ? samples[count * pixel + fourth] : 1;
    const cover = tags.isPremultiplied && last > 0 ? last : 1;
    for (let k = 0; k < 3; k++) {
      const value = samples[count * pixel + (kind === GREY ? 0 : k)] / cover;
      data[4 * pixel + k] = 255 * (isFloat && use === 'color' ? srgbOf(value) : value);
    }
    data[4 * pixel + 3] = 255 * last;
  }
  const levels = use === 'height' && bits > 8 ? levelsOf(width, height, samples, count) : undefined;
  return { width, height, data, levels, isCmyk: kind === CMYK, profile };
}

export function decodeCmykJpeg(bytes: Uint8Array): DecodedImage {
  // The decoder would paint the rest grey.
  if (!bytes.some((byte, at) => byte === 0xff && bytes[at + 1] === END_OF_IMAGE)) throw new Error('cut short');
  const decoder = new UTIF.JpegDecoder();
  decoder.parse(bytes);
  const { width, height } = decoder;
  // As for a PDF, the numbers come as they are stored.
  const inks = decoder.getData({ width, height, forceRGB: false, isSourcePDF: true });
  // Adobe's programs, and all that follow them, store 255 for no ink.
  const isInverted = jpegSegments(bytes).some(({ marker, body }) => marker === 0xee && ascii(body, 0, 5) === 'Adobe');
  return { width, height, data: isInverted ? inks.map((ink) => 255 - ink) : inks, isCmyk: true };
}
