// DirectDraw Surface textures: the largest level of the first face, plain or in the block formats BC1 to BC5 and BC7.
import { lerp } from '../../math/scalar.ts';
import type { Bitmap } from '../../scene/material.ts';
import { InputError } from '../errors.ts';
import { ascii, viewOf } from '../reading/bytes.ts';
import { bc7Block } from './bc7.ts';

const [HEADER, DX10_HEADER] = [128, 148];
const [HAS_ALPHA, HAS_CODE, IS_GREY] = [0x1, 0x4, 0x20000];
/** From BC1 on: the four-letter codes and the DXGI formats that name each. BC6H has floats, and is not read. */
const BLOCK_FORMATS = [
  ['DXT1', 70, 71, 72],
  ['DXT2', 'DXT3', 73, 74, 75],
  ['DXT4', 'DXT5', 76, 77, 78],
  ['ATI1', 'BC4U', 79, 80],
  ['ATI2', 'BC5U', 82, 83],
  [],
  [97, 98, 99],
];
/** Bits a pixel, and then a mask for each channel. */
const [RGBA, BGRA] = [
  [32, 0xff, 0xff00, 0xff0000, 0xff000000],
  [32, 0xff0000, 0xff00, 0xff, 0xff000000],
];
const DXGI_PLAIN: Partial<Record<number, readonly number[]>> = {
  28: RGBA,
  29: RGBA,
  87: BGRA,
  91: BGRA,
  88: BGRA.with(4, 0),
  61: [8, 0xff, 0xff, 0xff, 0],
};

/** Two 5:6:5 colours, and two bits a texel to choose among them and those between. */
function colorBlock(view: DataView, at: number, canCutOut: boolean, texels: Uint8ClampedArray): void {
  const [first, second] = [view.getUint16(at, true), view.getUint16(at + 2, true)];
  const cutsOut = canCutOut && first <= second;
  const shares = cutsOut ? [0, 1, 1 / 2] : [0, 1, 1 / 3, 2 / 3];
  for (let i = 0, choices = view.getUint32(at + 4, true); i < 16; i++, choices >>>= 2) {
    const share = shares.at(choices & 3);
    const channel = (shift: number, most: number): number =>
      share === undefined ? 0 : (255 / most) * lerp((first >> shift) & most, (second >> shift) & most, share);
    texels[4 * i] = channel(11, 31);
    texels[4 * i + 1] = channel(5, 63);
    texels[4 * i + 2] = channel(0, 31);
    texels[4 * i + 3] = share === undefined ? 0 : 255;
  }
}

/** Two bytes, and three bits a texel to choose among them and those between. */
function channelBlock(view: DataView, at: number, channel: number, texels: Uint8ClampedArray): void {
  const [first, second] = [view.getUint8(at), view.getUint8(at + 1)];
  const steps = first > second ? 7 : 5;
  const halves = [view.getUint32(at + 1, true) >>> 8, view.getUint32(at + 4, true) >>> 8];
  for (let i = 0; i < 16; i++) {
    const choice = (halves[i >> 3] >> (3 * (i & 7))) & 7;
    texels[4 * i + channel] =
      choice > steps ? 255 * (choice - 6) : lerp(first, second, choice < 2 ? choice : (choice - 1) / steps);
  }
}

function decodeBlock(view: DataView, at: number, format: number, texels: Uint8ClampedArray): void {
  if (format === 7) return bc7Block(view, at, texels);
  if (format <= 3) colorBlock(view, format === 1 ? at : at + 8, format === 1, texels);
  if (format >= 3) channelBlock(view, at, format === 3 ? 3 : 0, texels);
  if (format === 5) channelBlock(view, at + 8, 1, texels);
  for (let i = 0; i < 64; i += 4) {
    if (format === 2) texels[i + 3] = 17 * ((view.getUint8(at + (i >> 3)) >> (i & 4)) & 15);
    if (format === 4) texels.fill(texels[i], i, i + 3);
    // BC5 is for normals, and leaves out the number that the other two imply.
    if (format === 5)
      texels[i + 2] =
        127.5 + Math.sqrt(Math.max(127.5 ** 2 - (texels[i] - 127.5) ** 2 - (texels[i + 1] - 127.5) ** 2, 0));
  }
}

export async function decodeDds(bytes: Uint8Array): Promise<Bitmap> {
  const view = viewOf(bytes);
  const [height, width, flags, bits, red, green, blue, alpha] = [12, 16, 80, 88, 92, 96, 100, 104].map((at) =>
    view.getUint32(at, true),
  );
  const code = flags & HAS_CODE ? ascii(bytes, 84, 4) : '';
  const [start, dxgi] = code === 'DX10' ? [DX10_HEADER, view.getUint32(HEADER, true)] : [HEADER, 0];
  const format = 1 + BLOCK_FORMATS.findIndex((names) => names.some((name) => name === (dxgi || code)));
  const masked = [bits, ...(flags & IS_GREY ? [red, red, red] : [red, green, blue]), flags & HAS_ALPHA ? alpha : 0];
  const plain = code === '' && [8, 16, 24, 32].includes(bits) ? masked : DXGI_PLAIN[dxgi];
  const data = new Uint8Array(4 * width * height);
  if (format) {
    const texels = new Uint8ClampedArray(64).fill(255);
    for (let y = 0, at = start; y < height; y += 4) {
      for (let x = 0; x < width; x += 4, at += format === 1 || format === 4 ? 8 : 16) {
        decodeBlock(view, at, format, texels);
        for (let row = 0; row < Math.min(4, height - y); row++)
          data.set(texels.subarray(16 * row, 16 * row + 4 * Math.min(4, width - x)), 4 * ((y + row) * width + x));
      }
    }
  } else if (plain) {
    const [size, masks] = [plain[0] / 8, plain.slice(1)];
    for (let pixel = 0; pixel < width * height; pixel++) {
      let word = 0;
      for (let k = 0; k < size; k++) word |= view.getUint8(start + size * pixel + k) << (8 * k);
      masks.forEach(
        (mask, k) =>
          (data[4 * pixel + k] = mask ? Math.round((255 * ((word & mask) >>> 0)) / mask) : 255 * Number(k === 3)),
      );
    }
  } else throw new InputError('it is a BC6H, signed or float DDS image; save it as PNG, or as BC1 to BC5 or BC7');
  return { width, height, data };
}
