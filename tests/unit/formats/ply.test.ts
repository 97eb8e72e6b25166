// PLY, ASCII and binary.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COLORS, pngOf } from '../../support/formats/images.ts';
import { cornersOf, expectRefusal, near, open, perCorner, resaving, SEEDED } from './opening.ts';

const WRITERS = {
  char: 'Int8',
  uchar: 'Uint8',
  short: 'Int16',
  uint16: 'Uint16',
  int: 'Int32',
  uint: 'Uint32',
  float32: 'Float32',
  double: 'Float64',
};
type Type = keyof typeof WRITERS;
type Row = [Type, number][];

function binaryRows(rows: readonly Row[], littleEndian: boolean): number[] {
  return rows.flat().flatMap(([type, value]) => {
    const view = new DataView(new ArrayBuffer(Number(/\d+/.exec(WRITERS[type])) / 8));
    view[`set${WRITERS[type]}`](0, value, littleEndian);
    return [...new Uint8Array(view.buffer)];
  });
}

const XYZ = 'property float x\nproperty float y\nproperty float z\n';
const FACES = 'property list uchar int vertex_indices\n';
const ascii = (header: string, body: string): string => `ply\nformat ascii 1.0\n${header}end_header\n${body}\n`;
const triangle = (face: string, faces = 1): string =>
  ascii(`element vertex 3\n${XYZ}element face ${faces}\n${FACES}`, `0 0 0\n1 0 0\n0 1 0\n${face}`);
const ply = (content: Uint8Array | string): ReturnType<typeof open> => open({ 'm.ply': content });

