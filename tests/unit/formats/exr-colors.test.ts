// The chromaticities of an OpenEXR file.
import { expect, test } from 'vitest';
import { concatenate } from '../../../src/formats/reading/bytes.ts';
import { FLOAT, integers, writeChannels, writeHeader } from '../../../src/formats/exr/header.ts';
import { readPanorama } from '../../../src/formats/index.ts';
import { expectRefusal, near } from './opening.ts';

const floats = (values: readonly number[]): Uint8Array => new Uint8Array(Float32Array.from(values).buffer);

/** Reads a picture of one uncompressed pixel. */
async function read(rgb: readonly number[], chromaticities: readonly number[]): Promise<number[]> {
  const window = { type: 'box2i', value: integers(0, 0, 0, 0) };
  const header = writeHeader(
    new Map([
      [
        'channels',
        { type: 'chlist', value: writeChannels(['B', 'G', 'R'].map((name) => ({ name, type: FLOAT, isLinear: 0 }))) },
      ],
      ['chromaticities', { type: 'chromaticities', value: floats(chromaticities) }],
      ['compression', { type: 'compression', value: Uint8Array.of(0) }],
      ['dataWindow', window],
      ['displayWindow', window],
      ['lineOrder', { type: 'lineOrder', value: Uint8Array.of(0) }],
    ]),
  );
  return [
    ...(
      await readPanorama(
        'a.exr',
        concatenate([header, integers(header.length + 8, 0, 0, 12), floats(rgb.toReversed())]),
      )
    ).data,
  ];
}

const REC_2020 = [0.708, 0.292, 0.17, 0.797, 0.131, 0.046, 0.3127, 0.329];
const ACES = [0.7347, 0.2653, 0, 1, 0.0001, -0.077, 0.32168, 0.33767];
const ACES_CG = [0.713, 0.293, 0.165, 0.83, 0.128, 0.044, 0.32168, 0.33767];
const XYZ = [1, 0, 0, 1, 0, 0, 1 / 3, 1 / 3];

// Each colour is a column of that space's published matrix from Rec. 709.
test.each([
  ["Rec. 2020's coding of red", [0.6274, 0.0691, 0.0164], REC_2020, [1, 0, 0]],
  ["ACES's coding of green", [0.383, 0.8134, 0.1115], ACES, [0, 1, 0]],
  ["ACEScg's coding of blue", [0.0474, 0.0134, 0.8698], ACES_CG, [0, 0, 1]],
  ["XYZ's coding of green", [0.3576, 0.7152, 0.1192], XYZ, [0, 1, 0]],
  ["ACES's grey", [2, 2, 2], ACES, [2, 2, 2]],
  ['a colour beyond Rec. 709', [1, 0, 0], REC_2020, [1.6605, 0, 0]],
  ['a colour under blank chromaticities', [1, 2, 3], Array(8).fill(0), [1, 2, 3]],
])('reads %s', async (_, stored, space, expected) => expect(await read(stored, space)).toEqual(near(expected, 3)));

test("leaves Rec. 709's own values exact", async () =>
  expect(await read([1, 0, 0.5], [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329])).toEqual([1, 0, 0.5]));

test('refuses primaries that span no colours', () =>
  expectRefusal(read([1, 1, 1], [0.5, 0.25, 0.5, 0.25, 0.5, 0.25, 0.3, 0.3]), 'chromaticities'));
