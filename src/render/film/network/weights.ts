// Fetches the weights of Open Image Denoise's small network (Áfra 2019), and lays them out for `convolveKernel`.
import url from '../../../../node_modules/denoiser/tzas/rt_hdr_alb_nrm_small.tza?separate';
import { fetchBytes } from '../../../formats/reading/large-reader.ts';
import { BIAS_SLOTS, SLOTS_PER_TAP, TAPS } from '../../../kernels/film/denoise/network.ts';
import type { Slots } from '../../../math/records.ts';

export interface Convolution {
  /** Of its result. */
  readonly planes: number;
  /** The slot of the first plane's weights, and the way from one plane's to the next. */
  readonly start: number;
  readonly stride: number;
}

export interface Weights {
  readonly slots: Slots;
  readonly layers: ReadonlyMap<string, Convolution>;
}

interface Stored {
  readonly shape: readonly number[];
  at(index: number): number;
}

function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  return (bits >> 15 ? -1 : 1) * (exponent > 0 ? 1 + fraction : 2 * fraction) * 2 ** (exponent - 15);
}

/** A `.tza` file ends in a table of tensors: each has a name, a shape, a letter an axis, a type and an offset. */
function tensorsOf(bytes: Uint8Array): Map<string, Stored> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (view.getUint16(0, true) !== 0x41d7) throw new Error('These are not the weights of a network.');
  let at = view.getUint32(4, true);
  const take = (length: number): number => (at += length) - length;
  const tensors = new Map<string, Stored>();
  for (let left = view.getUint32(take(4), true); left > 0; left--) {
    const length = view.getUint16(take(2), true);
    const name = new TextDecoder().decode(bytes.subarray(take(length), at));
    const shape = Array.from({ length: bytes[take(1)] }, () => view.getUint32(take(4), true));
    take(shape.length + 1);
    const offset = view.getUint32(take(8), true);
    tensors.set(name, { shape, at: (index) => fromHalf(view.getUint16(offset + 2 * index, true)) });
  }
  return tensors;
}

const UNUSED = -1;
const FED_CHANNELS = 9;
/** The film's channels, as `feedKernel` places them: the even image's planes, and then the odd one's. */
const FED = [0, 1, 2, UNUSED, 6, 7, 8, UNUSED, 3, 4, 5, UNUSED];
/** Every tensor that the decoder is given from the encoder has this many, but for the film. */
const SKIPPED_CHANNELS = 32;

/** For each image of a tensor, its channels in the order in which the kernel reads them. */
function imagesOf(count: number, first: number): number[][] {
  const channels = Array.from({ length: count }, (_, channel) => channel);
  const images =
    count === FED_CHANNELS
      ? [FED.slice(0, 8), FED.slice(8)]
      : [0, 4].map((odd) => channels.filter((channel) => (channel & 4) === odd));
  return images.map((image) => image.map((channel) => (channel === UNUSED ? UNUSED : first + channel)));
}

function inputImages(name: string, count: number): number[][] {
  if (!/^dec_conv\da$/.test(name)) return imagesOf(count, 0);
  const skipped = count % 8 === 0 ? SKIPPED_CHANNELS : FED_CHANNELS;
  return [...imagesOf(count - skipped, 0), ...imagesOf(skipped, count - skipped)];
}

export function weightsOf(bytes: Uint8Array): Weights {
  const tensors = tensorsOf(bytes);
  const floats: number[] = [];
  const layers = new Map<string, Convolution>();
  for (const [key, weight] of tensors) {
    const [name, kind] = key.split('.');
    if (kind !== 'weight') continue;
    const [[outputs, inputs], bias] = [weight.shape, tensors.get(`${name}.bias`)!];
    const images = inputImages(name, inputs);
    const stride = BIAS_SLOTS + (TAPS * SLOTS_PER_TAP * images.flat().length) / 4;
    layers.set(name, { planes: Math.ceil(outputs / 8), start: floats.length / 4, stride });
    for (let first = 0; first < outputs; first += 8) {
      const pushEight = (of: (output: number) => number): void => {
        for (let output = first; output < first + 8; output++) floats.push(output < outputs ? of(output) : 0);
      };
      pushEight((output) => bias.at(output));
      for (const channels of images)
        for (let tap = 0; tap < TAPS; tap++)
          for (const input of channels)
            pushEight((output) => (input === UNUSED ? 0 : weight.at((output * inputs + input) * TAPS + tap)));
    }
  }
  return { slots: Float32Array.from(floats), layers };
}

/** In milliseconds: how long a failed fetch stands, offline, before it is tried again. */
const RETRY_AFTER = 30_000;
let loading: Promise<Weights | undefined> | undefined;
let retryAt = Infinity;

/** Undefined if they are not on this device yet, and cannot be fetched. */
export function loadWeights(): Promise<Weights | undefined> {
  if (performance.now() > retryAt) [loading, retryAt] = [undefined, Infinity];
  return (loading ??= fetchBytes(url)
    .then(weightsOf)
    .catch((error: unknown) => {
      // An installed file has no excuse.
      if (url.startsWith('file:')) throw error;
      retryAt = performance.now() + RETRY_AFTER;
      return undefined;
    }));
}
