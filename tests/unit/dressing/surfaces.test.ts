// Patterns, projected images, labels and rounded edges, at points that rays find on a packed scene.
import { describe, expect, test } from 'vitest';
import { AssetLoader } from '../../../src/formats/opening/scene-assets.ts';
import { facetAt } from '../../../src/kernels/geometry/facet.ts';
import { intersect, NEAREST } from '../../../src/kernels/geometry/intersect.ts';
import { rayFrom } from '../../../src/kernels/geometry/ray.ts';
import { surfaceAt } from '../../../src/kernels/geometry/surface.ts';
import { features } from '../../../src/kernels/features.ts';
import { prepareBsdf } from '../../../src/kernels/materials/bsdf.ts';
import { parametersAt } from '../../../src/kernels/materials/parameters.ts';
import { openWorld } from '../../../src/kernels/world.ts';
import { IDENTITY } from '../../../src/math/matrix.ts';
import { addScaled, distance, negate, normalize, ONE, splat, vec3, ZERO, type Vec3 } from '../../../src/math/vector.ts';
import { applyUpdate } from '../../../src/packing/packed-scene.ts';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import { EMPTY_DOCUMENT, NO_TRANSFORM, type Shape, type ShapeObject } from '../../../src/scene/document.ts';
import { DEFAULT_FACTORS } from '../../../src/scene/material.ts';
import { LIBRARY, libraryMaterial } from '../../../src/scene/materials/library.ts';
import { materialBall } from '../../../src/scene/materials/material-ball.ts';
import { PATTERN_KINDS } from '../../../src/scene/materials/pattern.ts';
import { DEFAULT_MAPPING, type Mapping, type SceneMaterial } from '../../../src/scene/materials/scene-material.ts';
import { assetReader } from '../../../src/scene/persistence/assets.ts';
import { parseDocument } from '../../../src/scene/persistence/schema.ts';
import { flatPng } from '../../support/dressing.ts';
import { bitmapOf, pngOf } from '../../support/formats/images.ts';

// Called directly, kernels have no device to search for them.
features.deviceSearch = false;

const FILES = new Map([
  ['ramp', pngOf(bitmapOf(256, 256, (x, y) => [x, y, 0, 255]))],
  ['halves', pngOf(bitmapOf(64, 16, (x) => (x < 32 ? [255, 0, 0, 255] : [0, 255, 0, 255])))],
  ['leaning', flatPng([128, 191, 238])],
]);
const file = (hash: string) => ({ name: `${hash}.png`, hash });

/** A shape whose unit is the metre, and a way to look at a point of it from along a normal. */
async function probe(shape: Shape, changes: Partial<ShapeObject>, material: Partial<SceneMaterial> = {}) {
  const base = {
    kind: 'shape',
    id: 'it',
    name: 'It',
    visible: true,
    transform: NO_TRANSFORM,
    metersPerUnit: 1,
  } as const;
  const objects = [{ ...base, shape, material: { ...DEFAULT_FACTORS, ...material }, ...changes }];
  const document = {
    ...EMPTY_DOCUMENT,
    objects,
    environment: { ...EMPTY_DOCUMENT.environment, source: { kind: 'none' as const } },
  };
  const scene = applyUpdate(
    undefined,
    new ScenePacker().pack(document, await new AssetLoader(assetReader(FILES)).load(document)),
  );
  const world = openWorld(scene.buffers);
  function at(point: Vec3, normal: Vec3) {
    const hit = intersect(world, rayFrom(addScaled(point, normal, 3), negate(normal)), NEAREST);
    expect(hit.found).toBe(true);
    const surface = surfaceAt(world, facetAt(world, hit), negate(normal));
    return { ...parametersAt(scene.buffers, surface), normal: prepareBsdf(scene.buffers, surface, normal).normal };
  }
  return { at, features: scene.features };
}

const steps = (count: number): number[] => Array.from({ length: count }, (_, i) => (i + 0.37) / count - 0.5);
const near = ({ x, y, z }: Vec3, digits = 2) => ({
  x: expect.closeTo(x, digits),
  y: expect.closeTo(y, digits),
  z: expect.closeTo(z, digits),
});

