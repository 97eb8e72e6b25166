import { expect, it } from 'vitest';
import { LIMITS } from '../../../src/formats/reading/limits.ts';
import { BVH_LINK_SLOTS, BVH_NODE, INSTANCE, NONE } from '../../../src/kernels/layouts.ts';
import { openWorld } from '../../../src/kernels/world.ts';
import { affineList } from '../../../src/math/affine-list.ts';
import { compose, IDENTITY, multiply, translation, type Affine } from '../../../src/math/matrix.ts';
import { MAX_SLOTS } from '../../../src/math/records.ts';
import { MAX_COUNT } from '../../../src/math/scalar.ts';
import { ONE, splat, vec3, ZERO } from '../../../src/math/vector.ts';
import { buildMeshTree } from '../../../src/packing/geometry/mesh-tree.ts';
import { lowestPoint } from '../../../src/packing/geometry/lowest-point.ts';
import { findEmitters } from '../../../src/packing/lights/emitters.ts';
import { DEFAULT_FACTORS } from '../../../src/scene/material.ts';
import { meshBounds } from '../../../src/scene/meshes/model-bounds.ts';
import { ball, levelSquare, packSmallScene } from '../../support/small-scenes.ts';

const tumbled = (i: number): Affine =>
  compose(vec3(i % 100, Math.sin(i), Math.floor(i / 100)), vec3(7 * i, 11 * i, 13 * i), vec3(0.3, -0.2, 0.1));

it('reads a long list of transforms back exactly', () => {
  const list = affineList(12_000, tumbled);
  for (const index of [0, 1, 11_999])
    expect(multiply(IDENTITY, list[index])).toEqual(multiply(IDENTITY, tumbled(index)));
});

it('can address as many instances as a file may have, and a floor', () => {
  const { header } = openWorld(packSmallScene({ things: [{ mesh: ball(8), material: { emissive: ONE } }] }).buffers);
  // Only the list of instances may reach past the exact floats, so it must come last.
  expect(header.instances).toBeGreaterThan(Math.max(header.instanceTree, header.localLights, header.lightIndices));
  const count = LIMITS.instances + 1;
  expect(2 * count * (BVH_NODE.slots + BVH_LINK_SLOTS)).toBeLessThan(MAX_COUNT);
  expect(MAX_COUNT + count * INSTANCE.slots).toBeLessThan(MAX_SLOTS);
});

it('leaves out copies of no size, and numbers the rest without gaps', () => {
  const placements = [translation(ONE), compose(splat(50), ZERO, ZERO), IDENTITY];
  const scene = packSmallScene({ things: [{ mesh: ball(8), placements }, { mesh: levelSquare(1) }] });
  expect(scene.owners).toMatchObject([
    { firstInstance: 0, count: 2 },
    { firstInstance: 2, count: 1 },
  ]);
  expect(scene.bounds.max.y).toBeCloseTo(2);
});

it('finds the same lowest point of a turned mesh as a scan of its vertices', () => {
  const mesh = ball(24);
  const tree = buildMeshTree(mesh, 0);
  for (let i = 0; i < 50; i++)
    expect(lowestPoint(tree, tumbled(i), Infinity)).toBeCloseTo(meshBounds(mesh, tumbled(i)).min.y, 12);
});

it('samples the brightest of more glowing instances than it has lights for', () => {
  const count = 70_000;
  const placementOf = (copy: number): Affine => compose(vec3(copy, 0, 0), ZERO, splat(copy === count - 1 ? 9 : 1));
  const batch = { piece: 0, tree: buildMeshTree(levelSquare(0.1), 0), firstInstance: 0, count, placementOf };
  const material = { ...DEFAULT_FACTORS, emissive: ONE, name: '', textures: {} };
  const { firstRuns, lights } = findEmitters(
    [batch],
    () => material,
    () => NONE,
  );
  expect(lights.length).toBe(65_536);
  expect([count - 2, count - 1].map((instance) => firstRuns.get(instance) ?? NONE)).toEqual([NONE, 65_535]);
});
