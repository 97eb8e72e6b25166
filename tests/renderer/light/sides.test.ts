// Faces in one plane, and shells that face inwards. Planes are traced on a device, since their trouble is float32's
// rounding.
import { afterAll, describe, expect, it } from 'vitest';
import { compose, multiply, transformPoint } from '../../../src/math/matrix.ts';
import { ONE, splat, vec3, ZERO } from '../../../src/math/vector.ts';
import { applyUpdate } from '../../../src/packing/packed-scene.ts';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import { openDevice } from '../../../src/render/devices/open.ts';
import { renderStill } from '../../../src/render/still.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { above, globe, PANE, slab, solid, sunAt } from '../../support/glass.ts';
import { documentOf, levelSquare, packSmallScene, panoramaOf, tracePixel } from '../../support/small-scenes.ts';
import { settingsOf } from '../../support/stills.ts';

const device = await openDevice('webasm', { threads: 1 });
afterAll(() => device.dispose());

const whiteSky = panoramaOf(4, 2, () => 1);
const reversed = (mesh) => ({ ...mesh, normals: undefined, indices: mesh.indices.toReversed() });
const grey = (shade, more = {}) => ({ baseColor: splat(shade), ...more });

describe.each([
  ['level', ZERO],
  ['tilted', vec3(31, 47, -18)],
])('faces in one %s plane', (_, rotation) => {
  const tilt = compose(vec3(0.3, 0.7, -0.2), rotation, ONE);
  const camera = {
    ...EMPTY_DOCUMENT.camera,
    eye: transformPoint(tilt, vec3(1, 2, 0.5)),
    target: tilt.translation,
    fov: 8,
  };
  /** The tilt is baked into the vertices, so that each face rounds in its own way. */
  function tilted({ mesh, material, placements = [compose(ZERO, ZERO, ONE)] }) {
    const positions = mesh.positions.map((_, at, all) => {
      const first = at - (at % 3);
      return Object.values(
        transformPoint(multiply(tilt, placements[0]), vec3(all[first], all[first + 1], all[first + 2])),
      )[at % 3];
    });
    return { mesh: { positions, indices: mesh.indices }, material };
  }
  const wall = { mesh: levelSquare(5), material: grey(0.8) };
  const label = (material) => ({ mesh: levelSquare(0.7), material });
  const mirror = { mesh: levelSquare(0.5, 1), material: { metallic: 1, roughness: 0 } };

  it.each([
    [
      'a wall of two single-sided faces',
      [
        { ...wall, material: grey(0.8, { doubleSided: false }) },
        { mesh: reversed(levelSquare(4)), material: grey(0, { doubleSided: false }) },
      ],
      0.8,
    ],
    ['an opaque label', [wall, label(grey(0.3))], 0.3],
    ['a cut-out decal', [wall, label(grey(0.3, { alphaMode: 'mask' }))], 0.3],
    [
      'the wall in the holes of two decals',
      [wall, label(grey(0, { alphaMode: 'mask', alpha: 0 })), label(grey(0, { alphaMode: 'blend', alpha: 0 }))],
      0.8,
    ],
    [
      'a decal in the hole of another',
      [wall, label(grey(0, { alphaMode: 'mask', alpha: 0 })), label(grey(0.3, { alphaMode: 'mask' }))],
      0.3,
    ],
    ['the wall through a tinted film', [wall, label({ ...PANE, ior: 1, baseColor: splat(0.5) })], 0.4],
    ['a label on a pane', [{ ...wall, material: PANE }, label(grey(0.3))], 0.3],
    ['a label on solid glass', [slab(-1, 0, solid(), 5), label(grey(0.3))], 0.3],
  ])('show %s, in either order', async (_, things, expected) => {
    for (const order of [things, things.toReversed()]) {
      const scene = packSmallScene({ panorama: whiteSky, things: order.map(tilted) });
      const { linear } = await renderStill(
        device,
        scene,
        settingsOf({ ...EMPTY_DOCUMENT, camera }, 12, 12, { samples: 4 }),
        { outputs: ['linear'] },
      );
      const reds = linear.data.filter((_, index) => index % 4 === 0);
      expect([Math.min(...reds), Math.max(...reds)]).toEqual([
        expect.closeTo(expected, 2),
        expect.closeTo(expected, 2),
      ]);
    }
  });

  it('show a reflection the side of a wall that faces it', () => {
    const things = [
      { mesh: reversed(levelSquare(4)), material: grey(0, { doubleSided: false }) },
      { ...wall, material: { baseColor: ZERO, emissive: ONE, doubleSided: false } },
      mirror,
    ];
    const fromBelow = {
      eye: transformPoint(tilt, vec3(0.1, 0.5, 0)),
      target: transformPoint(tilt, vec3(0, 1, 0)),
      fov: 10,
    };
    expect(
      tracePixel(packSmallScene({ things: things.map(tilted) }), { camera: fromBelow, samples: 32 }).x,
    ).toBeCloseTo(1, 4);
  });
});

describe('an inward shell', () => {
  const room = { ...slab(0, 2, grey(0.7, { doubleSided: false }), 2), mesh: reversed(slab(0, 2, {}).mesh) };
  function seen(scene, marks, camera) {
    const [document, assets] = documentOf(scene);
    const packed = applyUpdate(
      undefined,
      new ScenePacker().pack({ ...document, objects: [{ ...document.objects[0], ...marks }] }, assets),
    );
    return tracePixel(packed, { camera, bounces: 1, samples: 16 }).x;
  }
  const sunlit = 0.7 / Math.PI;

  it('lets light in where the camera looks in, and stays shut around a camera inside', () => {
    const scene = { lights: [sunAt(0)], things: [room] };
    expect(seen(scene, { shells: [0] }, above(6, 1))).toBeCloseTo(sunlit, 4);
    expect(seen(scene, {}, above(6, 1))).toBe(0);
    expect(seen(scene, { shells: [0] }, above(1, 1))).toBe(0);
  });

  it('keeps the shadow of a solid that is marked with it', () => {
    const scene = {
      lights: [sunAt(Math.PI / 4)],
      things: [room, globe(vec3(-1, 1, 0), 0.4, grey(0, { doubleSided: false }))],
    };
    expect(seen(scene, { shells: [0, 1] }, above(6, 0.1))).toBe(0);
    expect(seen(scene, { shells: [0, 1] }, above(6, 0.1, 1))).toBeCloseTo(sunlit * Math.SQRT1_2, 4);
  });

  it('as an outline is seen by the camera alone', () => {
    const hull = { ...globe(ZERO, 1.2, grey(0, { doubleSided: false })), mesh: reversed(globe(ZERO, 1, {}).mesh) };
    const scene = { panorama: whiteSky, things: [globe(ZERO, 1, grey(0.7)), hull] };
    expect(seen(scene, { outlines: [1] }, above(6, 0.01))).toBeCloseTo(0.7, 2);
    expect(seen(scene, { outlines: [1] }, above(6, 0.01, 1.1))).toBe(0);
  });
});