test('reads any order and types of properties, among elements it has no use for, in every encoding', () => {
  const type = fc.constantFrom(...(Object.keys(WRITERS) as Type[]));
  const layout = fc.record({
    names: fc.shuffledSubarray(['x', 'y', 'z', 'quality'], { minLength: 4 }),
    types: fc.array(type, { minLength: 6, maxLength: 6 }),
    points: fc.array(fc.record({ x: fc.nat(20), y: fc.nat(20), z: fc.nat(20), quality: fc.nat(20) }), {
      minLength: 3,
      maxLength: 3,
    }),
    order: fc.shuffledSubarray(['vertex', 'face', 'edge'], { minLength: 3 }),
    format: fc.constantFrom('ascii', 'binary_little_endian', 'binary_big_endian'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    resave: resaving('comment née'),
  });
  return fc.assert(
    fc.asyncProperty(layout, async ({ names, types, points, order, format, lineEnd, resave }) => {
      const elements: Record<string, [string, Row[]]> = {
        vertex: [
          names.map((name, i) => `property ${types[i]} ${name}\n`).join(''),
          points.map((point) => names.map((name, i) => [types[i], point[name]])),
        ],
        face: [
          `property short flags\nproperty list ${types[4]} ${types[5]} vertex_index\n`,
          [
            [
              ['short', 10],
              [types[4], 3],
              [types[5], 2],
              [types[5], 0],
              [types[5], 1],
            ],
          ],
        ],
        edge: [
          'property list uchar double bends\n',
          [
            [['uchar', 0]],
            [
              ['uchar', 1],
              ['double', 0.5],
            ],
          ],
        ],
      };
      const header = `ply\nformat ${format} 1.0\n${order.map((name) => `element ${name} ${elements[name][1].length}\n${elements[name][0]}`).join('')}end_header\n`;
      const rows = order.flatMap((name) => elements[name][1]);
      const file =
        format === 'ascii'
          ? resave(header + rows.map((row) => `${row.map(([, value]) => value).join(' ')}\n`).join(''))
          : Uint8Array.from([
              ...Buffer.from(header.replaceAll('\n', lineEnd)),
              ...binaryRows(rows, format.includes('little')),
            ]);
      const model = await ply(file);
      expect([cornersOf(model), model.warnings]).toEqual([
        [2, 0, 1].flatMap((i) => [points[i].x, points[i].y, points[i].z]),
        [],
      ]);
    }),
    { ...SEEDED, numRuns: 150 },
  );
});

test.each([
  ['uchar', '255 128 0'],
  ['float', '1 0.502 0'],
  ['float', '255 128 0'],
  ['ushort', '65535 32896 0'],
])('decodes the %s colour %s from sRGB', async (type, color) => {
  const properties =
    ['red', 'green', 'blue'].map((name) => `property ${type} ${name}\n`).join('') +
    XYZ.replaceAll('float ', 'float n') +
    'property float s\nproperty float t\n';
  const rows = ['0 0 0', '1 0 0', '0 1 0'].map((point) => `${point} ${color} 0 0 2 0.25 1\n`).join('');
  const [part] = (await ply(ascii(`element vertex 3\n${XYZ}${properties}element face 1\n${FACES}`, `${rows}3 0 1 2`)))
    .parts;
  expect([
    ...perCorner(part, 'colors').slice(0, 4),
    ...perCorner(part, 'normals').slice(0, 3),
    ...perCorner(part, 'uv0').slice(0, 2),
  ]).toEqual(near([1, 0.216, 0, 1, 0, 0, 1, 0.25, 0], 3));
});

test('gives each face its own colour', async () => {
  const file = triangle('3 0 1 2 255 0 0\n3 2 1 0 0 0 255', 2).replace(
    'end_header',
    'property uchar red\nproperty uchar green\nproperty uchar blue\nend_header',
  );
  expect(perCorner((await ply(file)).parts[0], 'colors').filter((_, i) => i % 4 === 0)).toEqual([1, 1, 1, 0, 0, 0]);
});

test("reads MeshLab's textures, with UVs by face", async () => {
  const file = triangle('3 0 1 2 6 0 0 1 0 0 1 1\n3 2 1 0 0 0', 2)
    .replace('element vertex', 'comment TextureFile lost.png\ncomment TextureFile My Scan.png\nelement vertex')
    .replace('end_header', 'property list uchar float texcoord\nproperty int texnumber\nend_header');
  const { parts, materials, missingFiles } = await open({ 'm.ply': file, 'my scan.png': pngOf(COLORS) });
  expect([parts.length, missingFiles]).toEqual([2, ['lost.png']]);
  expect([perCorner(parts[1], 'uv0'), materials[parts[1].material].textures.baseColor?.image]).toEqual([
    [0, 1, 1, 1, 0, 0],
    COLORS,
  ]);
});

test('reads triangle strips', async () => {
  const file = ascii(
    `element vertex 4\n${XYZ}element tristrips 1\nproperty list int int vertex_indices\n`,
    '0 0 0\n1 0 0\n2 0 0\n3 0 0\n8 0 1 2 3 -1 3 2 0',
  );
  expect(cornersOf(await ply(file)).filter((_, i) => i % 3 === 0)).toEqual([0, 1, 2, 2, 1, 3, 3, 2, 0]);
});

test('warns of more faces than the header declares', async () => {
  expect((await ply(triangle('3 0 1 2\n3 2 1 0'))).warnings).toEqual([expect.stringContaining('from 14 on')]);
});

test.each([
  ['line 13: face 0 uses vertex 3, but there are only 3', triangle('3 0 1 3')],
  ['line 13: a number is missing', triangle('4 0 1 2')],
  ['line 13: the line has more values', triangle('3 0 1 2 1')],
  ['cut short', triangle('3 0 1 2', 2)],
  ['declares 9000000000 of "face"', triangle('3 0 1 2', 9e9)],
  ['declares 3 of "vertex"', triangle('').replace('ascii', 'binary_big_endian')],
  ['line 4: "flaot" is not a PLY type', triangle('3 0 1 2').replace('float', 'flaot')],
  ['point cloud', triangle('', 0)],
  ['no "end_header"', 'ply\nformat ascii 1.0\n'],
])('refuses with "%s"', (cause, content) => expectRefusal(ply(content), cause));
