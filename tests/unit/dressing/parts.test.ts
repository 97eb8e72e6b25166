// Edits to parts: by path, by the indices of older scenes, and across a revised file.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { AssetLoader } from '../../../src/formats/opening/scene-assets.ts';
import { IDENTITY, translation } from '../../../src/math/matrix.ts';
import { vec3, ZERO } from '../../../src/math/vector.ts';
import { contentsOf } from '../../../src/packing/contents.ts';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import type { ModelObject, SceneDocument } from '../../../src/scene/document.ts';
import { isWorn, saveColorway, wearColorway } from '../../../src/scene/editing/colorways.ts';
import {
  assignMaterial,
  editMaterial,
  editParts,
  resetMaterial,
  showInModel,
} from '../../../src/scene/editing/dressing.ts';
import { changeModel, type Edit } from '../../../src/scene/editing/edits.ts';
import { libraryMaterial } from '../../../src/scene/materials/library.ts';
import { shapeMesh } from '../../../src/scene/meshes/shapes.ts';
import { frameDocument } from '../../../src/scene/motion/video-frames.ts';
import { listParts } from '../../../src/scene/parts/listing.ts';
import { outlineOf } from '../../../src/scene/parts/outline.ts';
import { withPaths } from '../../../src/scene/parts/references.ts';
import { matchPaths, revise } from '../../../src/scene/parts/revision.ts';
import { assetReader } from '../../../src/scene/persistence/assets.ts';
import { readSceneFile } from '../../../src/storage/scene-file.ts';
import { foundRows, openRows, treeOf } from '../../../src/ui/parts/tree-rows.ts';
import { documentOf } from '../../support/small-scenes.ts';

const BOX = shapeMesh('box');
const GOLD = libraryMaterial('gold')!;
const [bare, assets] = documentOf({
  things: [{ mesh: BOX, placements: [-2, 0, 2].map((x) => translation(vec3(x, 0, 0))) }],
});
const modelIn = (document: SceneDocument) => document.objects[0] as ModelObject;
const model = assets.model(modelIn(bare).source);
const [FIRST, SECOND, THIRD] = listParts(model).parts.map(({ path }) => path);
const on = (...parts: string[]) => ({ id: 'model', parts });
const after = (...edits: Edit[]): SceneDocument => edits.reduce((document, edit) => edit(document), bare);

/** The x and the material's name of each copy that is shown, from left to right. */
function shown(document: SceneDocument): [number, string][] {
  const { pieces, materials } = contentsOf(document, assets);
  const all = pieces.flatMap(({ copies, material }) =>
    copies.map((copy): [number, string] => [copy.translation.x, materials[material].name]),
  );
  return all.sort(([a], [b]) => a - b);
}

describe('one copy of many', () => {
  test('wears its own material, and no tree is built for it', () => {
    const gilded = after(assignMaterial(on(SECOND), GOLD));
    expect(shown(gilded).map(([, name]) => name)).toEqual(['material 0', 'Gold', 'material 0']);
    const packer = new ScenePacker();
    packer.pack(bare, assets);
    expect(Object.keys(packer.pack(gilded, assets).buffers)).toEqual(['tables']);
    expect(packer.pack(gilded, assets).owners.map((owner) => owner.shown)).toEqual([[0, 2], [1]]);
  });

  test('is hidden, moved and exploded', () => {
    const moved = after(
      showInModel(on(SECOND), 'hiddenParts', false),
      editParts(on(THIRD), () => ({ offset: vec3(1, 0, 0) })),
    );
    expect(shown(moved).map(([x]) => x)).toEqual([-2, 3]);
    expect(shown(changeModel('model', () => ({ explode: 1.5 }))(moved)).map(([x]) => x)).toEqual([-5, 6]);
    expect(shown(showInModel(on(SECOND), 'hiddenParts', true)(moved))).toHaveLength(3);
  });

  test('shares an assignment with those that wear the same', () => {
    const rough = editMaterial(on(FIRST, SECOND), { roughness: 0.5 });
    const split = after(assignMaterial(on(SECOND, THIRD), GOLD), rough);
    expect(
      modelIn(split).assignments?.map(({ parts, material }) => [parts, material.name, material.roughness]),
    ).toEqual([
      [[SECOND], 'Gold', 0.5],
      [[THIRD], 'Gold', GOLD.roughness],
      [[FIRST], undefined, 0.5],
    ]);
    expect(modelIn(assignMaterial(on(FIRST, SECOND), GOLD)(split)).assignments).toHaveLength(1);
    expect(modelIn(resetMaterial(on(FIRST, SECOND, THIRD), [])(split)).assignments).toEqual([]);
  });
});

test('a video opens an exploded model and closes it again, if asked to', () => {
  const plan = { frames: 4, fps: 1, turntable: false, plays: false };
  const amounts = (playsExplosion: boolean) =>
    [0, 1, 2, 3].map(
      (frame) =>
        modelIn(
          frameDocument(after(changeModel('model', () => ({ explode: 2, playsExplosion }))), plan, frame, () => model),
        ).explode,
    );
  expect(amounts(true)).toEqual([0, 1, 2, 1].map((amount) => expect.closeTo(amount)));
  expect(amounts(false)).toEqual([2, 2, 2, 2]);
});

