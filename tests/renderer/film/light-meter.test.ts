import { expect, test } from 'vitest';
import { translation } from '../../../src/math/matrix.ts';
import { ONE, splat, vec3, ZERO } from '../../../src/math/vector.ts';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import { meterDocument } from '../../../src/render/light-meter.ts';
import { firstLight } from '../../../src/render/live/import-worker/first-light.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { documentOf, levelSquare, type SmallScene, type Thing } from '../../support/small-scenes.ts';

const FLOOR: Thing = { mesh: levelSquare(20), material: { baseColor: splat(0.5) } };
const DOWN = { ...EMPTY_DOCUMENT.camera, eye: vec3(0, 2, 0), target: ZERO, up: vec3(0, 0, -1) };
const NO_SKY = { ...EMPTY_DOCUMENT.environment, source: { kind: 'none' } } as const;

/** The floor under the lamp has this radiance. */
function lampLit(radiance: number, height = 4, things = [FLOOR]): SmallScene {
  const light = {
    type: 'point',
    color: ONE,
    intensity: 2 * Math.PI * height ** 2 * radiance,
    innerAngle: 0,
    outerAngle: 45,
  } as const;
  return {
    things,
    lights: [{ name: '', light, placement: translation(vec3(0, height, 0)) }],
    document: { camera: DOWN, environment: NO_SKY },
  };
}
const exposureOf = (scene: SmallScene): number => meterDocument(new ScenePacker(), ...documentOf(scene), 1).exposure;

test.each([1e-6, 0.01, 540, 1e7])('a grey floor of radiance %d is exposed to a middle tone', (radiance) => {
  expect(radiance * 2 ** exposureOf(lampLit(radiance))).toBeCloseTo(0.25, 1);
});

test('a picture that is about right is left alone', () =>
  expect([0.15, 0.55].map((radiance) => exposureOf(lampLit(radiance)))).toEqual([0, 0]));

test('neither a lamp in view nor an empty backdrop sways it', () => {
  const bulb = { mesh: levelSquare(0.12, 0.01), material: { emissive: ONE, emissiveStrength: 1e5 } };
  expect(Math.abs(exposureOf(lampLit(50, 4, [FLOOR, bulb])) - exposureOf(lampLit(50)))).toBeLessThan(0.3);
  expect(
    Math.abs(exposureOf(lampLit(50, 4, [{ ...FLOOR, mesh: levelSquare(0.2) }])) - exposureOf(lampLit(50))),
  ).toBeLessThan(0.3);
});

test('a bright screen is the subject if it fills the view', () => {
  const screen = { mesh: levelSquare(1), material: { baseColor: ZERO, emissive: ONE, emissiveStrength: 1000 } };
  expect(1000 * 2 ** exposureOf({ things: [screen], document: { camera: DOWN } })).toBeCloseTo(0.45, 1);
});

test('the packer that metered a scene then sends all of it, and builds nothing again', () => {
  const [packer, scene] = [new ScenePacker(), documentOf(lampLit(1))];
  meterDocument(packer, ...scene, 1);
  const [after, afresh] = [packer, new ScenePacker()].map((each) => each.pack(...scene));
  expect([Object.keys(after.buffers).sort(), after.meshBuilds]).toEqual([
    Object.keys(afresh.buffers).sort(),
    afresh.meshBuilds,
  ]);
});

test("on opening, the exposure is stored in the scene, and a model that its own light misses gets the studio's", async () => {
  const opened = (scene: SmallScene): ReturnType<typeof firstLight> => {
    const [document, assets] = documentOf(scene);
    const sky = { width: 1, height: 1, data: Float32Array.of(0.5, 0.5, 0.5) };
    return firstLight(
      { document, decisions: [], shows: 'all', needsMeter: true, mayBeIndoors: false },
      new ScenePacker(),
      ({ environment }) =>
        Promise.resolve({ ...assets, panorama: environment.source.kind === 'none' ? undefined : sky }),
      1,
    );
  };
  expect(await opened(lampLit(256))).toMatchObject({
    document: { display: { exposure: expect.closeTo(-10, 0) } },
    decisions: [expect.stringMatching(/^set the exposure to −/)],
  });
  expect(await opened(lampLit(0.3, -4))).toMatchObject({
    document: { environment: { source: { name: 'product' } } },
    decisions: ['added studio light'],
  });
  expect((await opened(lampLit(0.1))).decisions).toEqual([]);
});
