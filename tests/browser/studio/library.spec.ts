// The scene library, as the page shows it.
import { CUBE_OBJ, expect, QUICK, RED_MTL, test } from './fixtures.ts';

test.use(QUICK);

test('saved scenes have thumbnails, and can be renamed, duplicated, deleted and brought back', async ({
  studio,
  page,
}) => {
  await studio.waitForSamples();
  await studio.save('First');
  await studio.showScenes();
  const cards = page.getByRole('list', { name: 'Your scenes' }).getByRole('listitem');
  await expect
    .poll(() =>
      studio.dialog
        .locator('img')
        .evaluateAll((images) => images.filter((image) => (image as HTMLImageElement).naturalWidth === 0).length),
    )
    .toBe(0);
  await expect(cards.locator('img')).toHaveCount(1);
  await expect(studio.dialog).toContainText(/B of .* used/);

  await studio.type('Rename First', 'Second');
  await expect(page).toHaveTitle('Second · Raystep');
  await studio.button('Duplicate Second').click();
  await expect(cards).toHaveCount(2);
  await studio.button('Delete Second copy').click();
  await expect(cards).toHaveCount(1);
  await studio.button('Undo', studio.notices).click();
  await expect(studio.button('Open Second copy')).toBeVisible();

  await page.keyboard.press('Escape');
  await studio.set('Render', { Exposure: 1 });
  await expect(page.getByRole('banner')).toContainText('Not saved');
  await page.keyboard.press('Control+s');
  await expect(page.getByRole('banner')).not.toContainText('Not saved');
  await studio.showScenes();
  await expect(cards).toHaveCount(2);
});

test('a hostile name is only ever text', async ({ studio, page }) => {
  const name = '<img src=x onerror=alert(1)>';
  const requests: string[] = [];
  page.on('request', (request) => request.url().endsWith('/x') && requests.push(request.url()));

  await studio.openFiles({ ...CUBE_OBJ, name: `${name}.obj` }, RED_MTL);
  await studio.button('Pause').click();
  await expect(studio.objects).toHaveText([name]);
  await studio.save(name);
  await expect(page).toHaveTitle(`${name} · Raystep`);
  expect((await studio.downloadSceneFile()).name).toBe('img src=x onerror=alert(1).raystep');
  await studio.showScenes();
  await expect(studio.field(`Rename ${name}`)).toHaveValue(name);
  await expect(page.locator('img[src="x"], [onerror]')).toHaveCount(0);
  expect(requests).toEqual([]);
});
