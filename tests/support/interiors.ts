// Boxes and rooms to open.
import { compose, type Affine } from '../../src/math/matrix.ts';
import { mix, ONE, splat, sub, vec3, ZERO } from '../../src/math/vector.ts';
import type { View } from '../../src/render/stills/types.ts';
import { EMPTY_DOCUMENT } from '../../src/scene/document.ts';
import type { Mesh } from '../../src/scene/model.ts';
import { shapeMesh } from '../../src/scene/meshes/shapes.ts';
import { ball, meshOf, panoramaOf, type Thing } from './small-scenes.ts';

type Point = readonly [number, number, number];

export const ONE_SIDED = { doubleSided: false };

export const insideOut = ({ positions, indices }: Mesh): Mesh => ({ positions, indices: indices.toReversed() });

/** Takes the unit cube to the box between two corners. */
export function between(from: Point, to: Point): Affine {
  const [low, high] = [vec3(...from), vec3(...to)];
  return compose(mix(low, high, 0.5), ZERO, sub(high, low));
}

export const block = (from: Point, to: Point, material: Thing['material'] = ONE_SIDED): Thing => ({
  mesh: shapeMesh('box'),
  placements: [between(from, to)],
  material,
});

/** One mesh that holds all the things' triangles where they stand. They may be scaled and moved, but not turned. */
export function merged(...things: Thing[]): Thing {
  const corners = things.flatMap(
    ({ mesh: { positions, indices }, placements = [between([-0.5, -0.5, -0.5], [0.5, 0.5, 0.5])] }) =>
      placements.flatMap(({ x, y, z, translation: to }) =>
        [...indices].flatMap((at) => [
          x.x * positions[3 * at] + to.x,
          y.y * positions[3 * at + 1] + to.y,
          z.z * positions[3 * at + 2] + to.z,
        ]),
      ),
  );
  return { mesh: meshOf(corners), material: things[0].material };
}

/** 6 x 4, and 2.5 high. Its single-sided walls face in. */
export const ROOM: Thing = {
  mesh: insideOut(shapeMesh('box')),
  placements: [between([-3, 0, -2], [3, 2.5, 2])],
  material: ONE_SIDED,
};

/** Its six sides, each a part. */
export const WALLS: Thing[] = [0, 1, 2, 3, 4, 5].map((side) => ({
  ...ROOM,
  mesh: { ...ROOM.mesh, indices: ROOM.mesh.indices.slice(6 * side, 6 * side + 6) },
}));

/** The same room, of solid slabs. */
export const slabs = (material?: Thing['material']): Thing[] => [
  block([-3.2, -0.2, -2.2], [3.2, 0, 2.2], material),
  block([-3.2, 2.5, -2.2], [3.2, 2.7, 2.2], material),
  block([-3.2, 0, -2.2], [-3, 2.5, 2.2], material),
  block([3, 0, -2.2], [3.2, 2.5, 2.2], material),
  block([-3, 0, -2.2], [3, 2.5, -2], material),
  block([-3, 0, 2], [3, 2.5, 2.2], material),
];

/** It stands at the room's -X end. */
export const FURNITURE: Thing[] = [
  block([-2.9, 0, -0.6], [-2, 0.7, 0.6]),
  {
    mesh: ball(24),
    placements: [between([-2.5, 0.9, -0.1], [-2.3, 1.1, 0.1]), between([-2.2, 0.2, 1.1], [-1.8, 0.6, 1.5])],
    material: ONE_SIDED,
  },
];

/** The room of slabs with a window in its +X wall, a table on steel legs, and a lamp behind a partition. */
export const STUDY: Thing[] = [
  ...slabs({ baseColor: splat(0.7) }).filter((_, side) => side !== 3),
  ...[
    [
      [3, 0, -2.2],
      [3.2, 1, 2.2],
    ],
    [
      [3, 2, -2.2],
      [3.2, 2.5, 2.2],
    ],
    [
      [3, 1, -2.2],
      [3.2, 2, -0.6],
    ],
    [
      [3, 1, 0.6],
      [3.2, 2, 2.2],
    ],
    [
      [-2, 0, -2],
      [-1.9, 2.5, 0.5],
    ],
  ].map(([from, to]) => block(from, to, { baseColor: splat(0.7) })),
  block([0.6, 0.7, -0.5], [1.6, 0.75, 0.5], { baseColor: vec3(0.6, 0.4, 0.2) }),
  ...[0.65, 1.5].flatMap((x) =>
    [-0.45, 0.4].map((z) =>
      block([x, 0, z], [x + 0.06, 0.7, z + 0.06], { baseColor: ONE, metallic: 1, roughness: 0.3, specular: 1 }),
    ),
  ),
  block([-2.7, 2, -1.5], [-2.4, 2.05, -1.2], { baseColor: ZERO, emissive: ONE, emissiveStrength: 20 }),
];

export const STUDY_VIEW: View = {
  camera: { ...EMPTY_DOCUMENT.camera, eye: vec3(-1.5, 1.4, 1.7), target: vec3(1.5, 0.9, -0.6), fov: 60 },
  background: { ...EMPTY_DOCUMENT.background, kind: 'environment' },
  display: EMPTY_DOCUMENT.display,
  sampling: { ...EMPTY_DOCUMENT.sampling, bounces: 32, suppressFireflies: false },
};

/** An even sky, with a sun that shines in at the study's window. */
export const SUNNY = panoramaOf(128, 64, (x, y) => (x === 64 && y === 19 ? 4000 : y < 32 ? 3 : 0.5));
