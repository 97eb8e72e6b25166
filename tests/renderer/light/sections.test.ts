// Section planes: what is cut, what is capped, and with what.
import { describe, expect, it } from 'vitest';
import { cameraRays } from '../../../src/camera/viewport.ts';
import { compose, IDENTITY, translation } from '../../../src/math/matrix.ts';
import { dot, normalize, ONE, splat, vec3, ZERO } from '../../../src/math/vector.ts';
import { applyUpdate } from '../../../src/packing/packed-scene.ts';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import { pickAt } from '../../../src/render/replay.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { sectionObject } from '../../../src/scene/editing/sections.ts';
import { shapeMesh } from '../../../src/scene/meshes/shapes.ts';
import { seededRandom } from '../../support/chi-square.ts';
import {
  documentOf,
  lampAt,
  levelSquare,
  lightAt,
  meshOf,
  panoramaOf,
  tracePixel,
} from '../../support/small-scenes.ts';

const UP = vec3(0, 1, 0);
const LEVEL = { normal: UP, offset: 0 };
const QUADS = {
  back: [0, 2, 3, 1],
  front: [4, 5, 7, 6],
  bottom: [0, 1, 5, 4],
  top: [2, 6, 7, 3],
  left: [0, 4, 6, 2],
  right: [1, 3, 7, 5],
};
const WALLS = ['back', 'front', 'left', 'right'];

/** Triangles as lists of corners. */
function cube(half, { at = ZERO, faces = Object.keys(QUADS) } = {}) {
  const corner = (i) => [at.x + (i & 1 ? half : -half), at.y + (i & 2 ? half : -half), at.z + (i & 4 ? half : -half)];
  return faces.map((face) => QUADS[face]).flatMap(([a, b, c, d]) => [[a, b, c].map(corner), [a, c, d].map(corner)]);
}
const flipped = (triangles) => triangles.map((corners) => corners.toReversed());
const thing = (triangles, material = {}) => ({ mesh: meshOf(triangles.flat(2)), material });

function withSections(scene, planes) {
  const [document, assets] = documentOf(scene);
  return [
    { ...document, objects: [...document.objects, ...planes.map((plane) => sectionObject(plane, ZERO))] },
    assets,
  ] as const;
}
const packCut = (scene, planes = [LEVEL]) =>
  applyUpdate(undefined, new ScenePacker().pack(...withSections(scene, planes)));
const lookingDown = (x, z, from = 9) => ({
  ...EMPTY_DOCUMENT.camera,
  eye: vec3(x, from, z),
  target: vec3(x, -9, z),
  up: vec3(0, 0, 1),
  fov: 0.001,
});

/** The part that is seen from above, and its height. */
function seen(scene, x, z = 0.013) {
  const picked = pickAt(scene, cameraRays(lookingDown(x, z), 1, 1, scene.origin), 0, 0);
  return picked && [picked.owner?.part, Math.round(picked.position.y * 100) / 100 + 0];
}

describe('a cut through', () => {
  const nudged = (triangles) =>
    triangles.map((corners, index) => corners.map((corner) => corner.map((value) => value + 1e-7 * index)));
  const CASES = {
    'a solid': [[thing(cube(1))], { 0: [0, 0], 0.99: [0, 0], 1.01: undefined }],
    'a hollow solid with a ball inside': [
      [thing([...cube(2), ...flipped(cube(1)), ...cube(0.5)])],
      { 0: [0, 0], 0.7: [0, -1], 1.5: [0, 0] },
    ],
    'a solid whose cavity has its own material': [
      [thing(cube(2)), thing(flipped(cube(1)))],
      { 0: [1, -1], 1.5: [0, 0] },
    ],
    'a solid of two materials': [
      [thing(cube(1, { faces: WALLS.slice(1) })), thing(cube(1, { faces: ['back', 'top', 'bottom'] }))],
      { 0: [0, 0] },
    ],
    'a shaft that fills its hole': [
      [thing([...cube(2), ...flipped(cube(1))]), thing(cube(1))],
      { 0.9: [1, 0], 1.1: [0, 0] },
    ],
    'parts that touch, in one mesh': [
      [thing([...cube(1), ...cube(1, { at: vec3(2, 0, 0) })])],
      { 0.9: [0, 0], 1.1: [0, 0] },
    ],
    'parts that overlap': [
      [thing(cube(0.5, { at: vec3(1, 0, 0) })), thing(cube(1)), thing(cube(0.2))],
      { 0.7: [0, 0], 1.3: [0, 0], 0.4: [1, 0], 0: [2, 0] },
    ],
    'shells that overlap in one mesh': [
      [thing([...cube(1), ...cube(0.9, { at: vec3(1, 0, 0) })])],
      { 0.5: [0, 0], 1.5: [0, 0] },
    ],
    'a box with no lid': [[thing(cube(1, { faces: [...WALLS, 'bottom'] }))], { 0: [0, -1] }],
    'a single-sided box with no lid': [
      [thing(cube(1, { faces: [...WALLS, 'bottom'] }), { doubleSided: false })],
      { 0: [0, -1] },
    ],
    'a tube': [[thing(cube(1, { faces: WALLS }))], { 0: undefined }],
    'a room with furniture': [[thing([...flipped(cube(2)), ...cube(0.5)])], { 0: [0, 0], 1: [0, -2] }],
    'a solid saved inside out': [[thing(flipped(cube(1)))], { 0: [0, 0] }],
    'a solid with a triangle the wrong way round': [
      [thing([...flipped(cube(1).slice(0, 1)), ...cube(1).slice(1)])],
      { 0: [0, 0] },
    ],
    'a solid with cracks': [[thing(nudged(cube(1)))], { 0: [0, 0] }],
    'mirrored copies': [
      [{ ...thing(cube(1)), placements: [IDENTITY, compose(vec3(3, 0, 0), ZERO, vec3(-1, 1, 1))] }],
      { 0: [0, 0], 1.5: undefined, 3: [0, 0] },
    ],
    'a sheet that lies in the plane': [[{ mesh: levelSquare(1) }], { 0: [0, 0] }],
  };
  it.each(Object.entries(CASES))('%s shows the right part at each place', (_, [things, expected]) => {
    const scene = packCut({ things });
    expect(Object.fromEntries(Object.keys(expected).map((x) => [x, seen(scene, Number(x))]))).toEqual(expected);
  });
});

