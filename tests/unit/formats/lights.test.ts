// Files' lights and lenses: sizes, profiles, domes, and depth of field.
import { describe, expect, test } from 'vitest';
import { readModel } from '../../../src/formats/index.ts';
import { AssetLoader, sourceOf } from '../../../src/formats/opening/scene-assets.ts';
import { vec3 } from '../../../src/math/vector.ts';
import type { Model } from '../../../src/scene/model.ts';
import { documentForModel } from '../../../src/scene/opening/staging.ts';
import { assetReader } from '../../../src/scene/persistence/assets.ts';
import * as dae from '../../support/formats/collada.ts';
import { FbxBuilder } from '../../support/formats/fbx.ts';
import { iesText } from '../../support/formats/ies.ts';
import { bitmapOf, pngOf } from '../../support/formats/images.ts';
import type { Files } from '../../support/formats/models.ts';
import { attributes, rhino, rhinoFile, rhinoSquare } from '../../support/formats/rhino.ts';
import { mesh, ops, usda } from '../../support/formats/usd.ts';
import { levelSquare, packSmallScene, tracePixel } from '../../support/small-scenes.ts';
import { near, open, setOf } from './opening.ts';

const filesOf = (body: string, files?: Files, metadata?: string): Files => ({
  'a.usda': usda(mesh('m') + body, metadata),
  ...files,
});
const stage = (...given: Parameters<typeof filesOf>): Promise<Model> => open(filesOf(...given));
const OVERHEAD = ops('double3 translate = (0, 1, 0)', 'float rotateX = -90');

/** The radiance of a white floor, `x` from under the lights. */
function floorAt({ lights }: Model, x: number): number {
  const scene = packSmallScene({ things: [{ mesh: levelSquare(9) }], lights });
  const camera = { eye: vec3(x, 0.01, 0), target: vec3(x, 0, 0), up: vec3(0, 0, 1), fov: 1 };
  return tracePixel(scene, { camera, samples: 512, bounces: 1 }).x;
}

// Each has a radiance of 1, so the floor shows its form factor.
test.each([
  [
    'RectLight',
    'float inputs:width = 2\nfloat inputs:height = 2',
    1,
    (Math.atan(2 / Math.SQRT2) / Math.SQRT2 + (2 / 5 ** 0.5) * Math.atan(1 / 5 ** 0.5)) / Math.PI,
  ],
  ['DiskLight', 'float inputs:radius = 1', 1, (1 - 1 / 5 ** 0.5) / 2],
  ['SphereLight', 'float inputs:radius = 0.5', 0, 0.25],
  ['CylinderLight', 'float inputs:radius = 0.1\nfloat inputs:length = 100', 0, 0.1],
])('a %s lights the floor as its shape should', async (type, inputs, x, expected) => {
  const model = await stage(`def ${type} "L" {\n${inputs}\n${OVERHEAD}}`);
  expect(floorAt(model, x) / expected).toBeCloseTo(1, 1);
  expect(model.lights[0].shape).toBeDefined();
});

test('an old scene keeps its spots, and has no dome', async () => {
  const { lights, dome } = await readModel(setOf(filesOf('def RectLight "L" {} def DomeLight "D" {}')), 'a.usda', {
    rules: 2,
  });
  expect([lights[0].light.type, lights[0].shape, dome]).toEqual(['spot', undefined, undefined]);
});

test("FBX's and Rhino's area lights have their size", async () => {
  const fbx = new FbxBuilder();
  fbx.mesh('m');
  fbx.connect(fbx.add('NodeAttribute', 'L', 'Light', { LightType: 3 }), fbx.model('L'));
  const file = rhinoFile();
  file.objects().addMesh(rhinoSquare(), attributes());
  const panel = {
    lightStyle: rhino.LightStyle.WorldRectangular,
    location: [0, 0, 5],
    length: [4, 0, 0],
    width: [0, 2, 0],
    direction: [0, 0, -1],
  };
  file.objects().add(Object.assign(new rhino.Light(), panel), attributes());
  expect((await open({ 'a.fbx': fbx.binary() })).lights[0].shape).toMatchObject({
    kind: 'rectangle',
    size: { x: 2, y: 2 },
  });
  expect((await open({ 'a.3dm': file.toByteArray() })).lights).toMatchObject([
    { shape: { kind: 'rectangle', size: { x: 4, y: 2 } }, placement: { z: { y: 1 }, translation: vec3(2, 5, -1) } },
  ]);
});

