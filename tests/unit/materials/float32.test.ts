// The materials as compiled, in float32, at the edges of every range.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { lowered } from '../../../src/lowering/lowered.ts';
import { frameAround, toWorld } from '../../../src/math/frame.ts';
import { write, type RecordOf } from '../../../src/math/records.ts';
import { negate, vec3, type Vec3 } from '../../../src/math/vector.ts';
import { MaterialPacker } from '../../../src/packing/materials.ts';
import type { Device, Program } from '../../../src/render/device.ts';
import { openBestDevice } from '../../../src/render/devices/open.ts';
import type { Material } from '../../../src/scene/material.ts';
import { seededRandom } from '../../support/chi-square.ts';
import { directionAt, materialOf, swatchOf, UP } from '../../support/materials.ts';
import { scatterKernel, TRIAL, type ScatterInputs } from '../../support/scatter-kernel.ts';

type Trial = Omit<RecordOf<typeof TRIAL>, 'material'> & { readonly material: Partial<Material> };

let device: Device;
let program: Program<ScatterInputs>;
beforeAll(async () => {
  device = await openBestDevice({ only: 'webasm', threads: 1 });
  program = device.compile(lowered(scatterKernel));
});
afterAll(() => device.dispose());

/** Each trial's four results, from the device and in double precision. */
async function run(trials: readonly Trial[]): Promise<{ trial: Trial; single: number[]; double: number[] }[]> {
  const { table, slots } = new MaterialPacker().pack(trials.map(({ material }) => materialOf(material)));
  const scene = { ...swatchOf({}).scene, tables: table, geometry: new Float32Array(4 * TRIAL.slots * trials.length) };
  trials.forEach((trial, index) =>
    write(TRIAL, scene.geometry, index * TRIAL.slots, { ...trial, material: slots[index] }),
  );
  const target = device.createImage(trials.length, 1);
  await program.run(target, {
    scene: Object.fromEntries(Object.entries(scene).map(([name, data]) => [name, device.createBuffer(data)])),
  } as never);
  const { data } = await device.read(target);
  return trials.map((trial, x) => ({
    trial,
    single: [...data.subarray(4 * x, 4 * x + 4)],
    double: Object.values(scatterKernel(x, 0, { scene })),
  }));
}

const random = seededRandom(6);
const oneOf = <T>(...choices: T[]): T => choices[Math.floor(random() * choices.length)];
const edgy = (): number => oneOf(0, 1, 1e-7, 0.032, random());
const edgyColor = (): Vec3 => vec3(edgy(), edgy(), edgy());
const around = (normal: Vec3, cosine: number): Vec3 =>
  toWorld(frameAround(normal), directionAt(cosine, oneOf(0, 7 * random())));

function edgyTrial(): Trial {
  const geometricNormal = oneOf(UP, negate(UP), around(UP, 2 * random() - 1));
  const wo = around(geometricNormal, edgy());
  const material = {
    baseColor: edgyColor(),
    metallic: edgy(),
    roughness: edgy(),
    specular: edgy(),
    specularColor: edgyColor(),
    anisotropy: edgy(),
    ior: oneOf(0, 0.01, 0.98, 1, 1.0001, 1.011, 1.5, 1000),
    transmission: edgy(),
    solid: random() < 0.5,
    dispersion: oneOf(0, 1000),
    clearcoat: edgy(),
    clearcoatRoughness: edgy(),
    sheenColor: edgyColor(),
    sheenRoughness: edgy(),
    iridescence: edgy(),
    iridescenceIor: oneOf(1, 1.3, 100),
    iridescenceThicknessMax: oneOf(0, 1, 400, 1e9),
  };
  const uniform = (): number => oneOf(0, 0.5, 1 - 2 ** -24, random());
  return {
    material,
    geometricNormal,
    wo,
    front: oneOf(0, 1),
    normal: around(geometricNormal, oneOf(1, 1, 0.001, random())),
    wi: oneOf(wo, negate(wo), around(geometricNormal, edgy()), around(geometricNormal, -edgy())),
    u: vec3(uniform(), uniform(), uniform()),
  };
}

test('no material, view or random number gives a NaN, a negative number or a huge weight', async () => {
  const results = await run(Array.from({ length: 20_000 }, edgyTrial));
  expect(results.filter(({ single }) => !single.every((value) => value >= 0 && value < 1e18)).slice(0, 1)).toEqual([]);
  expect(results.filter(({ single: [weight, pdf] }) => pdf > 1e-6 && weight > 300).slice(0, 1)).toEqual([]);
});

test('the sharpest highlights are as bright as in double precision', async () => {
  const trials = Array.from({ length: 1000 }, (): Trial => {
    const normal = around(UP, 2 * random() - 1);
    const frame = frameAround(normal);
    const [cosine, roughness] = [0.2 + 0.8 * random(), oneOf(0.032, 0.05, 0.1)];
    const [wo, wi] = [0, Math.PI + random() * roughness ** 2].map((azimuth) =>
      toWorld(frame, directionAt(cosine, azimuth)),
    );
    return {
      material: { metallic: 1, roughness },
      front: 1,
      geometricNormal: normal,
      normal,
      wo,
      wi,
      u: vec3(random(), random(), random()),
    };
  });
  // Not the sample's density: far out in the tail, the two precisions sample slightly different directions.
  const errors = (await run(trials)).flatMap(({ single, double }) =>
    [0, 2, 3].map((i) => Math.abs(single[i] - double[i]) / Math.max(double[i], 1)),
  );
  expect(Math.max(...errors)).toBeLessThan(0.005);
});
