// Cryptomatte 1.2 (Friedman and Jones): for each pixel, the things that cover it and by how much, most first.
import type { ExrChannel, ExrLayers } from './encoder.ts';

const rotate = (word: number, by: number): number => (word << by) | (word >>> (32 - by));

/** MurmurHash3, for 32 bits and with a seed of 0, of the text's UTF-8. */
export function murmurHash(text: string): number {
  const bytes = new TextEncoder().encode(text);
  let hash = 0;
  for (let at = 0; at < bytes.length; at += 4) {
    const word = bytes.subarray(at, at + 4).reduceRight((sum, byte) => (sum << 8) | byte, 0);
    hash ^= Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
    if (at + 4 <= bytes.length) hash = (Math.imul(rotate(hash, 13), 5) + 0xe6546b64) | 0;
  }
  hash ^= bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** The bits of the float that stands for a name. It is never subnormal, infinite or NaN. */
export function idOf(name: string): number {
  const hash = murmurHash(name);
  const exponent = (hash >>> 23) & 255;
  return (exponent === 0 || exponent === 255 ? hash ^ (1 << 23) : hash) >>> 0;
}

const hex = (word: number, digits: number): string => word.toString(16).padStart(digits, '0');

export interface Coverage {
  readonly names: readonly string[];
  /** An even number. */
  readonly ranks: number;
  /** Fills `row`, for the pixels of row `y` from the top, with the index of the name at that rank or its coverage. */
  read(y: number, rank: number, field: 'name' | 'coverage', row: Float32Array): void;
}

/** A rank with no coverage must have -1 as its name. */
export function cryptomatte(layer: string, coverage: Coverage): ExrLayers {
  const { names, ranks } = coverage;
  const bits = Uint32Array.from(names, idOf);
  const ids = new Float32Array(bits.buffer);
  const channels = Array.from({ length: 2 * ranks }, (_, index): ExrChannel => ({
    name: `${layer}${String(index >> 2).padStart(2, '0')}.${'RGBA'[index & 3]}`,
    read(y, row) {
      coverage.read(y, index >> 1, index & 1 ? 'coverage' : 'name', row);
      if (!(index & 1)) for (let x = 0; x < row.length; x++) row[x] = row[x] < 0 ? 0 : ids[row[x]];
    },
  }));
  const manifest = JSON.stringify(Object.fromEntries(names.map((name, index) => [name, hex(bits[index], 8)])));
  const key = `cryptomatte/${hex(idOf(layer), 8).slice(0, 7)}`;
  const notes = {
    [`${key}/name`]: layer,
    [`${key}/hash`]: 'MurmurHash3_32',
    [`${key}/conversion`]: 'uint32_to_float32',
    [`${key}/manifest`]: manifest,
  };
  return { channels, notes };
}
