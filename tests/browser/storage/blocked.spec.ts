// The whole app, in a browser whose user has forbidden sites to store data.
import { readSceneFile } from '../../../src/storage/scene-file.ts';
import { test } from '../../support/profile.ts';
import { Studio } from '../../support/studio.ts';
import { expect } from '../../support/test.ts';

const BLOCK = 2;
const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';

test.use({ preferences: { profile: { default_content_setting_values: { cookies: BLOCK } } } });

test('with storage blocked the app says so, and still opens, renders and downloads a scene', async ({ page }) => {
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  const studio = new Studio(page);
  await studio.goto('?backend=webasm');
  await expect(studio.notices).toContainText('The browser is blocking storage');

  await studio.openFiles({ name: 'triangle.obj', bytes: TRIANGLE });
  await studio.waitForSamples();
  await studio.button('Pause').click();
  await studio.dismissNotices();
  await studio.startSave('Nowhere to go');
  await expect(studio.notices).toContainText(/could not be saved.*blocking storage/);

  await studio.dismissNotices();
  const { assets } = await readSceneFile((await studio.downloadSceneFile()).bytes);
  expect([...assets.values()].map((bytes) => new TextDecoder().decode(bytes))).toEqual([TRIANGLE]);
  expect(errors).toEqual([]);
});
