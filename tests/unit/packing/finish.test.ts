// Meshes without normals, as they are traced.
import { expect, test } from 'vitest';
import { vec3, ZERO } from '../../../src/math/vector.ts';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import { changeModel, changeTransform } from '../../../src/scene/editing/edits.ts';
import type { Mesh } from '../../../src/scene/model.ts';
import { ball, documentOf, levelSquare, packSmallScene, panoramaOf, tracePixel } from '../../support/small-scenes.ts';
import { soupOf, turnedOver } from '../../support/soups.ts';

const BALL = soupOf(ball(12));
const MIXED = turnedOver(BALL, (triangle) => triangle % 5 < 3);

test.each([
  ['glass', { transmission: 1, solid: true, roughness: 0, specular: 1 }],
  ['a single-sided surface', { doubleSided: false }],
])('%s looks the same with mixed winding', (_, material) => {
  const seen = (mesh: Mesh): unknown => {
    const scene = packSmallScene({ things: [{ mesh, material }], panorama: panoramaOf(8, 4, (x, y) => x + y) });
    return tracePixel(scene, { camera: { eye: vec3(0, 1, 4), target: ZERO, fov: 20 }, samples: 16 });
  };
  expect(seen(MIXED)).toEqual(seen(BALL));
});

test('smoothing is worked out once for each angle, and leaves meshes that have normals alone', () => {
  const [flat, assets] = documentOf({
    things: [
      { mesh: MIXED },
      { mesh: ball(8) },
      { mesh: { ...levelSquare(1), normals: new Float32Array(12).fill(1) } },
    ],
  });
  const smooth = changeModel('model', () => ({ smooth: 40 }))(flat);
  const moved = changeTransform('model', { position: vec3(1, 0, 0) })(smooth);
  const packer = new ScenePacker();
  expect([flat, smooth, moved, flat].map((document) => packer.pack(document, assets).meshBuilds)).toEqual([3, 4, 4, 4]);
});

test('smoothing gives the same picture with mixed winding, and another than flat faces do', () => {
  const normalsOf = (mesh: Mesh, smooth: number): Float32Array | undefined => {
    const [document, assets] = documentOf({ things: [{ mesh }] });
    return new ScenePacker().pack(changeModel('model', () => ({ smooth }))(document), assets).buffers.vertices;
  };
  expect(normalsOf(MIXED, 40)).toEqual(normalsOf(BALL, 40));
  expect(normalsOf(BALL, 40)).not.toEqual(normalsOf(BALL, 0));
});
