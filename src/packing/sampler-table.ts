// The sampler's points: Sobol sequences, each shuffled and Owen-scrambled by hashing (Burley 2020).
import { KEY_COUNT, SEQUENCE_COUNT, SEQUENCE_LENGTH } from '../kernels/sampler.ts';
import type { Slots } from '../math/records.ts';

const DIMENSIONS = 4;
const INDEX_BITS = Math.log2(SEQUENCE_LENGTH);

/** Values keep 22 bits, so that the sum of two is exact in float32. */
const VALUE_BITS = 22;
const VALUE_STEP = 2 ** -VALUE_BITS;
const toUnit = (bits: number): number => (bits >>> (32 - VALUE_BITS)) * VALUE_STEP;

/**
 * Sobol's dimensions after the first: the taps of each one's primitive polynomial, and its first direction numbers (Joe
 * and Kuo 2008).
 */
const POLYNOMIALS = [
  { taps: [], initial: [1] },
  { taps: [1], initial: [1, 3] },
  { taps: [2], initial: [1, 3, 1] },
];

function reverseBits(value: number): number {
  let x = (value << 16) | (value >>> 16);
  x = ((x & 0x00ff00ff) << 8) | ((x >>> 8) & 0x00ff00ff);
  x = ((x & 0x0f0f0f0f) << 4) | ((x >>> 4) & 0x0f0f0f0f);
  x = ((x & 0x33333333) << 2) | ((x >>> 2) & 0x33333333);
  return ((x & 0x55555555) << 1) | ((x >>> 1) & 0x55555555);
}

function mixBits(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b);
  return x ^ (x >>> 16);
}

/** Flips each bit by a hash of the bits below it. On a value whose bits are reversed, that is Owen's scrambling. */
function scrambleUpwards(value: number, seed: number): number {
  let x = value ^ Math.imul(value, 0x3d20adea);
  x = Math.imul((x + seed) | 0, (seed >>> 16) | 1);
  x ^= Math.imul(x, 0x05526c56);
  return x ^ Math.imul(x, 0x53a22864);
}

function directionNumbers(dimension: number): number[] {
  if (dimension === 0) return Array.from({ length: INDEX_BITS }, (_, bit) => 1 << (31 - bit));
  const { taps, initial } = POLYNOMIALS[dimension - 1];
  const numbers = initial.map((m, bit) => m << (31 - bit));
  for (let bit = initial.length; bit < INDEX_BITS; bit++) {
    const oldest = numbers[bit - initial.length];
    numbers.push(taps.reduce((sum, tap) => sum ^ numbers[bit - tap], oldest ^ (oldest >>> initial.length)));
  }
  return numbers;
}

/** The plain sequence, point by point, with each value's bits reversed. */
function reversedSobol(): Int32Array {
  const directions = Array.from({ length: DIMENSIONS }, (_, dimension) => directionNumbers(dimension));
  return Int32Array.from({ length: SEQUENCE_LENGTH * DIMENSIONS }, (_, at) => {
    const index = Math.floor(at / DIMENSIONS);
    return reverseBits(
      directions[at % DIMENSIONS].reduce((sum, number, bit) => ((index >> bit) & 1 ? sum ^ number : sum), 0),
    );
  });
}

export const SAMPLER_POINT_SLOTS = SEQUENCE_COUNT * SEQUENCE_LENGTH;

/** Sample by sample, so that the pixels of one pass all read from one small stretch of memory. */
export function writeSamplerPoints(buffer: Slots, slot: number): void {
  const sobol = reversedSobol();
  const seeds = Int32Array.from({ length: SEQUENCE_COUNT * (DIMENSIONS + 1) }, (_, i) => mixBits(i + 1));
  let at = 4 * slot;
  for (let sample = 0; sample < SEQUENCE_LENGTH; sample++) {
    const reversedSample = reverseBits(sample);
    for (let seed = 0; seed < seeds.length; seed += DIMENSIONS + 1) {
      const index = reverseBits(scrambleUpwards(reversedSample, seeds[seed + DIMENSIONS])) & (SEQUENCE_LENGTH - 1);
      for (let dimension = 0; dimension < DIMENSIONS; dimension++) {
        buffer[at++] = toUnit(
          reverseBits(scrambleUpwards(sobol[index * DIMENSIONS + dimension], seeds[seed + dimension])),
        );
      }
    }
  }
}

export function writeSamplerKeys(buffer: Slots, slot: number): void {
  for (let i = 0; i < 4 * KEY_COUNT; i++) buffer[4 * slot + i] = toUnit(mixBits(~i));
}
