// Fields take what people type or say why not, and a control changes only what it is for.
import { expect, QUICK, test } from './fixtures.ts';

test.use(QUICK);

test('numbers come with units and commas, presets keep the light’s settings, and Backspace on a slider deletes nothing', async ({
  studio,
  page,
}) => {
  await studio.button('Pause').click();
  await studio.chooseFromMenu('Add', 'Point light');
  await studio.set('Objects', { 'Colour temperature': true, Kelvin: '3200K', 'Position X': '10 mm' });
  await expect(studio.field('Kelvin')).toHaveValue('3200');
  await expect(studio.notices).toContainText(/Position X cannot be “10 mm”.*own units/);
  await page.getByRole('slider', { name: 'Kelvin' }).press('Backspace');
  await expect(studio.objects.last()).toHaveText('Point light');

  await studio.set('Render', { Samples: '1,920' });
  await expect(studio.field('Samples')).toHaveValue('1920');

  await studio.set('Lighting', { Strength: 2, Rotation: 40 });
  for (const name of ['Night', 'Overcast']) await studio.button(name).click();
  await expect(studio.field('Strength')).toHaveValue('2');
  await expect(studio.field('Rotation')).toHaveValue('40');
});

test.describe('on a narrow stage', () => {
  test.use({ viewport: { width: 740, height: 900 } });

  test('each added shape lands in the picture', async ({ studio, page }) => {
    await studio.button('Pause').click();
    for (const shape of ['Sphere', 'Box', 'Cone']) {
      await studio.chooseFromMenu('Add', shape);
      await expect(studio.objects.and(page.locator('[aria-pressed=true]'))).toContainText(shape);
      await expect(page.locator('.handle.along-ground')).toBeInViewport({ ratio: 1 });
    }
  });
});
