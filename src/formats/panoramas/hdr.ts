// Radiance .hdr pictures: flat or run-length encoded (old and new style), in any of the eight orientations.
import { vec3, dot, type Vec3 } from '../../math/vector.ts';
import type { Panorama } from '../../scene/model.ts';
import { ascii } from '../reading/bytes.ts';
import { InputError, quoted } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';

interface Header {
  readonly width: number;
  readonly height: number;
  readonly scanlines: number;
  readonly scanlineLength: number;
  /** In pixels of the result: where the first pixel goes, and the steps to the next scanline and to the next pixel. */
  readonly origin: number;
  readonly scanlineStep: number;
  readonly pixelStep: number;
  /** What each channel was multiplied by since it was radiance. */
  readonly gains: readonly number[];
  readonly isXyz: boolean;
  readonly end: number;
}

const LONGEST_HEADER = 32_768;
const XYZ_TO_REC709: readonly Vec3[] = [
  vec3(3.24097, -1.537383, -0.498611),
  vec3(-0.969244, 1.875968, 0.041555),
  vec3(0.05563, -0.203977, 1.056972),
];
const SCALES = Float64Array.from({ length: 256 }, (_, exponent) => (exponent === 0 ? 0 : 2 ** (exponent - 136)));
const LARGEST_FLOAT = 3e38;

function gainsOf(header: string): number[] {
  let gains = [1, 1, 1];
  for (const [line, values] of header.matchAll(/^(?:EXPOSURE|COLORCORR)=(.*)$/gm)) {
    const factors = values.trim().split(/\s+/).map(Number);
    if (!factors.every((factor) => factor > 0))
      throw new InputError(`the header line ${quoted(line)} needs positive numbers`);
    gains = gains.map((gain, channel) => gain * (factors[channel] ?? factors[0]));
  }
  return gains;
}

function readHeader(bytes: Uint8Array): Header {
  const text = ascii(bytes, 0, LONGEST_HEADER);
  if (!text.startsWith('#?')) throw new InputError('this is not a Radiance HDR picture: it does not begin with "#?"');
  const size = /\n([-+])([XY]) +(\d+) +([-+])(?!\2)[XY] +(\d+) *\r?\n/.exec(text);
  if (!size) throw new InputError('the header has no line that gives the size, such as "-Y 512 +X 1024"');
  const [scanlines, scanlineLength] = [Number(size[3]), Number(size[5])];
  if (scanlines * scanlineLength === 0) throw new InputError('the picture has no pixels');
  checkLimit('pixels in a panorama', scanlines * scanlineLength);

  const inRows = size[2] === 'Y';
  const [width, height] = inRows ? [scanlineLength, scanlines] : [scanlines, scanlineLength];
  const [signY, signX] = inRows ? [size[1], size[4]] : [size[4], size[1]];
  const stepX = signX === '+' ? 1 : -1;
  const stepY = signY === '-' ? width : -width;
  const origin = (stepX < 0 ? width - 1 : 0) + (stepY < 0 ? (height - 1) * width : 0);
  const [scanlineStep, pixelStep] = inRows ? [stepY, stepX] : [stepX, stepY];
  const lines = text.slice(0, size.index);
  const isXyz = /^FORMAT=32-bit_rle_xyze/m.test(lines);
  const end = size.index + size[0].length;
  return {
    width,
    height,
    scanlines,
    scanlineLength,
    origin,
    scanlineStep,
    pixelStep,
    gains: gainsOf(lines),
    isXyz,
    end,
  };
}

const damaged = (): InputError => new InputError('the pixels are damaged: a run does not fit its scanline');

function need(bytes: Uint8Array, end: number): void {
  if (end > bytes.length) throw new InputError('the file is cut short: it ends before its last pixel');
}

/** The new style: each of the four channels in turn, as runs and stretches of plain bytes. Returns where it ended. */
function readChannelRuns(bytes: Uint8Array, start: number, scanline: Uint8Array): number {
  let at = start;
  for (let channel = 0; channel < 4; channel++) {
    for (let i = channel; i < scanline.length;) {
      const isRun = bytes[at] > 128;
      const count = isRun ? bytes[at] - 128 : bytes[at];
      need(bytes, at + 1 + (isRun || !count ? 1 : count));
      if (count === 0 || i + 4 * (count - 1) >= scanline.length) throw damaged();
      for (let k = 0; k < count; k++, i += 4) scanline[i] = bytes[at + 1 + (isRun ? 0 : k)];
      at += 1 + (isRun ? 1 : count);
    }
  }
  return at;
}

/** Plain pixels, among which (1, 1, 1, n) repeats the last one; each such marker in a row counts 256 times more. */
function readPixelRuns(bytes: Uint8Array, start: number, scanline: Uint8Array): number {
  let at = start;
  for (let i = 0, weight = 1; i < scanline.length; at += 4) {
    need(bytes, at + 4);
    if (i > 0 && bytes[at] === 1 && bytes[at + 1] === 1 && bytes[at + 2] === 1) {
      const end = i + 4 * bytes[at + 3] * weight;
      if (!(end <= scanline.length)) throw damaged();
      for (; i < end; i++) scanline[i] = scanline[i - 4];
      weight *= 256;
    } else {
      for (let channel = 0; channel < 4; channel++) scanline[i++] = bytes[at + channel];
      weight = 1;
    }
  }
  return at;
}

function readScanline(bytes: Uint8Array, at: number, scanline: Uint8Array): number {
  const length = scanline.length / 4;
  const isNewStyle =
    bytes[at] === 2 && bytes[at + 1] === 2 && bytes[at + 2] < 128 && 256 * bytes[at + 2] + bytes[at + 3] === length;
  return isNewStyle ? readChannelRuns(bytes, at + 4, scanline) : readPixelRuns(bytes, at, scanline);
}

function convertFromXyz(data: Float32Array): void {
  for (let i = 0; i < data.length; i += 3) {
    const xyz = vec3(data[i], data[i + 1], data[i + 2]);
    XYZ_TO_REC709.forEach((row, channel) => (data[i + channel] = Math.min(Math.max(dot(row, xyz), 0), LARGEST_FLOAT)));
  }
}

export function readHdr(bytes: Uint8Array): Panorama {
  const { width, height, scanlines, scanlineLength, origin, scanlineStep, pixelStep, gains, isXyz, end } =
    readHeader(bytes);
  need(bytes, end + 4 * scanlines);
  const data = new Float32Array(3 * width * height);
  const scanline = new Uint8Array(4 * scanlineLength);
  for (let line = 0, at = end; line < scanlines; line++) {
    at = readScanline(bytes, at, scanline);
    for (let i = 0; i < scanlineLength; i++) {
      const target = 3 * (origin + line * scanlineStep + i * pixelStep);
      const scale = SCALES[scanline[4 * i + 3]];
      for (let channel = 0; channel < 3; channel++) {
        data[target + channel] = Math.min((scanline[4 * i + channel] * scale) / gains[channel], LARGEST_FLOAT);
      }
    }
  }
  if (isXyz) convertFromXyz(data);
  return { width, height, data };
}
