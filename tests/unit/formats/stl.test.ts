// STL, binary and ASCII.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { vec3 } from '../../../src/math/vector.ts';
import { asciiStl, binaryStl } from '../../support/formats/models.ts';
import { cornersOf, expectRefusal, open, perCorner, resaving, SEEDED, triangleCorners } from './opening.ts';

const ONE = [0, 0, 0, 1, 0, 0, 0, 1, 0];
const TWO = [...ONE, ...ONE];
const stl = (content: Uint8Array | string): ReturnType<typeof open> => open({ 'm.stl': content });

test('reads a binary file whatever its header says, and whatever follows it', () => {
  const header = fc.constantFrom('', 'solid part', 'solid facet normal\n'.padEnd(80), 'ply\n', 's\0o\0l\0i\0d\0');
  return fc.assert(
    fc.asyncProperty(triangleCorners, header, fc.nat(20), async (corners, text, trailing) => {
      fc.pre(trailing === 0 || text !== 'ply\n');
      const model = await stl(Uint8Array.from([...binaryStl(corners, text), ...Array(trailing).fill(10)]));
      expect([cornersOf(model), model.upAxis, model.parts[0].mesh.normals, model.warnings]).toEqual([
        corners,
        'z',
        undefined,
        [],
      ]);
    }),
    SEEDED,
  );
});

test('reads an ASCII file however it was saved', () =>
  fc.assert(
    fc.asyncProperty(triangleCorners, resaving('# née'), async (corners, resave) => {
      expect(cornersOf(await stl(resave(asciiStl(corners, 'pièce'))))).toEqual(corners);
    }),
    SEEDED,
  ));

test('makes a part of each solid, and takes any word for a normal', async () => {
  const model = await stl(
    asciiStl(ONE, 'left foot') + asciiStl(TWO, 'right').replace('0 0 0', '-1.#IND00 nan -nan(ind)'),
  );
  expect(model.parts.map(({ name, mesh }) => [name, mesh.indices.length])).toEqual([
    ['left foot', 3],
    ['right', 6],
  ]);
});

test('reads both conventions for colour', async () => {
  const firstCorners = async (file: Uint8Array) =>
    perCorner((await stl(file)).parts[0], 'colors').filter((_, i) => i % 12 < 3);
  expect(await firstCorners(binaryStl(TWO, '', [0x8000 + (31 << 10), 0x8000 + 31]))).toEqual([1, 0, 0, 0, 0, 1]);
  expect(await firstCorners(binaryStl(TWO, 'COLOR=\0\xff\0\xff', [31, 0x8000]))).toEqual([1, 0, 0, 0, 1, 0]);
  expect(await stl(binaryStl(TWO, 'COLOR=\xff\0\0\xff'))).toMatchObject({
    materials: [{ baseColor: vec3(1, 0, 0) }],
    parts: [{ mesh: { colors: undefined } }],
  });
});

test('reads a file whose count was left at zero, and warns of one whose count is too low', async () => {
  expect(cornersOf(await stl(binaryStl(TWO).fill(0, 80, 84)))).toEqual(TWO);
  expect((await stl(binaryStl(TWO).fill(1, 80, 81))).warnings).toEqual([expect.stringContaining('50 bytes after')]);
});

test('warns of an ASCII file that stops between facets', async () => {
  expect((await stl(asciiStl(ONE).replace(/endsolid.*/, ''))).warnings).toEqual([expect.stringContaining('cut short')]);
});

test.each([
  ['declares 2 triangles and has room for 1', binaryStl(TWO, 'solid').subarray(0, -1)],
  ['declares 4294967295 triangles', binaryStl(ONE).fill(255, 80, 84)],
  ['line 6: the file is cut short', asciiStl(ONE).split(' endloop')[0].trimEnd()],
  ['line 4: "1;5" is not a number', asciiStl(['1;5', ...ONE.slice(1)])],
  ['line 2: the facet has 2 vertices', asciiStl(ONE).replace(/ +vertex.*\n/, '')],
  ['no triangles', asciiStl([])],
])('refuses with "%s"', (cause, content) => expectRefusal(stl(content), cause));
