import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IDENTITY } from '../../../src/math/matrix.ts';
import { DEFAULT_FACTORS } from '../../../src/scene/material.ts';
import { pathsOf, TOP, type ModelPaths } from '../../../src/scene/paths.ts';

const mesh = { positions: new Float32Array(), indices: new Uint32Array() };

/** Each node is its name and its parent, and each part its material's name and the nodes of its copies. */
function pathsIn(nodes: [string, number][], parts: [string, number[]][]): ModelPaths {
  return pathsOf({
    tree: { names: nodes.map(([name]) => name), parents: nodes.map(([, parent]) => parent) },
    materials: parts.map(([name]) => ({ ...DEFAULT_FACTORS, name, textures: {} })),
    parts: parts.map(([, copies], material) => ({
      name: 'file',
      mesh,
      material,
      nodes: copies,
      placements: copies.map(() => IDENTITY),
    })),
    lights: [],
  });
}

const listed = ({ parts }: ModelPaths): string[] =>
  [...parts.all()].map(({ index, copy }) => parts.pathOf(index, copy));

test('repeated names are numbered, nameless groups skipped, and parts on one node told apart by material', () => {
  const paths = pathsIn(
    [
      ['Car', TOP],
      ['', 0],
      ['Wheel', 1],
      ['Wheel', 0],
      ['', TOP],
      ['a/b~2', TOP],
    ],
    [
      ['Paint', [0, 4, 5]],
      ['Rubber', [2, 3]],
      ['Paint', [2, 3]],
    ],
  );
  expect(listed(paths)).toEqual([
    '/Car/Paint',
    '/Part',
    '/a_b_2',
    '/Car/Wheel/Rubber',
    '/Car/Wheel~2/Rubber',
    '/Car/Wheel/Paint',
    '/Car/Wheel~2/Paint',
  ]);
  expect(paths.materials).toEqual(['Paint', 'Rubber', 'Paint~2']);
  expect([paths.parts.nameOf(1, 1), paths.parts.nameOf(0, 1)]).toEqual(['Wheel', 'file']);
  expect(paths.parts.find('/Car/Wheel~2')).toEqual([
    { index: 1, copy: 1 },
    { index: 2, copy: 1 },
  ]);
  expect(paths.parts.find('/Car/Wheel~3')).toEqual([]);
});

test('whatever the names, each path finds its own instance and no other', () => {
  const name = fc.constantFrom('', ' ', 'a', 'a~2', 'a_2', 'a/a', 'Part');
  const nodes = fc.array(fc.tuple(name, fc.nat()), { minLength: 1 });
  const parts = fc.array(fc.tuple(name, fc.array(fc.nat())));
  fc.assert(
    fc.property(nodes, parts, (tree, things) => {
      const paths = pathsIn(
        tree.map(([text, above], node) => [text, (above % (node + 1)) - 1]),
        things.map(([text, copies]) => [text, copies.map((node) => node % tree.length)]),
      );
      expect(listed(paths).map((path) => paths.parts.find(path))).toEqual([...paths.parts.all()].map((one) => [one]));
      expect(new Set(paths.materials).size).toBe(things.length);
    }),
    { seed: 3 },
  );
});
