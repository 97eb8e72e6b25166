// From what the user gives to a model: archives, side files, limits, progress, and the faults that importers are known
// for.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  describeModel,
  fileSet,
  InputError,
  MissingFileError,
  openInput,
  readModel,
  type FileSet,
} from '../../../src/formats/index.ts';
import { cornersOf as cornersOfBox } from '../../../src/math/bounds.ts';
import { cross, dot, normalize, sub } from '../../../src/math/vector.ts';
import { MaterialPacker } from '../../../src/packing/materials.ts';
import { documentForModel, objectBounds } from '../../../src/scene/opening/staging.ts';
import { GltfBuilder, pictureGlb } from '../../support/formats/gltf.ts';
import { bitmapOf, COLORS, hdrOf, pngOf, rawPng } from '../../support/formats/images.ts';
import {
  asciiStl,
  binaryStl,
  bytesOf,
  modelXml,
  squareXml,
  threeMf,
  zipOf,
  type Files,
} from '../../support/formats/models.ts';
import { expectRefusal, open, SEEDED, setOf } from './opening.ts';

const PNG = pngOf(COLORS);
const HDR = hdrOf('-Y 1 +X 1', [128, 128, 128, 129]);
const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0];
const OBJ = 'mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl m\nf 1/1 2/1 3/1\n';
const mtl = (texture: string): string => `newmtl m\nKd 1 0 0\nmap_Kd ${texture}\n`;
const MODELS: Files = {
  glb: pictureGlb(PNG),
  gltf: new GltfBuilder().show({}).gltf(),
  obj: OBJ,
  stl: binaryStl(TRIANGLE),
  'ascii.stl': asciiStl(TRIANGLE),
  ply: 'ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n',
  '3mf': threeMf(modelXml(`<object id="1">${squareXml()}</object>`)),
};

describe('telling what was given', () => {
  test.each(Object.keys(MODELS))('knows a %s by its content', async (kind) => {
    for (const name of ['download', 'wrong.png', 'wrong.stl', 'wrong.zip'])
      expect(describeModel(await open({ [name]: MODELS[kind] })).bounds.max).toEqual([1, 1, 0]);
  });

  test('prefers the richest format, and lists the rest', async () => {
    const input = await openInput(
      setOf({
        'a.stl': MODELS.stl,
        'sky.hdr': HDR,
        'deep/a.glb': MODELS.glb,
        '__MACOSX/._a.glb': 'x',
        'a.png': PNG,
        'old.zip': 'PK\x03\x04',
      }),
    );
    expect(input).toMatchObject({ kind: 'model', entry: 'deep/a.glb', otherModels: ['a.stl'], panoramas: ['sky.hdr'] });
  });

  test('takes an HDR, or an image on its own, for a panorama', async () => {
    expect(await openInput(setOf({ 'sky.zip': zipOf({ 'preview.png': PNG, 'sky.hdr': HDR }) }))).toMatchObject({
      kind: 'panorama',
      entry: 'sky.zip/sky.hdr',
    });
    expect(await openInput(setOf({ 'a.png': PNG }))).toMatchObject({ kind: 'panorama', entry: 'a.png' });
  });

  test.each<[string, Files]>([
    ['a.blend: this format cannot be opened; in Blender', { 'a.blend': 'BLENDER-v304', 'wood.png': PNG }],
    ['Collada (.dae)', { 'a.skp': 'SketchUp Model' }],
    ['STEP AP214', { 'a.SLDPRT': 'part' }],
    ['a.f3d: this format cannot be opened; in Fusion', { 'a.f3d': zipOf({ 'Previews/small.png': PNG }) }],
    ['notes.txt: this is not', { 'notes.txt': 'Hello' }],
    ['None of these files', { 'a.png': PNG, 'b.png': PNG }],
    ['a.glb: the file is empty', { 'a.glb': '' }],
    ['a.glb: this is not a GLB file', { 'a.glb': '<html>Not found</html>' }],
    [
      'a.glb: this is a Git LFS pointer',
      { 'a.glb': 'version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n' },
    ],
    ['a.glb: the file is cut short', { 'a.glb': bytesOf(MODELS.glb).subarray(0, -9) }],
  ])('refuses with "%s"', (cause, files) => expectRefusal(open(files), cause));
});