test('an FBX camera keeps its film offset', async () => {
  const fbx = new FbxBuilder();
  fbx.mesh('m');
  const film = { FilmWidth: 2, FilmHeight: 1, FilmOffsetX: 0.5, FilmOffsetY: -0.1 };
  fbx.connect(fbx.add('NodeAttribute', 'C', 'Camera', film), fbx.model('C'));
  expect((await open({ 'a.fbx': fbx.binary() })).cameras[0].shift).toEqual({ x: 0.25, y: -0.1 });
});

test("Blender's Collada has area lights and a shifted lens", async () => {
  const extra = (settings: Record<string, number>): string =>
    `<extra><technique profile="blender">${Object.entries(settings)
      .map(([name, value]) => `<${name}>${value}</${name}>`)
      .join('')}</technique></extra>`;
  const libraries = `${dae.TRIANGLE}<library_lights><light id="l"><technique_common><point><color>10 10 10</color></point>
    </technique_common>${extra({ type: 4, area_shape: 1, area_size: 3, area_sizey: 2 })}</light></library_lights>
    <library_cameras><camera id="c"><optics><technique_common><perspective><xfov>40</xfov><aspect_ratio>2</aspect_ratio>
    </perspective></technique_common></optics>${extra({ shiftx: 0.1, shifty: 0.2 })}</camera></library_cameras>`;
  const nodes = `<node>${dae.instance()}<instance_light url="#l"/><instance_camera url="#c"/></node>`;
  const { lights, cameras } = await open({ 'a.dae': dae.collada(libraries, nodes, dae.writtenBy('Blender 3.4.1')) });
  expect(lights).toMatchObject([
    { shape: { kind: 'rectangle', size: { x: 3, y: 2 } }, light: { intensity: expect.closeTo(10 / Math.PI) } },
  ]);
  expect(cameras[0].shift).toEqual({ x: 0.1, y: 0.4 });
});

test("a light's profile shapes its beam", async () => {
  const profile = iesText({ vertical: [0, 90], horizontal: [0], candelas: (angle) => 90 - angle });
  const model = await stage(`def SphereLight "L" {\nasset inputs:shaping:ies:file = @a.ies@\n${OVERHEAD}}`, {
    'a.ies': profile,
  });
  expect(floorAt(model, 1) / floorAt(model, 0)).toBeCloseTo(Math.SQRT1_2 ** 3 / 2, 2);
});

test("a sun's exposure is as good as its intensity", async () => {
  const { lights } = await stage(
    'def DistantLight "A" { float inputs:intensity = 65536 } def DistantLight "B" { float inputs:intensity = 1\nfloat inputs:exposure = 16 }',
  );
  expect(lights[0].light).toEqual(lights[1].light);
});

describe('a dome light', () => {
  // Its four quarters are centred on +X, +Z, -X and -Z, and the second is the brightest.
  const SKY = { 'sky.png': pngOf(bitmapOf(64, 32, (x) => [x >= 24 && x < 40 ? 255 : 0, 0, 0, 255])) };

  /** The scene's red radiance from +X and from +Z. */
  async function seen(inputs: string, metadata?: string): Promise<number[]> {
    const files = filesOf(`def DomeLight "D" {\nasset inputs:texture:file = @sky.png@\n${inputs}}`, SKY, metadata);
    const model = await open(files);
    const { source, assets } = await sourceOf(model, setOf(files));
    const document = documentForModel(model, source);
    const { width, height, data } = (await new AssetLoader(assetReader(assets)).load(document)).panorama!;
    const { rotation, strength } = document.environment;
    return [0, 90].map(
      (azimuth) =>
        strength * data[3 * ((height / 2) * width + (Math.floor((0.5 + (azimuth + rotation) / 360) * width) % width))],
    );
  }

  test.each<[string, string, number[], string?]>([
    ['has its middle along +Z', 'float inputs:intensity = 3', [0, 3]],
    ['turns', ops('float rotateY = 90'), [1, 0]],
    ['is tinted', `color3f inputs:color = (0.5, 1, 1)\n${ops('float rotateY = 90')}`, [0.5, 0]],
    ['tilts', ops('float rotateX = 180'), [0, 0]],
    ['stands upright where Z is up', ops('float rotateX = 90'), [0, 1], 'upAxis = "Z"'],
  ])('%s', async (_, inputs, expected, metadata) => expect(await seen(inputs, metadata)).toEqual(near(expected, 2)));
});

test("a camera keeps its film's offset and its depth of field", async () => {
  const model = await stage(`def Camera "C" { float horizontalAperture = 20\nfloat horizontalApertureOffset = 5
    float focalLength = 0.5\nfloat fStop = 2\nfloat focusDistance = 3 }`);
  expect(documentForModel(model, { entry: 'a', files: {} }).camera).toMatchObject({
    shift: { x: 0.25, y: 0 },
    aperture: 0.0125,
    focusDistance: 3,
  });
});
