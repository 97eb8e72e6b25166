// What an OBJ is meant to look like, where the format leaves it unsaid.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { countTriangles } from '../../../src/formats/obj/count-triangles.ts';
import { encodeExr } from '../../../src/formats/images/write-image.ts';
import type { Model } from '../../../src/scene/model.ts';
import { bitmapOf, COLORS, pngOf } from '../../support/formats/images.ts';
import { bytesOf, type Files } from '../../support/formats/models.ts';
import { ball } from '../../support/small-scenes.ts';
import { expectRefusal, near, open, perCorner, texelAt } from './opening.ts';

function card(statements: string, images: Files, color = ''): Promise<Model> {
  const corners = ['0 0 0', '1 0 0', '0 1 0'].map((corner) => `v ${corner} ${color}\nvt ${corner}\n`).join('');
  return open({
    'm.obj': `mtllib m.mtl\n${corners}usemtl m\nf 1/1 2/2 3/3\n`,
    'm.mtl': `newmtl m\n${statements.replaceAll('; ', '\n')}\n`,
    ...images,
  });
}

const withAlpha = (alpha: (x: number) => number): Files => ({
  'c.png': pngOf(bitmapOf(16, 1, (x) => [40, 160, 40, alpha(x)])),
});

describe("a colour texture's alpha", () => {
  test.each<[string, string, (x: number) => number, string]>([
    ['cuts out a leaf', '', (x) => (x < 8 ? 255 : x === 8 ? 100 : 0), 'mask'],
    ['cuts out a leaf that is dissolved too', '; d 0.5', (x) => (x < 8 ? 255 : 0), 'blend'],
    ['fades smoke', '', (x) => 10 * x, 'blend'],
    ['does nothing if it has no holes', '', (x) => 60 + 10 * x, 'opaque'],
  ])('%s', async (_, more, alpha, alphaMode) => {
    expect(await card(`map_Kd c.png${more}`, withAlpha(alpha))).toMatchObject({
      materials: [{ alphaMode }],
      warnings: [],
    });
  });

  test.each(['map_Kd c.png', 'map_Kd c.png; map_d c.png', 'map_d c.png'])(
    'is ignored with a warning if it is zero throughout: %s',
    async (statements) => {
      expect(
        await card(
          statements,
          withAlpha(() => 0),
        ),
      ).toMatchObject({
        materials: [{ alphaMode: 'opaque' }],
        warnings: [expect.stringMatching(/opacity of "m".*invisible/)],
      });
    },
  );
});

test('a material that is wholly dissolved says so', async () =>
  expect((await card('d 0', {})).warnings).toEqual([expect.stringContaining('"d 0"')]));

test("Maya's textured material with an index of refraction is not glass", async () => {
  const { materials } = await card('illum 4; Kd 0 0 0; Tf 1 1 1; map_Kd c.png; Ni 1.8', { 'c.png': pngOf(COLORS) });
  expect(materials[0]).toMatchObject({ transmission: 0, ior: 1.8, baseColor: { x: 1, y: 1, z: 1 } });
});

test.each([
  ['map_Kd c.png', false],
  ['map_Kd lost.png', true],
  ['map_d c.png', true],
  ['Kd 1', true],
])('with %s, keeping the vertex colours is %s', async (statement, isKept) => {
  const { parts } = await card(
    statement,
    withAlpha((x) => 17 * x),
    '1 0 0',
  );
  expect(parts[0].mesh.colors !== undefined).toBe(isKept);
});

test('an EXR is sRGB as a colour map, with straight alpha, and stays linear as a normal map', async () => {
  const exr = await encodeExr({
    width: 2,
    height: 2,
    data: Float32Array.of(0.2, 0.5, 9, 1, 0.1, 0.25, 0, 0.5, 0, 0, 0, 0, 0, 0, 0, 1),
  });
  const {
    materials: [{ textures }],
    warnings,
  } = await card('map_Kd a.exr; norm a.exr', { 'a.exr': exr });
  expect([0, 1].map((x) => texelAt(textures.baseColor!.image, x, 0))).toEqual([
    [124, 188, 255, 255],
    [124, 188, 0, 128],
  ]);
  expect([texelAt(textures.normal!.image, 0, 0), warnings]).toEqual([[51, 128, 255, 255], []]);
});

test('faces of a smoothing group get the same normals and UVs however they are wound', async () => {
  const { positions, indices } = ball(12);
  const points = Array.from(
    { length: positions.length / 3 },
    (_, i) => `v ${positions.subarray(3 * i, 3 * i + 3).join(' ')}\nvt ${i} 0`,
  );
  const read = async (isTurned: (face: number) => boolean): Promise<number[]> => {
    const faces = Array.from({ length: indices.length / 3 }, (_, face) =>
      (isTurned(face) ? [0, 2, 1] : [0, 1, 2]).map((k) => indices[3 * face + k] + 1),
    );
    const { parts } = await open({
      'm.obj': [...points, 's 1', ...faces.map((face) => `f ${face.map((i) => `${i}/${i}`).join(' ')}`)].join('\n'),
    });
    return [...perCorner(parts[0], 'normals'), ...perCorner(parts[0], 'uv0')];
  };
  expect(await read((face) => face % 5 < 3)).toEqual(near(await read(() => false)));
});

describe('the triangle limit', () => {
  test('is checked by a count that takes only faces for faces', () => {
    const text =
      'f 1 2 3\r\n \tf\t1/1 2/2  3/3 4/4 \n# f 1 2 3\ng leaf f 1 2 3\nf 1 2 3 # 4 5\nf 1 2\nfoo 1 2 3\rf -1 -2 -3 -4 -5';
    expect(countTriangles(bytesOf(text))).toBe(1 + 2 + 1 + 3);
  });

  test('is checked by a count that does not depend on how the text falls into words', () => {
    const corner = fc.constantFrom('1', '-23', '+4', '567/8', '90123//45678', '1/2/3');
    const blank = fc.constantFrom(' ', '  ', '\t', '     ');
    const face = fc.array(fc.tuple(blank, corner), { minLength: 3 });
    const ending = fc.constantFrom('\n', '\r\n', ' \n', '# 1 2 3 4\n', '\ng fff 1 2 3 é\n', '\nv 0.5 1e3 -2\n');
    fc.assert(
      fc.property(fc.array(fc.tuple(face, ending)), fc.nat(3), (lines, offset) => {
        const text = lines.map(([corners, end]) => `f${corners.flat().join('')}${end}`).join('');
        const triangles = lines.reduce((sum, [corners]) => sum + corners.length - 2, 0);
        expect(countTriangles(bytesOf('x'.repeat(offset) + text.trimEnd()).subarray(offset))).toBe(triangles);
      }),
    );
  });

  test('is checked by a count that takes each face of a long file once', () =>
    expect(countTriangles(bytesOf('f 1 2 3 4\ng leaf 1 2 3\n'.repeat(70_000)))).toBe(140_000));

  test('refuses a file before it parses the first line', () => {
    const file = Buffer.concat([
      Buffer.from('v not a number\n'),
      Buffer.alloc(2006 * 10_001, `f${' 1'.repeat(1002)}\n`),
    ]);
    return expectRefusal(open({ 'm.obj': file }), 'too large: 10,001,000 triangles, and the limit is 10,000,000');
  });
});