describe('side files', () => {
  test('a .gltf without its .bin names it', async () => {
    const opening = open({ 'm.gltf': new GltfBuilder().show().gltf('data/my%20model.bin') });
    await expect(opening).rejects.toThrow(MissingFileError);
    await expect(opening).rejects.toMatchObject({
      missingFiles: ['my model.bin'],
      message: expect.stringContaining('m.gltf: it needs my model.bin'),
    });
  });

  test('an .obj without its .mtl, or without a texture, names it and shows what it can', async () => {
    expect(await open({ 'm.obj': OBJ })).toMatchObject({
      parts: [{}],
      missingFiles: ['m.mtl'],
      warnings: [expect.stringContaining('m.mtl')],
    });
    expect(await open({ 'm.obj': OBJ, 'm.mtl': mtl('maps\\wood.png') })).toMatchObject({
      materials: [{ baseColor: { x: 1, y: 0 } }],
      missingFiles: ['wood.png'],
      warnings: [expect.stringContaining('wood.png')],
    });
  });

  test.each([
    ['..\\Textures\\WOOD.PNG', 'pack/textures/wood.png'],
    ['C:\\Users\\me\\maps\\wood.png', 'pack/maps/wood.png'],
    ['wood.tga', 'pack/textures/wood.png'],
    ['"bois é.png"', 'pack/model/bois e\u0301.png'],
    ['100%.png', 'pack/model/100%.png'],
    ['\x96\xd8.png', 'pack/model/木.png'],
  ])('%s finds %s, in a folder and in a ZIP', async (reference, path) => {
    const files = {
      'pack/model/m.obj': OBJ,
      'pack/model/M.MTL': Buffer.from(mtl(reference), 'latin1'),
      [path]: PNG,
      'other/wood.png': pngOf(bitmapOf(1, 1, () => [])),
    };
    for (const given of [
      files,
      { 'a.zip': zipOf(files) },
      { 'outer.zip': zipOf({ 'source/a.zip': zipOf(files, 0) }) },
    ]) {
      const model = await open(given);
      expect([model.materials[0].textures.baseColor?.image, model.warnings]).toEqual([COLORS, []]);
    }
  });

  test('reads only the files it needs, and those alone give the same model', async () => {
    const files: Files = { 'a/m.obj': OBJ, 'a/m.mtl': mtl('wood.png'), 'b/wood.png': PNG, 'a/unused.png': PNG };
    const model = await open(files);
    expect(model.usedFiles).toEqual(['a/m.obj', 'a/m.mtl', 'b/wood.png']);
    expect(
      await readModel(setOf(Object.fromEntries(model.usedFiles.map((path) => [path, files[path]]))), 'a/m.obj'),
    ).toEqual(model);
  });

  test.each([
    '../notes.txt',
    'notes.txt',
    '/home/wood.png',
    '%2Fhome%2Fwood.png',
    'file:///home/wood.png',
    'https://example.invalid/wood.png',
  ])('on disk, %s reaches nothing', async (uri) => {
    const asked: string[] = [];
    const file = new GltfBuilder();
    file.show({ emissiveTexture: { index: file.add('textures', { source: file.add('images', { uri }) }) } });
    const given = setOf({ 'm.gltf': file.gltf(), 'notes.txt': PNG });
    const disk: FileSet = { ...given, onDisk: true, get: (path) => (asked.push(path), given.get(path)) };
    expect((await readModel(disk, 'm.gltf')).missingFiles).toHaveLength(1);
    expect(asked).toEqual(['m.gltf']);
  });
});

describe('ZIP archives', () => {
  /** Overwrites a 32-bit field of the first entry in the list of contents. */
  function withField(zip: Uint8Array, field: number, value: number): Uint8Array {
    const file = Buffer.from(zip);
    file.writeUInt32LE(value, file.indexOf('PK\x01\x02') + field);
    return file;
  }
  const zip = zipOf({ 'm.obj': OBJ + '#'.repeat(100_000) });

  test('give back any files as they were', () =>
    fc.assert(
      fc.asyncProperty(
        fc.uint8Array({ maxLength: 60_000, size: 'max' }),
        fc.constantFrom(0, 6),
        async (content, level) => {
          const { files } = await openInput(setOf({ 'a.zip': zipOf({ 'm.obj': OBJ, 'ü/data.png': content }, level) }));
          expect(Buffer.from(await (await files.get('a.zip/ü/data.png'))!.read()).equals(content)).toBe(true);
        },
      ),
      { ...SEEDED, numRuns: 15 },
    ));

  test.each([
    ['too large: 4,000,000,000 bytes unpacked', withField(zip, 24, 4e9)],
    ['checksum is wrong', withField(zip, 24, 100)],
    ['protected by a password', withField(zip, 8, 1)],
    ['cut short', zip.subarray(0, -30)],
  ])('are refused with "%s"', (cause, file) => expectRefusal(open({ 'a.zip': file }), cause));
});

