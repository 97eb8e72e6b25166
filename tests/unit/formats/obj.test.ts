// OBJ and MTL.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeModel } from '../../../src/formats/index.ts';
import { vec3 } from '../../../src/math/vector.ts';
import type { Material } from '../../../src/scene/material.ts';
import { bitmapOf, bmpOf, COLORS, pngOf, tgaOf } from '../../support/formats/images.ts';
import type { Files } from '../../support/formats/models.ts';
import {
  cornersOf,
  expectRefusal,
  near,
  open,
  perCorner,
  resaving,
  SEEDED,
  texelAt,
  triangleCorners,
} from './opening.ts';

const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\n';
const obj = (text: string): ReturnType<typeof open> => open({ 'm.obj': text });
const flat = (...rgba: number[]): Uint8Array => pngOf(bitmapOf(2, 2, () => rgba));

async function material(statements: string, images: Files = {}, heading = ''): Promise<Material> {
  return (
    await open({
      'm.obj': `mtllib m.mtl\n${TRIANGLE}usemtl m\nf 1 2 3\n`,
      'm.mtl': `${heading}newmtl m\n${statements.replaceAll('; ', '\n')}\n`,
      ...images,
    })
  ).materials[0];
}

test('reads the same however the OBJ and its MTL were saved', () =>
  fc.assert(
    fc.asyncProperty(
      triangleCorners,
      resaving('# C:\\né\\'),
      resaving('#'),
      fc.boolean(),
      async (corners, saveObj, saveMtl, relative) => {
        const vertex = (at: number): string => `v ${corners.slice(at, at + 3).join(' ')}\n`;
        const triangle = (i: number): string =>
          `${[0, 3, 6].map((k) => vertex(9 * i + k)).join('')}f ${[1, 2, 3].map((k) => (relative ? k - 4 : 3 * i + k)).join(' ')}\n`;
        const text = `mtllib m.mtl\nusemtl très rouge\n${Array.from({ length: corners.length / 9 }, (_, i) => triangle(i)).join('')}`;
        const model = await open({
          'm.obj': saveObj(text),
          'm.mtl': saveMtl('newmtl très rouge\nKd 0.5 0 0.25\nnewmtl other\n'),
        });
        expect([cornersOf(model), model.materials[0].baseColor, model.warnings]).toEqual([
          corners,
          vec3(0.5, 0, 0.25),
          [],
        ]);
      },
    ),
    SEEDED,
  ));

test('reads a number as JavaScript does, in any spelling', () => {
  const spelled = fc.tuple(
    fc.double({ min: -1e4, max: 1e4, noNaN: true }),
    fc.integer({ min: 0, max: 20 }),
    fc.constantFrom('toFixed', 'toExponential'),
  );
  return fc.assert(
    fc.asyncProperty(spelled, async ([value, digits, spell]) => {
      const word = value[spell](digits);
      expect(cornersOf(await obj(`${TRIANGLE}v ${word} +.5 2.\nf 4 1 2`)).slice(0, 3)).toEqual([
        Math.fround(Number(word)) + 0,
        0.5,
        2,
      ]);
    }),
    SEEDED,
  );
});

test('cuts any star-shaped polygon into n - 2 triangles that cover it once', () => {
  const radii = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 14 });
  return fc.assert(
    fc.asyncProperty(radii, fc.nat(2), fc.constantFrom(1, -1), async (lengths, axis, sign) => {
      const n = lengths.length;
      const point = (r: number, i: number): number[] => [
        r * Math.cos((2 * Math.PI * i) / n),
        sign * r * Math.sin((2 * Math.PI * i) / n),
        0,
      ];
      const text = lengths.map((r, i) => `v ${[0, 1, 2].map((k) => point(r, i)[(k + axis) % 3]).join(' ')}\n`).join('');
      const corners = cornersOf(await obj(`${text}f ${lengths.map((_, i) => i + 1).join(' ')}`));
      const along = (corner: number, k: number): number => corners[3 * corner + ((k + 3 - axis) % 3)];
      const areas = Array.from(
        { length: n - 2 },
        (_, t) =>
          sign *
          ((along(3 * t + 1, 0) - along(3 * t, 0)) * (along(3 * t + 2, 1) - along(3 * t, 1)) -
            (along(3 * t + 1, 1) - along(3 * t, 1)) * (along(3 * t + 2, 0) - along(3 * t, 0))),
      );
      expect(corners).toHaveLength(9 * (n - 2));
      expect(Math.min(...areas)).toBeGreaterThan(-1e-4);
      expect(areas.reduce((a, b) => a + b)).toBeCloseTo(
        lengths.reduce((sum, r, i) => sum + r * lengths[(i + 1) % n] * Math.sin((2 * Math.PI) / n), 0),
        2,
      );
    }),
    SEEDED,
  );
});