it('caps a torus just where the plane is inside it, however it leans and wherever it is', () => {
  const random = seededRandom(3);
  for (const far of [0, 0, 1e6]) {
    const normal = normalize(vec3(random() - 0.5, 1, random() - 0.5));
    const things = [{ mesh: shapeMesh('torus'), placements: [translation(vec3(far, 0, 0))] }];
    const scene = packCut({ things }, [{ normal, offset: normal.x * far }]);
    for (let trial = 0; trial < 150; trial++) {
      const [x, z] = [random() - 0.5, random() - 0.5];
      const y = -dot(normal, vec3(x, 0, z)) / normal.y;
      const depth = 0.14 - Math.hypot(Math.hypot(x, z) - 0.36, y);
      const picked = pickAt(scene, cameraRays(lookingDown(far + x, z), 1, 1, scene.origin), 0, 0);
      if (Math.abs(depth) > 2e-3) expect(Math.abs((picked?.position.y ?? 9) - y) < 1e-4).toBe(depth > 0);
    }
  }
});

it('cuts one plane’s cap with another plane', () => {
  const scene = packCut({ things: [thing(cube(1))] }, [LEVEL, { normal: vec3(1, 0, 0), offset: 0.5 }]);
  expect([seen(scene, 0.4), seen(scene, 0.6)]).toEqual([[0, 0], undefined]);
});

it('gives a cap the colour of its solid’s texture', () => {
  const image = { width: 2, height: 1, data: Uint8Array.of(0, 0, 255, 255, 255, 0, 0, 255) };
  const baseColor = {
    image,
    uvSet: 0,
    wrapU: 'clamp',
    wrapV: 'clamp',
    filter: 'nearest',
    transform: [1, 0, 0, 0, 1, 0],
  };
  const mesh = { ...meshOf(cube(1).flat(2)), uv0: new Float32Array(72).fill(0.75) };
  const scene = packCut({
    things: [{ mesh, material: { baseColor: splat(0.5), textures: { baseColor } } }],
    panorama: panoramaOf(4, 2, () => 1),
  });
  const { x, z } = tracePixel(scene, { camera: lookingDown(0, 0), samples: 256 });
  expect(x).toBeCloseTo(0.5, 1);
  expect(z).toBe(0);
});

it('closes cut glass, which then absorbs over what is left', () => {
  const glass = {
    transmission: 1,
    solid: true,
    ior: 1,
    roughness: 0,
    attenuationColor: splat(0.5),
    attenuationDistance: 1,
  };
  const scene = packCut({ things: [thing(cube(1), glass)], panorama: panoramaOf(4, 2, () => 1) });
  expect(tracePixel(scene, { camera: lookingDown(0.1, 0.2) }).x).toBeCloseTo(0.5, 2);
});

describe('light', () => {
  const ground = { mesh: levelSquare(50, -1), material: { baseColor: ONE } };
  const onGround = (scene) =>
    Math.PI * tracePixel(scene, { camera: lookingDown(0, 0, -0.5), bounces: 1, samples: 16 }).x;
  const bulb = lightAt(vec3(0, 3, 0), UP, { intensity: 16 });

  it('comes from the user’s lamps through what is cut away', () => {
    const scene = { things: [ground, { mesh: levelSquare(5, 1) }], objects: [lampAt(vec3(0, 3, 0), ZERO, bulb.light)] };
    expect(onGround(packCut(scene, []))).toBe(0);
    expect(onGround(packCut(scene))).toBeCloseTo(1, 3);
  });

  it('does not come from a model’s lamps that are cut away', () => {
    const scene = { things: [ground, { mesh: levelSquare(1, 4), material: { emissive: ONE } }], lights: [bulb] };
    expect(onGround(packCut(scene, []))).toBeGreaterThan(1);
    expect(onGround(packCut(scene))).toBe(0);
  });
});

it('leaves the floor whole, and rebuilds no mesh’s tree as the plane moves', () => {
  const scene = { things: [thing(cube(1))], document: { floor: { ...EMPTY_DOCUMENT.floor, kind: 'solid' } } };
  const [, assets] = documentOf(scene);
  const packer = new ScenePacker();
  const [first, second] = [0, 0.5].map((offset) =>
    packer.pack(withSections(scene, [{ normal: vec3(1, 0, 0), offset }])[0], assets),
  );
  expect([second.meshBuilds, Object.keys(second.buffers)]).toEqual([first.meshBuilds, ['tables']]);
  expect(seen(applyUpdate(applyUpdate(undefined, first), second), 0.7)).toEqual([undefined, -1]);
});