test('a file past the limit is refused unread', () => {
  const read = (): Promise<Uint8Array> => Promise.reject(new Error('it was read'));
  return expectRefusal(
    readModel(fileSet({ 'm.stl': { size: 3e9, read } }), 'm.stl'),
    'too large: 3,000,000,000 bytes in one file',
  );
});

test.each(Object.keys(MODELS))('a damaged %s gives a sound model or an InputError', (kind) => {
  const whole = bytesOf(MODELS[kind]);
  const change = fc.tuple(
    fc.nat(whole.length - 1),
    fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('0129-.e \n'))),
  );
  return fc.assert(
    fc.asyncProperty(
      fc.array(change, { maxLength: 3 }),
      fc.option(fc.nat(whole.length), { freq: 2, nil: undefined }),
      async (changes, length) => {
        const bytes = whole.slice();
        for (const [at, byte] of changes) bytes[at] = byte;
        const isSound = await open({ [`m.${kind}`]: bytes.subarray(0, length) }).then(
          ({ parts, materials }) =>
            parts.every(
              ({ mesh, material }) =>
                material in materials && mesh.indices.every((index) => 3 * index < mesh.positions.length),
            ),
          (error) => error instanceof InputError || Promise.reject(error),
        );
        expect(isSound).toBe(true);
      },
    ),
    { ...SEEDED, numRuns: 150 },
  );
});

test('reports progress, and stops when cancelled', async () => {
  const controller = new AbortController();
  const stages: string[] = [];
  const onProgress = ({ stage }): void => {
    stages.push(stage);
    controller.abort();
  };
  await expect(
    readModel(setOf({ 'm.obj': OBJ }), 'm.obj', { signal: controller.signal, onProgress }),
  ).rejects.toMatchObject({ name: 'AbortError' });
  expect(stages).toEqual(['Opening']);
});

test('sixty textured quads, some with 4096² and odd-sized images, are all textured, and scaled to the budget with a notice', async () => {
  const file = new GltfBuilder();
  const sizes = [
    [4096, 4096],
    [4096, 4096],
    [4096, 4096],
    [1001, 333],
    ...Array.from({ length: 56 }, (_, i) => [i + 1, 7]),
  ];
  sizes.forEach(([width, height], i) => {
    const image = rawPng(width, height, Array(height).fill(new Uint8Array(width).fill(i)), { colorType: 0 });
    file.show({ pbrMetallicRoughness: { baseColorTexture: file.texture(image) } }, { translation: [i, 0, 0] });
  });
  const { parts, materials } = await open({ 'm.glb': file.glb() });
  const images = parts.map((part) => materials[part.material].textures.baseColor!.image);
  expect(images.map(({ width, height, data }) => [width, height, data.at(-2)])).toEqual(
    sizes.map((size, i) => [...size, i]),
  );
  expect(new MaterialPacker().pack(materials)).toMatchObject({
    slots: { length: 60 },
    warnings: [expect.stringContaining('scaled down')],
  });
});

test('a 3D-printing STL, Z up, in millimetres and far from the origin, arrives upright, framed and on the floor', async () => {
  const tower = [0, 0, 0, 20, 0, 0, 10, 5, 80, 20, 0, 0, 10, 10, 0, 10, 5, 80].map(
    (value, i) => value + [9000, -7000, 300][i % 3],
  );
  const model = await open({ 'tower.stl': binaryStl(tower) });
  const { objects, camera, floor } = documentForModel(model, { entry: 'tower.stl', files: {} });
  const bounds = objectBounds(objects[0], { model: () => model });
  expect([bounds.min.y, bounds.max.y, floor.kind]).toEqual([0, 80, 'shadow']);

  const forward = normalize(sub(camera.target, camera.eye));
  const right = normalize(cross(forward, camera.up));
  const offCentre = cornersOfBox(bounds)
    .map((corner) => sub(corner, camera.eye))
    .flatMap((ray) =>
      [right, cross(right, forward)].map(
        (axis) => Math.abs(dot(ray, axis) / dot(ray, forward)) / Math.tan((camera.fov * Math.PI) / 360),
      ),
    );
  expect(Math.max(...offCentre)).toBeGreaterThan(0.6);
  expect(Math.max(...offCentre)).toBeLessThanOrEqual(1);
});
