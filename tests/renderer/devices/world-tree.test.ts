// When webasm builds its world tree, and when it lets it go.
import { expect, it } from 'vitest';
import { compose } from '../../../src/math/matrix.ts';
import { ONE, splat, vec3, ZERO } from '../../../src/math/vector.ts';
import { WorldTreeKeeper } from '../../../src/render/devices/webasm/world-tree/keeper.ts';
import { ball, packSmallScene } from '../../support/small-scenes.ts';

const mesh = ball(12);
const sceneAt = (x, material = {}) =>
  packSmallScene({
    things: [
      { mesh, material },
      { mesh, placements: [compose(vec3(x, 0, 0), ZERO, ONE)] },
    ],
  });
const region = () => ({ first: 0, slots: 0 });

function keep(createBuffer = region) {
  const [built, released] = [[], []];
  const owner = {
    threads: 1,
    createBuffer: () => (built[built.push(undefined) - 1] = createBuffer()),
    release: (tree) => released.push(tree),
  };
  const [keeper, geometry] = [new WorldTreeKeeper(owner), region()];
  /** Returns the buffers of a kernel that traces the scene. */
  async function index({ buffers, triangles }, more = {}, tables = region()) {
    await keeper.index(tables, geometry, { data: buffers, triangles, paths: 1e6, giveWay: async () => {}, ...more });
    return [tables, geometry];
  }
  return { keeper, geometry, built, released, index };
}

it('keeps the tree through a change of material, and builds another when a thing moves', async () => {
  const { keeper, geometry, built, released, index } = keep();
  const first = await index(sceneAt(3));
  expect(keeper.treeFor(await index(sceneAt(3, { baseColor: splat(0.1) })))).toBe(built[0]);
  expect(built).toHaveLength(1);
  expect(keeper.treeFor(await index(sceneAt(2.5)))).toBe(built[1]);
  expect(keeper.treeFor(first)).toBeUndefined();
  keeper.forget(geometry);
  expect(released.map((tree) => built.indexOf(tree))).toEqual([0, 1]);
});

it('builds none for a picture that has hardly begun, nor for a huge scene', async () => {
  const { keeper, built, index } = keep();
  await index(sceneAt(3));
  expect(keeper.treeFor(await index(sceneAt(2.5), { paths: 10 }))).toBeUndefined();
  expect(keeper.treeFor(await index(sceneAt(2.5), { triangles: 1e7, paths: 1e9 }))).toBeUndefined();
  expect(built).toHaveLength(1);
});

it('holds nothing after a build that was cancelled', async () => {
  const { built, index } = keep();
  await expect(index(sceneAt(3), { giveWay: () => Promise.reject(new Error('Cancelled')) })).rejects.toThrow(
    'Cancelled',
  );
  expect(built).toEqual([]);
});

it('does without a tree that there is no room for, and does not try again', async () => {
  const { keeper, built, index } = keep(() => {
    throw new RangeError('No room');
  });
  const buffers = await index(sceneAt(3));
  await index(sceneAt(3), {}, buffers[0]);
  expect(keeper.treeFor(buffers)).toBeUndefined();
  expect(built).toHaveLength(1);
});
