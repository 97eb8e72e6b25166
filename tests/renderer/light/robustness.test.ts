// Scenes that trip up renderers, traced in float32 by the lowered kernel.
import { afterAll, beforeAll, expect, it } from 'vitest';
import { compose, translation } from '../../../src/math/matrix.ts';
import { addScaled, ONE, splat, vec3, ZERO } from '../../../src/math/vector.ts';
import { openDevice } from '../../../src/render/devices/open.ts';
import { shapeMesh } from '../../../src/scene/meshes/shapes.ts';
import { TRACE, uploadInputs } from '../../support/devices/trace.ts';
import {
  ball,
  levelSquare,
  lightAt,
  meshOf,
  packSmallScene,
  panoramaOf,
  traceInputs,
} from '../../support/small-scenes.ts';

let device;
let program;
beforeAll(async () => {
  device = await openDevice('webasm', { threads: 1 });
  program = device.compile(TRACE, [
    'areaLights',
    'directionalLights',
    'environment',
    'punctualLights',
    'smoothNormals',
    'specular',
    'transmission',
  ]);
});
afterAll(() => device.dispose());

/** The red channel, bottom row first. */
async function render(scene, shot) {
  const target = device.createImage(shot.size, shot.size);
  await program.run(target, uploadInputs(device, traceInputs(packSmallScene(scene), shot)));
  return Array.from(
    (await device.read(target)).data.filter((_, i) => i % 4 === 0),
    (sum) => sum / shot.samples,
  );
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const fromAbove = { eye: vec3(0, 4, 0), target: ZERO, projection: 'orthographic', fov: 30 };

function stillLife(size, offset) {
  const at = (x, y, z) => addScaled(splat(offset), vec3(x, y, z), size);
  const placed = (position, scale, rotation = ZERO) => [compose(position, rotation, splat(scale * size))];
  const things = [
    { mesh: levelSquare(4), material: { baseColor: splat(0.6) }, placements: placed(at(0, 0, 0), 1, vec3(0, 20, 0)) },
    {
      mesh: ball(24),
      material: { specular: 1, roughness: 0, transmission: 1, solid: true },
      placements: placed(at(-0.6, 0.5, 0), 0.5),
    },
    {
      mesh: shapeMesh('box'),
      material: { baseColor: splat(0.5) },
      placements: placed(at(0.6, 0.4, 0), 0.8, vec3(0, 30, 0)),
    },
    { mesh: levelSquare(1), material: { emissive: splat(2) }, placements: placed(at(0, 2.5, 0), 1, vec3(10, 0, 20)) },
  ];
  const lights = [lightAt(at(2, 2, 1), ONE, { intensity: 4 * size * size })];
  return render(
    { things, lights, panorama: panoramaOf(8, 4, (x) => x / 16) },
    { camera: { eye: at(0, 1.5, 4), target: at(0, 0.4, 0) }, size: 32, samples: 32 },
  );
}

it.each([
  [1e-3, 0],
  [1e3, 0],
  [1, 1e6],
  [1e-3, -1e6],
])('gives the same picture at %f times the size, %i units away', async (size, offset) => {
  const [usual, changed] = [await stillLife(1, 0), await stillLife(size, offset)];
  expect(mean(usual)).toBeGreaterThan(0.1);
  expect(mean(usual.map((value, i) => Math.abs(changed[i] - value))) / mean(usual)).toBeLessThan(0.002);
});

it('leaves no speckles on a mesh whose own vertices lie a million units away', async () => {
  const mesh = meshOf(
    [-4, -1, -4, -4, 0, 4, 4, 1, 4, 4, 0, -4].map((value) => value + 1e6),
    [0, 1, 2, 0, 2, 3],
  );
  const camera = { ...fromAbove, eye: vec3(1e6, 1e6 + 4, 1e6), target: splat(1e6) };
  const pixels = await render(
    { things: [{ mesh }], lights: [lightAt(ZERO, vec3(0, -1, 0), { type: 'directional' })] },
    { camera, size: 32, samples: 1 },
  );
  for (const value of pixels) expect(value * Math.PI).toBeCloseTo(8 / Math.sqrt(66), 4);
});

it('keeps a thin contact shadow on a ground 100,000 times wider than it', async () => {
  const things = [{ mesh: levelSquare(1e5) }, { mesh: levelSquare(1, 0.002) }];
  const lights = [lightAt(ZERO, vec3(0, -1, 0), { type: 'directional' })];
  const shot = (x) => ({ camera: { eye: vec3(x, 0.001, 0), target: vec3(x, 0, 0) }, size: 8, samples: 1, bounces: 1 });
  expect(Math.max(...(await render({ things, lights }, shot(0))))).toBe(0);
  expect(Math.min(...(await render({ things, lights }, shot(2))))).toBeCloseTo(1 / Math.PI, 4);
});

it('casts a clean shadow from one very bright texel at 16 samples', async () => {
  const panorama = panoramaOf(512, 256, (x, y) => (x === 256 && y === 64 ? 50_000 : 0.01));
  const things = [
    { mesh: levelSquare(9), material: { baseColor: splat(0.5) } },
    { mesh: levelSquare(3), material: { baseColor: ZERO }, placements: [translation(vec3(8, 5, 0))] },
  ];
  const pixels = await render({ things, panorama }, { camera: fromAbove, size: 32, samples: 16 });
  const [lit, shaded] = [pixels.filter((_, i) => i % 32 < 12), pixels.filter((_, i) => i % 32 >= 20)];
  const sunlight =
    50_000 * ((2 * Math.PI ** 2) / (512 * 256)) * Math.sin((Math.PI * 64.5) / 256) * Math.cos((Math.PI * 64.5) / 256);
  for (const value of lit) expect(Math.abs(value / ((0.5 * sunlight) / Math.PI + 0.005) - 1)).toBeLessThan(0.01);
  expect(Math.max(...shaded)).toBeLessThan(0.01 * mean(lit));
});

it('shades a ten-segment matte ball without steps, lit from the side', async () => {
  const size = 96;
  const lights = [lightAt(ZERO, vec3(-1, 0, -0.15), { type: 'directional', intensity: Math.PI })];
  const camera = { ...fromAbove, eye: vec3(0, 0, 4) };
  const pixels = await render(
    { things: [{ mesh: ball(10), placements: [compose(ZERO, vec3(20, 7, 25), ONE)] }], lights },
    { camera, size, samples: 4, bounces: 1 },
  );
  const middle = [...pixels.keys()].filter(
    (i) => Math.hypot((i % size) - size / 2, Math.floor(i / size) - size / 2) < 0.35 * size,
  );
  expect(Math.min(...middle.map((i) => pixels[i]))).toBe(0);
  expect(Math.max(...middle.map((i) => pixels[i]))).toBeGreaterThan(0.7);
  // The cosine itself changes by about 0.025 a pixel; a facet's shadow would cut it off at up to 0.3.
  expect(Math.max(...middle.map((i) => Math.abs(pixels[i + 1] - pixels[i])))).toBeLessThan(0.06);
});

it('renders around flat triangles, zero normals and NaN vertices, and warns of each', async () => {
  const sound = [-4, 0, -4, -4, 0, 4, 4, 0, 4, 4, 0, -4];
  const broken = meshOf([...sound, 0, 1, 0, NaN, 1, 0, 0, Infinity, 0], [0, 1, 2, 0, 2, 3, 4, 4, 0, 0, 4, 5, 0, 4, 6]);
  const things = [
    {
      mesh: { ...broken, normals: new Float32Array(21).fill(NaN, 0, 3) },
      material: { baseColor: splat(0.5), emissive: ONE },
    },
  ];
  const scene = { things, panorama: panoramaOf(1, 1, () => 1) };
  for (const value of await render(scene, { camera: fromAbove, size: 16, samples: 4 }))
    expect(value).toBeCloseTo(1.5, 4);
  expect(packSmallScene(scene).warnings).toEqual([
    expect.stringContaining('1 triangle with no area'),
    expect.stringContaining('2 triangles with a corner that is not a finite number'),
    expect.stringContaining('normals are zero'),
  ]);
});

it('lets no NaN from the environment into the picture', async () => {
  const pixels = await render(
    { things: [{ mesh: ball(8) }], panorama: panoramaOf(4, 2, (x) => [NaN, Infinity, -1, 1][x]) },
    { size: 16, samples: 4 },
  );
  expect(pixels.every((value) => value >= 0 && value < Infinity)).toBe(true);
  expect(mean(pixels)).toBeGreaterThan(0);
});