describe('patterns', () => {
  const pattern = { size: 0.11, rotation: ZERO, color: ZERO, roughness: 0, relief: 0.3 };

  test.each(PATTERN_KINDS)('%s varies on every face, does not repeat, and moves with its part', async (kind) => {
    const material = { baseColor: splat(0.6), pattern: { ...pattern, kind } };
    const still = await probe('box', {}, material);
    const turned = await probe(
      'box',
      { transform: { ...NO_TRANSFORM, position: vec3(0.2, 0, 0), rotation: vec3(0, 90, 0) } },
      material,
    );
    for (const axis of ['x', 'y', 'z'] as const) {
      const greys = steps(60).map(
        (t) => still.at({ ...vec3(0.9 * t, 0.7 * t + 0.1, -0.8 * t), [axis]: 0 }, IDENTITY[axis]).baseColor.x,
      );
      expect(Math.max(...greys) - Math.min(...greys)).toBeGreaterThan(0.1);
    }
    const line = (shift: number) =>
      steps(20).map((t) => still.at(vec3(0.4 * t + shift, 0.3 * t + shift, 0), IDENTITY.z).baseColor.x);
    // A knurl is cut by a machine.
    if (kind !== 'knurl') expect(line(0.22)).not.toEqual(line(-0.22).map((grey) => expect.closeTo(grey, 3)));
    const carried = steps(20).map((t) => turned.at(vec3(0, 0.3 * t, -0.4 * t), IDENTITY.x).baseColor.x);
    expect(carried).toEqual(line(0).map((grey) => expect.closeTo(grey, 2)));
  });

  test.each(['wood', 'marble'] as const)('%s runs on round an edge', async (kind) => {
    const { at } = await probe('box', {}, { pattern: { ...pattern, kind } });
    for (const t of steps(20))
      expect(at(vec3(t, 0.49999, 0), IDENTITY.z).baseColor).toEqual(
        near(at(vec3(t, 0, 0.49999), IDENTITY.y).baseColor, 1),
      );
  });

  test('a scene compiles only the families that it uses', async () => {
    const of = async (name: string) =>
      (await probe('box', {}, libraryMaterial(name))).features.filter((each) => /attern|proj|decal|rounded/.test(each));
    expect([await of('Gold'), await of('Oak'), await of('Denim')]).toEqual([
      [],
      ['patterns'],
      ['flatPatterns', 'patterns'],
    ]);
  });
});

describe('the library', () => {
  test('holds 150 or more materials, all valid and no two alike', () => {
    const looks = LIBRARY.map(({ material }) => JSON.stringify({ ...material, name: '' }));
    expect(new Set(LIBRARY.map(({ name }) => libraryMaterial(name))).size).toBe(LIBRARY.length);
    expect(new Set(looks).size).toBe(LIBRARY.length);
    expect(LIBRARY.length).toBeGreaterThanOrEqual(150);
    for (const { material } of LIBRARY)
      expect(parseDocument(materialBall(material)).objects[0]).toMatchObject({ material });
  });

  test.each([
    'Polished metal',
    'Brushed metal',
    'Anodised metal',
    'Plastic',
    '3D print',
    'Car paint',
    'Gem',
    'Liquid',
    'Wood',
  ])('one %s needs the same program as the next', async (kind) => {
    const needs = new Set<string>();
    for (const { category, material } of LIBRARY)
      if (category === kind) needs.add((await probe('box', {}, material)).features.join());
    expect(needs.size).toBe(1);
  });
});

describe('projected images', () => {
  const mapped = (shape: Shape, mapping: Partial<Mapping>) =>
    probe(
      shape,
      {},
      {
        metallic: 1,
        maps: { orm: file('ramp'), transmission: file('ramp') },
        transmission: 1,
        mapping: { ...DEFAULT_MAPPING, ...mapping },
      },
    );
  const uvOf = ({ transmission, roughness }: { transmission: number; roughness: number }) =>
    [transmission, roughness].map((value) => Number(value.toFixed(1)));

  test('lie upright on a box, at their size, offset and turn', async () => {
    const box = { projection: 'box', size: 0.5 } as const;
    const { at } = await mapped('box', box);
    expect(uvOf(at(vec3(0.1, -0.2, 0), IDENTITY.z))).toEqual([0.2, 0.4]);
    expect(uvOf(at(vec3(0, -0.2, -0.1), IDENTITY.x))).toEqual([0.2, 0.4]);
    expect(uvOf(at(vec3(0.1, 0, 0.2), IDENTITY.y))).toEqual([0.2, 0.4]);
    expect(
      uvOf((await mapped('box', { ...box, offset: { x: 0.1, y: 0.2 } })).at(vec3(0.1, -0.2, 0), IDENTITY.z)),
    ).toEqual([0.1, 0.6]);
    expect(uvOf((await mapped('box', { ...box, rotation: 90 })).at(vec3(0.2, 0.1, 0), IDENTITY.z))).toEqual([0.2, 0.4]);
  });

  test('are centred on a plane, and go round a cylinder a whole number of times', async () => {
    expect(
      uvOf((await mapped('box', { projection: 'planar', axis: 'z', size: 1 })).at(vec3(0.2, 0.3, 0), IDENTITY.z)),
    ).toEqual([0.7, 0.2]);
    const { at } = await mapped('cylinder', { projection: 'cylindrical', size: 1.4 });
    const around = [0, 1, 2, 3].map((quarter) => (quarter * Math.PI) / 2 + 0.1 * Math.PI);
    expect(around.map((angle) => uvOf(at(ZERO, vec3(Math.sin(angle), 0, Math.cos(angle))))[0])).toEqual([
      0.6, 0.1, 0.6, 0.1,
    ]);
  });

  test('lean the normal up the image on every side, with no step where sides meet', async () => {
    const material = { maps: { normal: file('leaning') }, mapping: { ...DEFAULT_MAPPING, projection: 'box' as const } };
    const [box, ball] = [await probe('box', {}, material), await probe('sphere', {}, material)];
    expect(box.at(ZERO, vec3(-1, 0, 0)).normal).toEqual(near(vec3(-0.866, 0.5, 0), 1));
    expect(box.at(ZERO, IDENTITY.y).normal).toEqual(near(vec3(0, 0.866, -0.5), 1));
    const normals = steps(200).map((t) => ball.at(ZERO, normalize(vec3(0.5 + t, 0.5 - t, 0.01))).normal);
    expect(Math.max(...normals.slice(1).map((normal, i) => distance(normal, normals[i])))).toBeLessThan(0.1);
  });
});

