// A user's height map, where it moves the surface.
import { expect, test } from 'vitest';
import { AssetLoader } from '../../../src/formats/opening/scene-assets.ts';
import { vec3 } from '../../../src/math/vector.ts';
import { contentsOf } from '../../../src/packing/contents.ts';
import { EMPTY_DOCUMENT, NO_TRANSFORM, type Shape, type ShapeObject } from '../../../src/scene/document.ts';
import { DEFAULT_FACTORS } from '../../../src/scene/material.ts';
import { DEFAULT_MAPPING, type Mapping } from '../../../src/scene/materials/scene-material.ts';
import { meshBounds } from '../../../src/scene/meshes/model-bounds.ts';
import { assetReader } from '../../../src/scene/persistence/assets.ts';
import { edgesOf } from '../../../src/scene/topology/edges.ts';
import { bitmapOf, pngOf } from '../../support/formats/images.ts';

const FILES = new Map([
  ['right', pngOf(bitmapOf(8, 8, (x) => [x < 4 ? 0 : 255, 0, 0, 255]))],
  ['white', pngOf(bitmapOf(4, 4, () => [255, 255, 255, 255]))],
]);

/** The shape is 4 x 1 x 2 metres. */
async function dressed(shape: Shape, hash: string, mapping: Partial<Mapping>) {
  const maps = { height: { name: 'h.png', hash } };
  const object: ShapeObject = {
    kind: 'shape',
    id: 'it',
    name: 'It',
    visible: true,
    metersPerUnit: 1,
    shape,
    transform: { ...NO_TRANSFORM, scale: vec3(4, 1, 2) },
    material: { ...DEFAULT_FACTORS, maps, mapping: { ...DEFAULT_MAPPING, ...mapping } },
  };
  const document = { ...EMPTY_DOCUMENT, objects: [object] };
  const assets = await new AssetLoader(assetReader(FILES)).load(document);
  const {
    pieces: [{ mesh, placement }],
    materials,
  } = contentsOf(document, assets);
  expect(contentsOf(document, assets).pieces[0].mesh).toBe(mesh);
  return { mesh, box: meshBounds(mesh, placement), bumps: materials[0].textures.normal !== undefined };
}

test.each<Partial<Mapping>>([{}, { projection: 'planar', size: 4 }])('it lies as %o says', async (mapping) => {
  const { mesh, bumps } = await dressed('plane', 'right', { ...mapping, displacement: 0.25 });
  const heightsNear = (x: number) =>
    new Set(mesh.positions.filter((_, i) => i % 3 === 1 && Math.abs(mesh.positions[i - 1] - x) < 0.1));
  expect([heightsNear(-0.25), heightsNear(0.25), bumps]).toEqual([new Set([0]), new Set([0.25]), false]);
});

test('it is as deep on every side of a stretched box, and opens no crack', async () => {
  const { mesh, box } = await dressed('box', 'white', { projection: 'box', displacement: 0.25 });
  expect(Object.values(box.max)).toEqual([2.25, 0.75, 1.25].map((value) => expect.closeTo(value)));
  expect(edgesOf(mesh).rings.some((next, edge) => next === edge)).toBe(false);
});

test('without a depth it only shades', async () => {
  const { box, bumps } = await dressed('plane', 'right', {});
  expect([box.max.y, bumps]).toEqual([0, true]);
});
