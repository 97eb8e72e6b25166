// Glass, cloudy solids and fog from the page, and the inspector's account of them.
import { difference } from '../../support/studio.ts';
import { expect, openCube, QUICK, test } from './fixtures.ts';

test.use(QUICK);

test('a glass cube in sunlight has caustics that can be switched off, and fog and milk are explained', async ({
  studio,
  page,
}) => {
  await openCube(studio, 2);
  await studio.showTab('Render');
  await page.getByRole('radio', { name: 'Low' }).check();
  await studio.showTab('Lighting');
  await page.getByRole('radio', { name: 'Solid' }).check();
  await studio.button('Daylight').click();
  await studio.showTab('Objects');
  await studio.clickPicture();
  await studio.button('Glass', page.getByRole('group', { name: 'Material library' })).click();
  await studio.waitUntilDone();
  const withCaustics = await studio.picture();
  await studio.set('Render', { Caustics: false });
  await expect.poll(async () => difference(await studio.picture(), withCaustics)).toBeGreaterThan(0.2);

  await studio.showTab('Objects');
  await studio.button('Milk').click();
  await studio.set('Lighting', { Fog: true, Density: 0.2 });
  await studio.showTab('Rays');
  await studio.button('Inspect the middle pixel').click();
  const steps = page.getByRole('list', { name: 'Steps of the path' });
  for (const [title, explanation] of [
    ['Inside', 'random walk'],
    ['Fog', 'shafts'],
  ]) {
    let sample = 0;
    await expect(async () => {
      await studio.set('Rays', { Sample: ++sample });
      await page.locator(`[data-probe$=",${sample}"]`).waitFor();
      expect(await steps.getByRole('button', { name: title }).count()).toBeGreaterThan(0);
    }).toPass({ intervals: [0] });
    await steps.getByRole('button', { name: title }).first().click();
    await expect(steps).toContainText(explanation);
  }
});
