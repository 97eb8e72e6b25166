// Cryptomatte's names and numbers, and the ranks that go into it.
import { expect, test } from 'vitest';
import { cryptomatte, idOf, murmurHash } from '../../../src/formats/exr/cryptomatte.ts';
import { encodeExr } from '../../../src/formats/exr/encoder.ts';
import { RANKS, tally } from '../../../src/render/passes/state.ts';
import { maskIn, readLayers } from '../../support/passes.ts';

test.each([
  ['', 0],
  ['hello', 0x248bfa47],
  ['Hello, world!', 0xc0363e43],
  ['The quick brown fox jumps over the lazy dog', 0x2e4ff723],
])('MurmurHash3 of "%s" is the published one', (text, hash) => expect(murmurHash(text)).toBe(hash));

test('no id is subnormal, infinite or NaN', () => {
  const names = Array.from({ length: 2000 }, (_, index) => `part ${index}`);
  expect(names.filter((name) => idOf(name) !== murmurHash(name)).length).toBeGreaterThan(4);
  const ids = new Float32Array(Uint32Array.from(names, idOf).buffer);
  expect(ids.filter((id) => !(Math.abs(id) >= 2 ** -126 && Math.abs(id) < Infinity))).toHaveLength(0);
});

test('a file has the keys that compositors look for, and any name comes back', () => {
  const names = ['__proto__', 'Tür "7"'];
  const layers = cryptomatte('CryptoObject', {
    names,
    ranks: RANKS,
    read: (_, rank, field, row) => void row.fill(field === 'name' ? ([1, 0][rank] ?? -1) : ([0.75, 0.25][rank] ?? 0)),
  });
  const file = readLayers(encodeExr({ width: 1, height: 1, data: new Float32Array(3) }, [layers]));
  expect(file.notes).toMatchObject({
    'cryptomatte/3ae39a5/name': 'CryptoObject',
    'cryptomatte/3ae39a5/hash': 'MurmurHash3_32',
    'cryptomatte/3ae39a5/conversion': 'uint32_to_float32',
  });
  expect(names.map((name) => maskIn(file, 'CryptoObject', name)[0])).toEqual([0.25, 0.75]);
});

test('ranks stay in order, and a full pixel keeps those that cover most', () => {
  const matte = new Float32Array(2 * RANKS);
  for (const name of [3, 0, 0, 1, 2, 4, 5, 6, 5, 5]) tally(matte, 0, name, 1);
  tally(matte, 0, 7, 9);
  expect([...matte]).toEqual([7, 9, 5, 3, 0, 2, 3, 1, 1, 1, 2, 1]);
});
