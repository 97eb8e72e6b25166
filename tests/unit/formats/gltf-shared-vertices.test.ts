// glTF primitives that index one large vertex buffer.
import { expect, test } from 'vitest';
import { GltfBuilder } from '../../support/formats/gltf.ts';
import { cornersOf, open, perCorner } from './opening.ts';

test('each keeps only its own vertices, with their colours, morphs and joints', async () => {
  const file = new GltfBuilder();
  const each = (values: (vertex: number) => number[]): number[] =>
    Array.from({ length: 300 }, (_, vertex) => values(vertex)).flat();
  const attributes = {
    POSITION: file.accessor(
      each((i) => [i, i % 2, 0]),
      'VEC3',
    ),
    COLOR_0: file.accessor(
      each((i) => [i / 512, 0, 1]),
      'VEC3',
    ),
    JOINTS_0: file.accessor(Uint8Array.from(each((i) => [i % 2, 0, 0, 0])), 'VEC4'),
    WEIGHTS_0: file.accessor(
      each(() => [1, 0, 0, 0]),
      'VEC4',
    ),
  };
  const targets = [
    {
      POSITION: file.accessor(
        each((i) => [0, 0, 2 * i]),
        'VEC3',
      ),
    },
  ];
  const lists = Array.from({ length: 50 }, (_, part) => [299 - part, part, part + 1, part + 1, part, 150]);
  const primitives = lists.map((list) => ({
    attributes,
    targets,
    indices: file.accessor(Uint16Array.from(list), 'SCALAR'),
  }));
  const joints = [file.add('nodes', {}), file.add('nodes', { translation: [0, 10, 0] })];
  file.add('nodes', { mesh: file.add('meshes', { primitives, weights: [0.5] }), skin: file.add('skins', { joints }) });

  const model = await open({ 'm.glb': file.glb() });
  expect(model.parts.map(({ mesh }) => mesh.positions.length / 3)).toEqual(lists.map(() => 4));
  expect(cornersOf(model)).toEqual(lists.flat().flatMap((i) => [i, 11 * (i % 2), i]));
  expect(model.parts.flatMap((part) => perCorner(part, 'colors'))).toEqual(
    lists.flat().flatMap((i) => [i / 512, 0, 1, 1]),
  );
});
