// What the page decides as a model opens, and walking about in a room.
import { distance, vec3, type Vec3 } from '../../../src/math/vector.ts';
import { GltfBuilder } from '../../support/formats/gltf.ts';
import { block, FURNITURE, merged } from '../../support/interiors.ts';
import { colorAt, type Studio, type TestFile } from '../../support/studio.ts';
import { expect, numberIn, QUICK, test } from './fixtures.ts';

function glaringCard(): TestFile {
  const file = new GltfBuilder().show({
    pbrMetallicRoughness: { baseColorFactor: [0.5, 0.5, 0.5, 1], metallicFactor: 0 },
  });
  file.json.extensions = { KHR_lights_punctual: { lights: [{ type: 'point', intensity: 54_000 }] } };
  file.add('nodes', { translation: [0.5, 0.5, 4], extensions: { KHR_lights_punctual: { light: 0 } } });
  return { name: 'card.glb', bytes: file.glb() };
}

const WARDROBE = block([0.3, 0, -2], [1.8, 2.2, -1.2]);

function shutRoom(camera?: 'with a camera'): TestFile {
  const file = new GltfBuilder();
  const material = file.add('materials', {
    doubleSided: true,
    pbrMetallicRoughness: { baseColorFactor: [0.6, 0.6, 0.6, 1], metallicFactor: 0 },
  });
  const primitives = [block([-3, 0, -2], [3, 2.5, 2]), ...FURNITURE, ...(camera ? [WARDROBE] : [])].map((thing) => ({
    attributes: { POSITION: file.accessor(merged(thing).mesh.positions, 'VEC3') },
    material,
  }));
  file.add('nodes', { mesh: file.add('meshes', { primitives }) });
  if (camera)
    file.add('nodes', {
      translation: [1, 1.5, 1],
      camera: file.add('cameras', { type: 'perspective', perspective: { yfov: 1, znear: 0.01 } }),
    });
  return { name: 'room.glb', bytes: file.glb() };
}

async function expectMiddleTone(studio: Studio): Promise<void> {
  await studio.waitForSamples();
  await expect.poll(async () => Math.abs(colorAt(await studio.picture(), 0.5, 0.5)[1] - 135)).toBeLessThan(65);
}

const pointIn = async (studio: Studio, name: string): Promise<Vec3> =>
  vec3(await numberIn(studio, `${name} X`), await numberIn(studio, `${name} Y`), await numberIn(studio, `${name} Z`));

test('a scene opens already exposed, which can be taken back, and an exposure that the user sets stays', async ({
  studio,
  page,
}) => {
  await studio.button('Pause').click();
  await studio.showTab('Render');
  await studio.openFiles(glaringCard());
  expect(await numberIn(studio, 'Exposure')).toBeCloseTo(-11, 0);
  await expect(studio.notices).toContainText(/Raystep set the exposure to −1\d/);
  await studio.button('Take back').click();
  await expect(studio.field('Exposure')).toHaveValue('0');
  await page.keyboard.press('Control+z');
  await expectMiddleTone(studio);

  await studio.set('Render', { Exposure: -8 });
  await studio.orbit();
  await studio.reload();
  await studio.showTab('Render');
  await expect(studio.field('Exposure')).toHaveValue('-8');
});

test.describe('a room’s exposure', () => {
  test.use(QUICK);

  test('follows its lighting in the same step of undo, until the user sets it', async ({ studio, page }) => {
    await studio.set('Render', { Samples: 1 });
    await studio.button('Pause').click();
    await studio.openFiles(shutRoom());
    await studio.waitForSamples();
    await studio.button('Pause').click();
    await expect(studio.button('Auto')).toHaveAttribute('aria-pressed', 'true');
    const exposure = async (): Promise<number> => {
      await studio.showTab('Render');
      return numberIn(studio, 'Exposure');
    };
    const dim = async (): Promise<void> => {
      await studio.showTab('Objects');
      await studio.objects.filter({ hasText: 'Room lamp' }).first().click();
      await studio.type('Intensity', (await numberIn(studio, 'Intensity')) / 64);
    };
    await dim();
    await expect.poll(exposure).toBeGreaterThan(3);
    await studio.button('Undo', page.getByRole('banner')).click();
    expect(await exposure()).toBeLessThan(2);

    await studio.set('Render', { Exposure: -7 });
    await expect(studio.button('Auto')).toHaveAttribute('aria-pressed', 'false');
    await studio.button('Auto').click();
    await expect.poll(exposure).toBeGreaterThan(-3);
  });
});

