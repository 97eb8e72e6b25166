import { expect, test } from 'vitest';
import { parseFlags } from '../../../src/cli/flags/parse.ts';
import { RENDER_FLAGS, renderOptionsOf, type RenderValues } from '../../../src/cli/flags/render-flags.ts';
import { ONE, vec3, ZERO } from '../../../src/math/vector.ts';
import { adjustCamera, pictureSize } from '../../../src/node/opening/adjust-scene.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';

const RED = { kind: 'color', color: vec3(1, 0, 0) } as const;

test.each<[string[], RenderValues]>([
  [['--background', '#FFF'], { background: { kind: 'color', color: ONE } }],
  [['--background', 'Red'], { background: RED }],
  [['--background', 'rgb(255, 0, 0)'], { background: RED }],
  [['--background', 'Transparent'], { background: { kind: 'transparent' } }],
  [['--tone-map', 'AgX', '--up-axis', 'Z', '--backend', 'WebGL 2'], { toneMap: 'agx', upAxis: 'z', backend: 'webgl2' }],
  [['--tone-map', 'PBR Neutral'], { toneMap: 'neutral' }],
  [['--eye', '1, 2, 3', '--target', '(0 −1 .5)'], { eye: vec3(1, 2, 3), target: vec3(0, -1, 0.5) }],
  [['--eye', '1,', '-2,', '3', '--up', '0', '0', '1'], { eye: vec3(1, -2, 3), up: vec3(0, 0, 1) }],
  [['--eye=1,', '2,3'], { eye: vec3(1, 2, 3) }],
  [['--fov', '45°', '--time-limit', '2 min', '--noise-target', '2%'], { fov: 45, timeLimit: 120, noiseTarget: 0.02 }],
  [
    ['--samples', '1,024', '--width', '640px', '--exposure', '+0,5', '--env-strength', '1e-2'],
    { samples: 1024, width: 640, exposure: 0.5, envStrength: 0.01 },
  ],
])('takes %j', (args, values) => expect(parseFlags([...args, '3'], RENDER_FLAGS)).toEqual({ values, files: ['3'] }));

test.each([
  [['--background'], 'with the quotes'],
  [['--background', '#ffff'], 'not "#ffff"'],
  [['--eye', '1,', '2', 'chair.glb'], 'three numbers such as 0,1.5,-4, not "1, 2"'],
  [['--aperture', '1,000'], '--aperture takes a number'],
  [['--fov', '50mm'], '--fov takes a number'],
  [['--up-axis', '-z'], 'one of y, z'],
  [['--tonemap', 'agx'], 'Did you mean --tone-map?'],
])('refuses %j and says why', (args, cause) => expect(() => parseFlags(args, RENDER_FLAGS)).toThrow(cause));

test('a pair of switches is one option', () => {
  expect(renderOptionsOf({ noDenoise: true, caustics: true, noCaustics: true, seed: 3 })).toEqual({
    denoise: false,
    caustics: false,
    seed: 3,
  });
  expect(renderOptionsOf({ denoise: true })).toEqual({ denoise: true });
  expect(() => renderOptionsOf({ denoise: true, noDenoise: true })).toThrow('not both');
});

test("the picture takes the camera's shape, unless both sides are given", () => {
  expect(
    [{}, { height: 100 }, { width: 100 }, { width: 9, height: 9 }].map((values) =>
      Object.values(pictureSize(values, { ...EMPTY_DOCUMENT, camera: { ...EMPTY_DOCUMENT.camera, aspect: 2 } })),
    ),
  ).toEqual([
    [800, 400],
    [200, 100],
    [100, 50],
    [9, 9],
  ]);
  expect(pictureSize({}, { ...EMPTY_DOCUMENT, camera: { ...EMPTY_DOCUMENT.camera, aspect: 0.5 } })).toEqual({
    width: 400,
    height: 800,
  });
  expect(pictureSize({})).toEqual({ width: 800, height: 600 });
});

test('a camera that is put elsewhere loses its near plane, and one that is given an angle has just that angle', () => {
  const composed = { ...EMPTY_DOCUMENT.camera, near: 2, aspect: 3 };
  expect(adjustCamera(composed, {})).toEqual(composed);
  expect(adjustCamera(composed, { eye: ZERO, fov: 20 })).toEqual({ ...EMPTY_DOCUMENT.camera, eye: ZERO, fov: 20 });
});