test('reads continued lines, comments, UVs, normals and faces that come first', async () => {
  const { parts } = await obj(
    'f 1/1/1 \\\r\n 2/2/1 \\  \n 3/1/1 # a face\nv 0 0 0 1\nv 1 0 0# weightless\nv 0 1 0\nvt 0.25 1\nvt 0.5\nvn 0 0 5\n',
  );
  expect(perCorner(parts[0], 'uv0')).toEqual([0.25, 0, 0.5, 1, 0.25, 0]);
  expect(perCorner(parts[0], 'normals')).toEqual([0, 0, 1, 0, 0, 1, 0, 0, 1]);
});

test('smooths within a smoothing group, across materials, and not between groups', async () => {
  const roof = (first: string, second: string) => obj(`${TRIANGLE}v 0 0 1\n${first}\nf 1 2 3\n${second}\nf 1 4 2\n`);
  expect(perCorner((await roof('s 1', 'usemtl other')).parts[0], 'normals').slice(0, 3)).toEqual(
    near([0, Math.SQRT1_2, Math.SQRT1_2]),
  );
  for (const second of ['s 2', 's off'])
    expect(perCorner((await roof('s 1', second)).parts[0], 'normals')).toEqual(
      [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1, 0, 0, 1, 0].map((v) => expect.closeTo(v)),
    );
  expect((await roof('s 0', '')).parts[0].mesh.normals).toBeUndefined();
});

test.each([['1 0.5 0'], ['255 127.5 0']])('decodes the vertex colour %s from sRGB', async (color) => {
  const { parts, materials } = await obj(`v 0 0 0 ${color}\nv 1 0 0 ${color}\nv 0 1 0\nf 1 2 3`);
  expect(perCorner(parts[0], 'colors').slice(4)).toEqual(near([1, 0.214, 0, 1, 1, 1, 1, 1], 3));
  expect(materials[0].baseColor).toEqual(vec3(1, 1, 1));
});

test('keeps the detail of a model in survey coordinates', async () => {
  const model = await obj('v 5000000.01 0 0\nv 5000000.02 0 0\nv 5000000.01 0.01 0\nf 1 2 3');
  expect(describeModel(model).bounds).toEqual({ min: near([5_000_000.01, 0, 0]), max: near([5_000_000.02, 0.01, 0]) });
});

test('finds materials in several libraries, by names with spaces and #', async () => {
  const model = await open({
    'm.obj': `mtllib my first.mtl b.mtl\nmtllib c.mtl\n${TRIANGLE}o Left leg\nusemtl Material #25 # red\nf 1 2 3\nusemtl b\nf 1 2 3\ng Lid\nusemtl c\nf 1 2 3\nusemtl d\nf 1 2 3`,
    'my first.mtl': 'newmtl Material #24\nKd 0\nnewmtl Material #25\nKd 0.1',
    'b.mtl': 'newmtl b\nKd 0.2',
    'c.mtl': 'newmtl c\nKd 0.3',
  });
  expect(model.parts.map((part) => [part.name, model.materials[part.material].baseColor.x])).toEqual([
    ['Left leg', 0.1],
    ['Left leg', 0.2],
    ['Lid', 0.3],
    ['Lid', 0.55],
  ]);
  expect(model.warnings).toEqual([expect.stringContaining('"d" is not defined')]);
});

test('reads decimal commas when they can be nothing else', async () => {
  expect(cornersOf(await obj('v 0,5 0 0\nv 1,250 0 0\nv 0 -1,5e1 0\nf 1 2 3'))).toEqual([
    0.5, 0, 0, 1.25, 0, 0, 0, -15, 0,
  ]);
});