describe('a label', () => {
  const label = {
    image: file('halves'),
    part: '/',
    position: vec3(0, 0, 0.5),
    normal: IDENTITY.z,
    up: IDENTITY.y,
    rotation: 0,
    roughness: 0.25,
    metallic: 1,
  };
  const [RED, GREEN] = [vec3(1, 0, 0), vec3(0, 1, 0)].map((color) => near(color));
  const toward = (degrees: number): Vec3 =>
    vec3(Math.sin((degrees * Math.PI) / 180), 0, Math.cos((degrees * Math.PI) / 180));

  test('wraps round a bottle at its true length, with its own finish', async () => {
    // A length of 2 on a radius of 0.5 reaches 115 degrees to each side.
    const { at } = await probe('cylinder', { labels: [{ ...label, width: 2 }] }, { transmission: 1 });
    expect([-120, -110, -5, 5, 110, 120, 180].map((angle) => at(ZERO, toward(angle)).baseColor)).toEqual([
      ONE,
      RED,
      RED,
      GREEN,
      GREEN,
      ONE,
      ONE,
    ]);
    expect(at(ZERO, toward(30))).toMatchObject({
      roughness: expect.closeTo(0.25),
      metallic: expect.closeTo(1),
      transmission: expect.closeTo(0),
    });
    expect(at(vec3(0, 0.3, 0), toward(30)).baseColor).toEqual(ONE);
  });

  test('turns, and stays off the sides and the back of a box', async () => {
    const { at } = await probe('box', { labels: [{ ...label, width: 3, rotation: 90 }] });
    expect([0.3, -0.3].map((y) => at(vec3(0, y, 0), IDENTITY.z).baseColor)).toEqual([GREEN, RED]);
    expect([at(vec3(0, 0, 0.45), IDENTITY.y).baseColor, at(ZERO, toward(180)).baseColor]).toEqual([ONE, ONE]);
  });
});

describe('rounded edges', () => {
  test.each([ONE, vec3(4, 1, 0.5)])('reach as far as their radius on a box of %j, and meet halfway', async (scale) => {
    const { at } = await probe('box', { edgeRadius: 0.1, transform: { ...NO_TRANSFORM, scale } });
    const fromEdge = (gap: number) => at(vec3(scale.x / 2 - gap, 0, 0), IDENTITY.y).normal;
    expect(fromEdge(0.101)).toEqual(near(IDENTITY.y, 9));
    expect(fromEdge(0.05)).toEqual(near(normalize(vec3(0.5, 1, 0))));
    expect(fromEdge(1e-4)).toEqual(near(at(vec3(0, 0.4999, 0), IDENTITY.x).normal));
    expect(at(vec3(scale.x / 2 - 1e-4, 0, scale.z / 2 - 1e-4), IDENTITY.y).normal).toEqual(near(normalize(ONE)));
  });

  test("are even all round a cylinder's rim, and leave a ball alone", async () => {
    const { at } = await probe('cylinder', { edgeRadius: 0.1 });
    for (const angle of steps(40))
      expect(at(vec3(0.45 * Math.cos(6 * angle), 0, 0.45 * Math.sin(6 * angle)), IDENTITY.y).normal.y).toBeCloseTo(
        0.894,
        1,
      );
    expect((await probe('sphere', { edgeRadius: 0.1 })).features).not.toContain('roundedEdges');
  });
});
