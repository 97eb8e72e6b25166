// Colour: what becomes of radiance on its way to the screen.
import { afterAll, describe, expect, test } from 'vitest';
import { splat, vec3 } from '../../../src/math/vector.ts';
import { openDevice } from '../../../src/render/devices/open.ts';
import { developState, type StillState } from '../../../src/render/still.ts';
import { TONE_MAPS, type Background, type Display } from '../../../src/scene/document.ts';

const device = await openDevice('webasm', { threads: 1 });
afterAll(() => device.dispose());

const SIDE = 16;
const WHITE: Background = { kind: 'color', color: splat(1) };
const linearOf = (byte: number): number => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);

function flat(pixel: readonly number[]): StillState {
  const mean = Float32Array.from({ length: 4 * SIDE * SIDE }, (_, i) => pixel[i % 4]);
  return {
    fingerprint: '',
    width: SIDE,
    height: SIDE,
    ranges: [{ first: 0, count: 1 }],
    elapsedMs: 0,
    mean,
    counts: new Float32Array(SIDE * SIDE).fill(1),
  };
}

/** The mean bytes of a patch of one premultiplied colour. */
async function shown(pixel: readonly number[], look: Partial<Display>, background = WHITE): Promise<number[]> {
  const display: Display = { exposure: 0, toneMap: 'none', denoise: false, ...look };
  const { data } = (await developState(device, flat(pixel), { display, background }, ['display'])).display;
  return [0, 1, 2, 3].map(
    (channel) => data.reduce((sum, byte, i) => (i % 4 === channel ? sum + byte : sum), 0) / SIDE ** 2,
  );
}

const within = (bytes: readonly number[]): unknown[] => bytes.map((byte) => expect.closeTo(byte, 0));

test('with no tone map, every sRGB byte comes back exactly', async () => {
  for (let byte = 0; byte < 256; byte += 3) {
    const bytes = [byte, 255 - byte, Math.min(byte + 1, 255)];
    expect(await shown([...bytes.map(linearOf), 1], {})).toEqual([...bytes, 255]);
  }
});

test.each([
  [220, 57, 60],
  [57, 200, 57],
  [60, 70, 210],
  [225, 225, 57],
])('Neutral gives back the swatch %i, %i, %i from under even white light', async (...bytes) => {
  // A dielectric adds 4% of white to its base colour. Khronos promises this for base colours from 0.04 to 0.76.
  expect(await shown([...bytes.map((byte) => linearOf(byte) + 0.04), 1], { toneMap: 'neutral' })).toEqual(
    within([...bytes, 255]),
  );
});

describe.each(TONE_MAPS)('tone map %s', (toneMap) => {
  test('leaves the background its colour at any exposure', async () => {
    const teal: Background = { kind: 'color', color: vec3(linearOf(0), linearOf(128), linearOf(200)) };
    expect(await shown([0, 0, 0, 0], { toneMap, exposure: -3 })).toEqual([255, 255, 255, 255]);
    expect(await shown([0, 0, 0, 0], { toneMap, exposure: 3 }, teal)).toEqual([0, 128, 200, 255]);
  });

  test('keeps greys grey and in order, from black to white', async () => {
    let last = -1;
    for (const grey of [0, 0.02, 0.18, 0.6, 1e30]) {
      const [red, green, blue] = await shown([grey, grey, grey, 1], { toneMap });
      expect(Math.max(Math.abs(red - green), Math.abs(blue - green))).toBeLessThan(1);
      expect(green).toBeGreaterThan(last);
      if (grey === 0) expect(green).toBe(0);
      if (grey === 0.18) expect(Math.abs(green - 118)).toBeLessThan(15);
      last = green;
    }
    expect(last).toBeGreaterThan(253);
  });
});

test('a stop of exposure doubles the light', async () => {
  expect(await shown([0.1, 0.2, 0.3, 1], { exposure: 1 })).toEqual(await shown([0.2, 0.4, 0.6, 1], {}));
});

test('dither keeps a value that lies between two bytes', async () => {
  const [red] = await shown([linearOf(100.3), 0, 0, 1], {});
  expect(red).toBeCloseTo(100.3, 1);
});

test('a half-covered pixel has straight alpha, or is mixed with the background in linear light', async () => {
  const half = [linearOf(200) / 2, 0, 0, 0.5];
  expect(await shown(half, {}, { ...WHITE, kind: 'transparent' })).toEqual(within([200, 0, 0, 127.5]));
  expect(await shown(half, {})).toEqual(within([229.7, 187.5, 187.5, 255]));
});

test('linear pixels are not exposed, and take a background colour', async () => {
  const display: Display = { exposure: 2, toneMap: 'aces', denoise: false };
  const first = async (pixel: number[], background: Background): Promise<number[]> => [
    ...(await developState(device, flat(pixel), { display, background }, ['linear'])).linear.data.subarray(0, 4),
  ];
  expect(await first([4, 0, 0, 0.75], WHITE)).toEqual([4.25, 0.25, 0.25, 1]);
  expect(await first([0, 0, 0, -0.25], { ...WHITE, kind: 'transparent' })).toEqual([0, 0, 0, 0]);
});