test.each([
  ['v 1,250 0 0\nf 1 2 3', 'line 4: "1,250" could have a decimal comma or a thousands mark'],
  ['v 1,5 2.5 0\nf 1 2 3', 'line 4: "1,5" has a comma where other numbers have a point'],
  ['v 1,2,3', 'line 4: "1,2,3" is not a number'],
  ['v 1, 2, 3', 'line 4: "1," is not a number'],
  ['v,1,2,3', 'line 4: "v,1,2,3" is not a statement'],
  ['v 1 2\nf 1 2 3', 'line 4: a number is missing'],
  ['v 1 2 3 4 5', 'line 4: a vertex has 5 numbers'],
  ['\nf 1 2 9\nf 1 2 3', 'line 5: a face uses vertex 9, but there are only 3'],
  ['f 0 1 2', 'line 4: a face uses vertex 0'],
  ['f -4 1 2', 'line 4: a face uses vertex -4'],
  ['vn 0 0 1\nf 1//1 2//2 3//1', 'line 5: a face uses normal 2'],
  ['f 1 2.5 3', 'line 4: a face has'],
  ['f 1 2 3\nf 1 2', 'line 5: the file is cut short'],
  ['l 1 2', 'it holds no triangles. Points and lines'],
])('refuses %j', (text, cause) => expectRefusal(obj(TRIANGLE + text), `m.obj: ${cause}`));

test('names the library and line of a fault in an MTL', () =>
  expectRefusal(material('Kd 0.5 red 0'), 'm.obj: m.mtl: line 2: "red" is not a number'));