test('a shut room opens lit from within, and is walked by keys, mouse and touch', async ({ studio, page }) => {
  await studio.button('Pause').click();
  await studio.openFiles(shutRoom());
  await expect(studio.notices).toContainText(/Raystep started inside, added .* and set the exposure to Auto/);
  await expect(studio.button('Walk')).toHaveAttribute('aria-pressed', 'true');
  await expect(studio.notices).toContainText('Walk with W A S D');
  await expectMiddleTone(studio);
  await studio.button('Pause').click();
  await studio.showTab('Camera');
  const eye = (): Promise<Vec3> => pointIn(studio, 'Eye');
  const start = await eye();

  // The view is of the furniture, at the -X end.
  await page.keyboard.down('w');
  await expect.poll(async () => (await eye()).x, { intervals: [20] }).toBeLessThan(start.x - 0.1);
  await page.keyboard.up('w');
  const [walked, target] = [await eye(), await pointIn(studio, 'Target')];
  expect(walked.y).toBe(start.y);

  await studio.orbit(40);
  await expect.poll(async () => distance(await pointIn(studio, 'Target'), target)).toBeGreaterThan(0.1);
  expect(await eye()).toEqual(walked);

  const session = await page.context().newCDPSession(page);
  const [x, y] = await studio.placeAt(0.5, 0.5);
  for (const [type, spread] of [
    ['touchStart', 60],
    ['touchMove', 40],
    ['touchMove', 30],
    ['touchEnd', 0],
  ] as const) {
    await session.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: spread
        ? [
            { x: x - spread, y },
            { x: x + spread, y },
          ]
        : [],
    });
  }
  await expect.poll(async () => (await eye()).x).toBeGreaterThan(walked.x + 0.2);
  expect(Math.abs((await eye()).z)).toBeLessThan(2);

  await studio.set('Camera', { 'Eye X': 2, 'Eye Z': 0, 'Target X': 0, 'Target Z': 0 });
  await studio.clickPicture(0.5, 0.7);
  await expect.poll(async () => (await eye()).x).toBeLessThan(1);

  // A walk that is ended in the middle of a glide stays ended.
  await studio.set('Camera', { 'Eye X': 2, 'Eye Z': 0, 'Target X': 0, 'Target Z': 0 });
  await studio.clickPicture(0.5, 0.7);
  await expect.poll(() => numberIn(studio, 'Eye X'), { intervals: [10] }).toBeLessThan(2);
  await page.keyboard.press('Escape');
  await expect(studio.button('Walk')).toHaveAttribute('aria-pressed', 'false');
  await page.keyboard.press('f');
  await expect.poll(async () => distance(await eye(), vec3(0, 1.25, 0))).toBeGreaterThan(4);
});

test.describe('a walk is part of the camera', () => {
  test.use(QUICK);
  const expectWalking = (studio: Studio, on: boolean): Promise<void> =>
    expect(studio.button('Walk')).toHaveAttribute('aria-pressed', String(on));

  test('it outlasts undo, redo and a reload, and Take back ends it', async ({ studio, page }) => {
    await studio.openFiles(shutRoom());
    await studio.button('Take back').click();
    await expectWalking(studio, false);
    for (const keys of ['Control+z', 'Control+z', 'Control+y']) await page.keyboard.press(keys);
    await expectWalking(studio, true);
    await studio.reload();
    await studio.showTab('Camera');
    const eye = await pointIn(studio, 'Eye');
    await studio.orbit(40, 60);
    expect(await pointIn(studio, 'Eye')).toEqual(eye);
  });

  test('a file’s camera in a room starts it, furniture stops it, and the building gets no handles', async ({
    studio,
    page,
  }) => {
    await studio.openFiles(shutRoom('with a camera'));
    await expect(studio.notices).toContainText('Walk with W A S D');
    await studio.button('Pause').click();
    await studio.showTab('Camera');
    for (let step = 0; step < 20; step++) await studio.view.press('+');
    const { z } = await pointIn(studio, 'Eye');
    expect([z < -0.5, z > -1.2]).toEqual([true, true]);

    await page.keyboard.press('Escape');
    await studio.clickPicture();
    await expect(page.locator('.part-outline').first()).toBeAttached();
    await studio.button('Rotate').click();
    await expect(page.locator('.handle')).toHaveCount(0);
  });
});
