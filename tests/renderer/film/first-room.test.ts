// A room's first picture: its sky, its lamps and its exposure.
import { afterAll, expect, test } from 'vitest';
import { quantile } from '../../../src/math/statistics.ts';
import { ONE, splat, vec3 } from '../../../src/math/vector.ts';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import { openDevice } from '../../../src/render/devices/open.ts';
import { Engine } from '../../../src/render/engine.ts';
import { firstLight } from '../../../src/render/live/import-worker/first-light.ts';
import { meterRoom } from '../../../src/render/room-meter.ts';
import { renderStill } from '../../../src/render/still.ts';
import { EMPTY_DOCUMENT, NO_TRANSFORM } from '../../../src/scene/document.ts';
import { addObject, changeSettings } from '../../../src/scene/editing/edits.ts';
import { NEW_SCENE_LIGHT } from '../../../src/scene/lighting/lighting-presets.ts';
import { yielded } from '../../../src/scene/opening/yielding.ts';
import { block, slabs, STUDY, STUDY_VIEW } from '../../support/interiors.ts';
import { documentOf, packSmallScene, panoramaOf } from '../../support/small-scenes.ts';
import { settingsOf } from '../../support/stills.ts';

const device = await openDevice('webasm');
afterAll(() => device.dispose());

const DAYLIT = STUDY.slice(0, -1);
const PANE = block([3.05, 1, -0.6], [3.06, 2, 0.6], { baseColor: ONE, transmission: 1, roughness: 0, metallic: 0 });
const LAMP = {
  kind: 'light',
  id: 'lamp',
  name: 'Room lamp',
  visible: true,
  transform: { ...NO_TRANSFORM, position: vec3(0, 2, 0) },
  light: { type: 'point', color: ONE, intensity: 3, innerAngle: 25, outerAngle: 40 },
};

function opened(things, camera = STUDY_VIEW.camera) {
  const [plain, assets] = documentOf({ things, panorama: panoramaOf(8, 4, () => 1) });
  const document = {
    ...plain,
    camera,
    objects: [...plain.objects, { ...LAMP, yieldsTo: 'lamps' }],
    environment: { ...plain.environment, source: NEW_SCENE_LIGHT },
    background: { kind: 'color', color: splat(0.5) },
  };
  const staged = { document, decisions: ['added a lamp'], shows: 'given', needsMeter: false, mayBeIndoors: true };
  return firstLight(staged, new ScenePacker(), () => Promise.resolve(assets), 1.5);
}

const lampsOf = ({ objects }) => objects.filter(({ kind }) => kind === 'light');

test.each([0.01, 30])('a room under a sky of radiance %d is exposed to a middle tone', async (radiance) => {
  const panorama = panoramaOf(128, 64, (x, y) => radiance * (x === 64 && y === 19 ? 4000 : 1));
  const scene = packSmallScene({ things: DAYLIT, panorama });
  const engine = new Engine(device);
  engine.setScene(scene);
  const exposure = await meterRoom(engine, scene, STUDY_VIEW, 1.5);
  engine.dispose();
  const settings = settingsOf({ ...EMPTY_DOCUMENT, ...STUDY_VIEW }, 24, 16, { samples: 256, seed: 5 });
  const { state } = await renderStill(device, scene, settings, { outputs: [] });
  const median =
    2 ** exposure *
    quantile(
      Array.from(state.mean).filter((_, index) => index % 4 === 1),
      0.5,
    );
  expect(median).toBeGreaterThan(0.2);
  expect(median).toBeLessThan(0.4);
});

test('a glazed window gets daylight from its side, which shows through it, and no lamp', async () => {
  const { document, decisions, isIndoors } = await opened([...DAYLIT, PANE]);
  expect([isIndoors, decisions, lampsOf(document)]).toEqual([
    true,
    ['let daylight in', 'set the exposure to Auto'],
    [],
  ]);
  expect(document).toMatchObject({ background: { kind: 'environment' }, display: { autoExposure: true } });
  expect(Math.cos((document.environment.source.azimuth * Math.PI) / 180)).toBeGreaterThan(0.5);
});

test('a room with no windows keeps its lamp under any sky, until a lamp is added', async () => {
  const { document } = await opened(slabs());
  const underSky = yielded(
    document,
    changeSettings('environment', { source: { kind: 'color', color: ONE } })(document),
  );
  expect(lampsOf(underSky)).toHaveLength(1);
  const lit = yielded(underSky, addObject({ ...LAMP, name: 'Mine' })(underSky));
  expect(lampsOf(lit).map(({ name }) => name)).toEqual(['Mine']);
});

test('a camera outside is in no room', async () => {
  const { document, isIndoors } = await opened(DAYLIT, { ...STUDY_VIEW.camera, eye: vec3(9, 5, 9) });
  expect([isIndoors, document.display.autoExposure]).toEqual([false, undefined]);
});

test('a lamp that stands in for the sky goes when one is chosen, unless the user has made it their own', () => {
  const before = { ...EMPTY_DOCUMENT, objects: [{ ...LAMP, yieldsTo: 'lamps or sky' }] };
  const withSky = (document) =>
    yielded(document, changeSettings('environment', { source: { kind: 'color', color: ONE } })(document));
  expect(withSky(before).objects).toEqual([]);
  const renamed = yielded(before, { ...before, objects: [{ ...before.objects[0], name: 'Mine' }] });
  expect(withSky(renamed).objects).toEqual([{ ...LAMP, name: 'Mine' }]);
});
