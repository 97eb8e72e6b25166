// The two searches of webasm, against the kernel's own walk in the same arithmetic.
import { afterAll, beforeAll, expect, it } from 'vitest';
import { FAR } from '../../../src/kernels/geometry/ray.ts';
import { lowered } from '../../../src/lowering/lowered.ts';
import { compose, transformPoint } from '../../../src/math/matrix.ts';
import { add, normalize, ONE, scale, sub, vec3, ZERO } from '../../../src/math/vector.ts';
import { buildBvh, BVH_MOST_DEPTH } from '../../../src/math/bvh.ts';
import { openBestDevice } from '../../../src/render/devices/open.ts';
import { seededRandom } from '../../support/chi-square.ts';
import { searchKernel } from '../../support/devices/search-kernel.ts';
import { ball, lampAt, levelSquare, meshOf, packSmallScene } from '../../support/small-scenes.ts';

const RAYS = 2001;
const IN_PACKETS = ['singleSided', 'partlySeen', 'alpha'];
const ALONE = [...IN_PACKETS, 'sections'];

let device;
beforeAll(async () => (device = await openBestDevice({ only: 'webasm', threads: 3 })));
afterAll(() => device.dispose());

async function answers(features, { buffers, triangles }, rays, indexed = false) {
  const program = device.compile(lowered(searchKernel), features);
  const scene = Object.fromEntries(Object.entries(buffers).map(([name, data]) => [name, device.createBuffer(data)]));
  if (indexed) await device.indexScene(scene, { data: buffers, triangles, paths: Infinity, giveWay: async () => {} });
  const rows = Float32Array.from([0, 1, 2].flatMap((row) => rays.flatMap((ray) => ray[row])));
  const target = device.createImage(rays.length, 2);
  await program.run(target, { scene, rays: device.createImage(rays.length, 3, rows) });
  const { data } = await device.read(target);
  return rays.map((_, ray) =>
    [0, rays.length].flatMap((row) => [...data.subarray(4 * (row + ray), 4 * (row + ray + 1))]),
  );
}

const pointIn = (random, reach) => scale(vec3(random() - 0.5, random() - 0.5, random() - 0.5), 2 * reach);

function randomRays(random) {
  return Array.from({ length: RAYS }, (_, i) => {
    const from = pointIn(random, 2.5);
    const to = i % 7 ? normalize(sub(pointIn(random, 1), from)) : [vec3(1, 0, 0), vec3(0, -1, 0), vec3(0, 0, 1)][i % 3];
    const kind = Math.floor(6 * random());
    return [
      [from.x, from.y, from.z, random() < 0.3 ? random() : 0],
      [to.x, to.y, to.z, random() < 0.3 ? 3 * random() : FAR],
      [Number(kind === 0), Number(kind === 1 || kind === 2), Number(kind === 2 || kind === 3), 0],
    ];
  });
}

function jumble(random) {
  const stretch = () => (0.3 + random()) * (random() < 0.3 ? -1 : 1);
  const place = () => compose(pointIn(random, 1.5), pointIn(random, 180), vec3(stretch(), stretch(), stretch()));
  const shared = place();
  const things = [1, 2, 7, 40, 900].map((count, index) => ({
    mesh: meshOf(
      Array.from({ length: count }, () => pointIn(random, 1))
        .flatMap((center) => [0, 1, 2].map(() => add(center, pointIn(random, 0.3))))
        .flatMap(({ x, y, z }) => [x, y, z]),
    ),
    placements: [shared, { ...shared, translation: pointIn(random, 1) }, place()],
    material: { doubleSided: index % 2 === 1, alphaMode: index === 3 ? 'blend' : 'opaque' },
  }));
  const lamp = lampAt(vec3(0, 1, 0), ZERO, { type: 'rectangle', hiddenFromCamera: true }, scale(ONE, 2));
  return packSmallScene({ things, objects: [lamp] });
}

it.each([1, 2, 3])('gives the very same answers to every kind of question (seed %i)', async (seed) => {
  const random = seededRandom(seed);
  const [scene, rays] = [jumble(random), randomRays(random)];
  expect(scene.features).toEqual(expect.arrayContaining(['singleSided', 'partlySeen']));
  const expected = await answers(ALONE, scene, rays);
  expect(expected.filter(([instance]) => instance >= 0).length).toBeGreaterThan(RAYS / 3);
  expect(await answers(IN_PACKETS, scene, rays)).toEqual(expected);
  expect(await answers(IN_PACKETS, scene, rays, true)).toEqual(expected);
});