describe('MTL', () => {
  const white = vec3(1, 1, 1);

  test.each<[string, string, Partial<Material>]>([
    [
      'matte',
      'Kd 0.7 0.1 0; Ks 0 0 0; illum 2',
      { baseColor: vec3(0.7, 0.1, 0), specular: 0, metallic: 0, alphaMode: 'opaque' },
    ],
    ['shiny plastic', 'Ks 0.5; Ns 510; Ni 1', { specular: 1, roughness: 0.25, ior: 1.5 }],
    ['a lamp', 'Ke 20 10 5', { emissive: vec3(1, 0.5, 0.25), emissiveStrength: 20 }],
    ['a mirror', 'Kd 0; Ks 0.9; Ns 30; illum 5', { metallic: 1, roughness: 0, baseColor: vec3(0.9, 0.9, 0.9) }],
    [
      'clear glass',
      'Kd 0.01; Tf 0.1; Ni 2.5; illum 7',
      { transmission: 1, solid: true, ior: 2.5, roughness: 0, baseColor: white },
    ],
    ['green glass', 'Tf 0.2 0.9 0.2; Ni 1.5; illum 6', { transmission: 1, baseColor: vec3(0.2, 0.9, 0.2) }],
    ['a window', 'Kd 0 0 1; d 0.25; illum 9', { transmission: 0.75, solid: false, alpha: 1, baseColor: vec3(0, 0, 1) }],
    ['dissolve', 'd -halo 0.25; Tr 0.5', { alpha: 0.25, alphaMode: 'blend', transmission: 0 }],
    ['transparency', 'Tr 0.25', { alpha: 0.75, alphaMode: 'blend' }],
    ['Tr 1 meant as opaque', 'Tr 1', { alpha: 1 }],
    ["Maya's opaque material", 'illum 4; Kd 0.5; Tf 1 1 1; Ni 1.00', { transmission: 0, alphaMode: 'opaque' }],
    [
      "Maya's opaque material with an index",
      'illum 4; Kd 0.8 0.4 0.1; Ka 0; Tf 1 1 1; Ni 1.8',
      { transmission: 0, ior: 1.8, baseColor: vec3(0.8, 0.4, 0.1) },
    ],
    [
      "Maya's black material with an index",
      'illum 4; Kd 0; Ka 0; Tf 1 1 1; Ni 1.5',
      { transmission: 0, alphaMode: 'opaque' },
    ],
    ["Maya's glass", 'illum 4; Kd 0; Ka 0; Tf 0.1 0.1 0.1; Ni 1.5', { transmission: 1, solid: true }],
    ['glass that has no colour', 'Kd 0; Ni 1.5; Tf 1 1 1; illum 4', { transmission: 1, solid: true }],
    ['glass that is dissolved', 'Kd 0.8; Ni 1.5; d 0.25; illum 4', { transmission: 0.75, solid: true }],
    ["3ds Max's opaque material", 'illum 2; d 1; Tr 0; Tf 1 1 1; Ni 1.5', { transmission: 0, alphaMode: 'opaque' }],
    [
      'PBR keys',
      'Pr 0.3; Pm 0.4; Pc 0.5; Pcr 0.6; Ps 1; aniso 0.7; anisor 0.5',
      {
        roughness: 0.3,
        metallic: 0.4,
        clearcoat: 0.5,
        clearcoatRoughness: 0.6,
        sheenColor: white,
        anisotropy: 0.7,
        anisotropyRotation: Math.PI,
      },
    ],
  ])('reads %s', async (_, statements, expected) => expect(await material(statements)).toMatchObject(expected));

  test("undoes Blender's way of writing metal and roughness", async () => {
    expect(
      await material('Ns 250; Ka 0.8 0.8 0.8; Kd 1 0.5 0; Ks 0.5; illum 3', {}, "# Blender 4.1 MTL File: 'None'\n"),
    ).toMatchObject({ metallic: 0.8, roughness: 0.5, baseColor: vec3(1, 0.5, 0) });
  });

  test.each([
    ['a b.png', pngOf],
    ['a b.TGA', tgaOf],
    ['a b.bmp', bmpOf],
  ])('reads %s after its options', async (name, encode) => {
    const { baseColor, textures } = await material(
      `Kd 0; map_Kd -blendu off -o 0.25 0.5 -s 2 3 1 -clamp on -mm 0 1 ${name}`,
      { [name]: encode(COLORS) },
    );
    expect(textures.baseColor).toMatchObject({ image: COLORS, wrapU: 'clamp', transform: [2, 0, 0.25, 0, 3, -2.5] });
    expect(baseColor).toEqual(white);
  });

  test('merges opacity into colour, and roughness with metal', async () => {
    const images = {
      'c.png': flat(1, 2, 3, 255),
      'd.png': flat(40, 40, 40, 255),
      'r.png': flat(50, 50, 50, 255),
      'm.png': flat(60, 60, 60, 255),
    };
    const { textures, ...factors } = await material(
      'map_Kd c.png; map_d d.png; map_Pr r.png; map_Pm m.png; map_Ke c.png',
      images,
    );
    expect(texelAt(textures.baseColor!.image, 1, 1)).toEqual([1, 2, 3, 40]);
    expect(texelAt(textures.metallicRoughness!.image, 1, 1).slice(1, 3)).toEqual([50, 60]);
    expect(factors).toMatchObject({ alphaMode: 'blend', roughness: 1, metallic: 1, emissive: white });
  });

  test('takes a bump map for normals or for heights by its look', async () => {
    const normals = await material('map_Bump -bm 0.5 n.png', { 'n.png': flat(120, 135, 250, 255) });
    expect([texelAt(normals.textures.normal!.image, 0, 0), normals.normalScale]).toEqual([[120, 135, 250, 255], 0.5]);
    // Rising to the right and down the image, the surface faces left and up.
    const heights = await material('bump h.png', {
      'h.png': pngOf(bitmapOf(64, 8, (x, y) => [...Array(3).fill(30 * (x % 4) + 20 * y), 255])),
    });
    const [red, green, blue] = texelAt(heights.textures.normal!.image, 1, 3);
    expect([Math.sign(red - 128), Math.sign(green - 128), blue > 240]).toEqual([-1, 1, true]);
  });
});

test('a file that ends in the middle of a line is warned of, unless it only lacks its last line break', async () => {
  const whole = 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\nf 1/1 3/1 4/1';
  const cuts = [whole.slice(0, -2), `${whole}\nv 1 2 0.`, `${whole}\nusem`, whole.slice(0, whole.lastIndexOf('\n'))];
  for (const text of cuts)
    expect((await open({ 'm.obj': text })).warnings.join()).toMatch(/middle of line \d+.*cut short/);
  for (const text of [whole, `${whole}\n# end`]) expect((await open({ 'm.obj': text })).warnings).toEqual([]);
});