test('a colourway brings back materials, and nothing else', () => {
  const both = after(
    saveColorway('Plain'),
    assignMaterial(on(FIRST), GOLD),
    saveColorway('Gilt'),
    showInModel(on(THIRD), 'hiddenParts', false),
  );
  expect(both.colorways?.map((colorway) => isWorn(colorway, both))).toEqual([false, true]);
  expect(shown(wearColorway(both.colorways![0])(both))).toEqual([
    [-2, 'material 0'],
    [0, 'material 0'],
  ]);
});

test.each([1, 2])(
  'the frozen scene of version %i has its edits on the same parts, by index or by path',
  async (version) => {
    const file = await readSceneFile(
      new Uint8Array(readFileSync(new URL(`../../fixtures/version-${version}/scene.raystep`, import.meta.url))),
    );
    const loaded = await new AssetLoader(assetReader(file.assets)).load(file.document);
    const objects = file.document.objects.map((each) =>
      each.kind === 'model' ? withPaths(each, listParts(loaded.model(each.source))) : each,
    );
    const { parts, materials } = listParts(loaded.model(modelIn(file.document).source));
    expect(objects[0]).toMatchObject({
      hiddenParts: [parts[1].path],
      materials: { [materials[0]]: { roughness: 0.4 } },
    });

    const contents = contentsOf(file.document, loaded);
    const pyramid = contents.pieces.filter(({ objectId }) => objectId === 'model');
    expect(pyramid.map(({ part, material }) => [part, contents.materials[material].baseColor])).toEqual([
      [0, vec3(0.8, 0.1, 0.05)],
    ]);
    const tables = (document: SceneDocument) =>
      Buffer.from(new ScenePacker().pack(document, loaded).buffers.tables!.buffer);
    expect(tables({ ...file.document, objects }).equals(tables(file.document))).toBe(true);
  },
);

describe('a revised file', () => {
  test('is matched by path, then without the top, then by a name that is not repeated', () => {
    const before = ['/v1/lid', '/v1/a/bolt', '/v1/b/bolt', '/v1/Knob', '/v1/c/pin', '/v1/d/pin'];
    const revised = ['/v2/b/bolt', '/v2/a/bolt', '/v2/lid', '/v2/top/knob', '/v2/e/pin'];
    expect([...matchPaths(before, revised).values()].sort()).toEqual(revised.slice(0, 4).sort());
    expect(matchPaths(before, revised).get('/v1/a/bolt')).toBe('/v2/a/bolt');
  });

  test('keeps edits by index, colourways and labels on their parts, wherever those now are', () => {
    const part = (name: string, x: number) => ({ ...model.parts[0], name, placements: [translation(vec3(x, 0, 0))] });
    const [old, revised] = [
      [part('lid', 0), part('base', 2)],
      [part('hinge', 0), part('base', 2), part('lid', 5)],
    ].map((parts) => ({ ...model, parts }));
    const image = { name: 'logo.png', hash: '' };
    const label = {
      image,
      part: '/lid',
      position: vec3(0, 0, 0.5),
      normal: IDENTITY.z,
      up: IDENTITY.y,
      width: 1,
      rotation: 0,
      roughness: 0,
      metallic: 0,
    };
    const dressed = after(
      assignMaterial(on('/lid'), GOLD),
      saveColorway('Gilt'),
      changeModel('model', () => ({ hiddenParts: [0], labels: [label] })),
    );
    const { document, added, gone } = revise(dressed, modelIn(dressed), old, revised, { entry: 'new', files: {} });
    expect([added, gone]).toEqual([['/hinge'], []]);
    expect(modelIn(document)).toMatchObject({
      hiddenParts: ['/lid'],
      assignments: [{ parts: ['/lid'] }],
      labels: [{ position: vec3(5, 0, 0.5) }],
    });
    expect(isWorn(document.colorways![0], document)).toBe(true);
  });
});

test('an outline goes round the parts in the picture', () => {
  const camera = { ...bare.camera, eye: vec3(0, 0, 2), target: ZERO, fov: 90, projection: 'orthographic' as const };
  const path = outlineOf([{ mesh: BOX, placements: [translation(vec3(1, 0.5, 0))] }], IDENTITY, camera, {
    width: 80,
    height: 40,
  })!;
  const numbers = path.split(/[ML ]/).filter(Boolean).map(Number);
  const ranges = [0, 1]
    .map((axis) => numbers.filter((_, index) => index % 2 === axis))
    .flatMap((all) => [Math.min(...all), Math.max(...all)]);
  ranges.forEach((found, index) => expect(Math.abs(found - [45, 55, 10, 20][index])).toBeLessThanOrEqual(0.5));
});

test('the tree skips the groups that wrap everything, and a search finds rows at any depth', () => {
  const tree = treeOf(['/Car/Body', '/Car/Wheel/Tyre', '/Car/Wheel~2/Tyre', '/Car/Wheel~2/Wheel nut']);
  expect(openRows(tree, new Set(['/Car/Wheel'])).map(({ label }) => label)).toEqual([
    'Body',
    'Wheel',
    'Tyre',
    'Wheel (2)',
  ]);
  expect(foundRows(tree, 'wheel').map(({ parts }) => parts.length)).toEqual([1, 2, 1]);

  const found = foundRows(treeOf(['/plate', '/nut and bolt/bolt', '/nut and bolt/nut']), 'nut');
  const labels = (open: string[]): string[] => openRows(found, new Set(open)).map(({ label }) => label);
  expect(labels([])).toEqual(['nut and bolt', 'nut']);
  expect(labels(['/nut and bolt'])).toEqual(['nut and bolt', 'bolt', 'nut']);
});