it('answers a ray alike in any company, even where triangles coincide', async () => {
  const square = levelSquare(2);
  const mesh = { ...square, indices: Uint32Array.from({ length: 120 }, (_, i) => square.indices[i % 6]) };
  const scene = packSmallScene({ things: [{ mesh }, { mesh }] });
  const rays = randomRays(seededRandom(4));
  const turned = await answers(IN_PACKETS, scene, [...rays.slice(2), ...rays.slice(0, 2)]);
  expect([...turned.slice(-2), ...turned.slice(0, -2)]).toEqual(await answers(IN_PACKETS, scene, rays));
  expect(await answers(IN_PACKETS, scene, rays, true)).toEqual(await answers(IN_PACKETS, scene, rays));
});

it.each([0, 300])(
  'loses no hit at the edges of triangles in a turned ball, %i from the middle of the scene',
  async (far) => {
    const mesh = ball(24);
    const placement = compose(vec3(far, 0, 0), vec3(20, 35, 50), vec3(1, 2, 3));
    const other = compose(vec3(-far - 9, 0, 0), ZERO, ONE);
    const scene = packSmallScene({
      things: [{ mesh, placements: [placement, other], material: { doubleSided: true } }],
    });
    const random = seededRandom(6);
    const rays = Array.from({ length: RAYS }, () => {
      const at = 3 * Math.floor((random() * mesh.positions.length) / 3);
      const corner = sub(transformPoint(placement, vec3(...mesh.positions.subarray(at, at + 3))), scene.origin);
      const from = sub(transformPoint(placement, pointIn(random, 0.5)), scene.origin);
      return [
        [...Object.values(from), 0],
        [...Object.values(normalize(sub(corner, from))), FAR],
        [0, 0, 0, 0],
      ];
    });
    const found = await answers(IN_PACKETS, scene, rays, true);
    expect(found.filter(([instance]) => instance !== 0)).toEqual([]);
  },
);

it('searches a lone triangle through a world tree', async () => {
  const scene = packSmallScene({ things: [{ mesh: meshOf([-2, 0, -2, 0, 0, 2, 2, 0, -2]) }] });
  const rays = randomRays(seededRandom(7));
  expect(await answers(IN_PACKETS, scene, rays, true)).toEqual(await answers(ALONE, scene, rays));
});

it('enters a box from a point on its very side', async () => {
  const scene = packSmallScene({ things: [{ mesh: ball(16), material: { doubleSided: true } }] });
  const rays = [-1, 1].flatMap((x) =>
    Array.from({ length: 4 }, () => [
      [x, 0.05, 0.02, 0],
      [-x, 0, 0, FAR],
      [0, 0, 0, 0],
    ]),
  );
  const expected = await answers(ALONE, scene, rays);
  expect(expected.map((answer) => answer[7] > 0 && answer[7] < 0.1)).not.toContain(false);
  expect(await answers(IN_PACKETS, scene, rays)).toEqual(expected);
  expect(await answers(IN_PACKETS, scene, rays, true)).toEqual(expected);
});

it('finds nothing in an empty scene', async () => {
  const found = await answers(IN_PACKETS, packSmallScene({}), randomRays(seededRandom(5)), true);
  expect(new Set(found.map(([instance]) => instance))).toEqual(new Set([-1]));
});

it('is never given a tree deeper than its stack', () => {
  // Each box lies so far beyond the last on its side that a split cuts off only it.
  const boxes = Array.from({ length: 300 }, (_, i) => {
    const distance = 30 ** (Math.floor(i / 6) - 25);
    const corner = [0, 1, 2].map((axis) => (axis === i % 3 ? distance * (i % 2 ? 1 : -1) : 0));
    return [...corner, ...corner.map((x) => x + distance / 100)];
  });
  const { first, count } = buildBvh(Float32Array.from(boxes.flat()), { maxLeafSize: 1, stepCost: 0 });
  const depthOf = (node) => (count[node] > 0 ? 0 : 1 + Math.max(depthOf(first[node]), depthOf(first[node] + 1)));
  expect(depthOf(0)).toBeGreaterThan(BVH_MOST_DEPTH / 2);
  expect(depthOf(0)).toBeLessThanOrEqual(BVH_MOST_DEPTH);
});
