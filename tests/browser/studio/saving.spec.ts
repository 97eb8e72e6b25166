// "Saved" means that the library holds it, whatever other tabs, undo and closing do.
import type { Locator } from '@playwright/test';
import type { Studio } from '../../support/studio.ts';
import { anotherTab, CUBE_OBJ, expect, QUICK, RED_MTL, test, TOWER_STL } from './fixtures.ts';

test.use(QUICK);
test.beforeEach(({ studio }) => studio.button('Pause').click());

const stateOf = ({ page }: Studio): Locator => page.locator('.scene-title .hint');
const cardsOf = ({ page }: Studio): Locator => page.getByRole('list', { name: 'Your scenes' }).getByRole('listitem');
const expose = (studio: Studio, stops: number): Promise<void> => studio.set('Render', { Exposure: stops });

async function saveAgain(studio: Studio): Promise<void> {
  await studio.button('Save').click();
  await expect(stateOf(studio)).toHaveText('Saved');
}

async function expectScenes(studio: Studio, names: readonly string[]): Promise<void> {
  await studio.showScenes();
  const listed = cardsOf(studio).getByRole('textbox');
  await expect
    .poll(async () => (await listed.evaluateAll((all) => all.map((one) => (one as HTMLInputElement).value))).sort())
    .toEqual(names);
  await studio.button('Close', studio.dialog).click();
}

async function sharedScene(studio: Studio): Promise<Studio> {
  await studio.save('X');
  const other = await anotherTab(studio);
  await other.openSaved('X');
  return other;
}

test('undoing back to an older opening of a scene does not let it overwrite a newer save', async ({ studio }) => {
  const other = await sharedScene(studio);
  await expose(studio, 1);
  await expose(other, 2);
  await saveAgain(other);
  await studio.openSaved('X');
  await studio.page.keyboard.press('Control+z');
  await saveAgain(studio);
  await expectScenes(studio, ['X', 'X copy']);
  await expect(stateOf(other)).toHaveText('Saved');
  await studio.openSaved('X');
  await expect(studio.field('Exposure')).toHaveValue('2');
});

test('a scene that another tab overtakes or deletes is not saved, after a restart or an undo too', async ({
  studio,
}) => {
  const other = await sharedScene(studio);
  await expose(other, 2);
  await saveAgain(other);
  await studio.reload();
  await expect(stateOf(studio)).toHaveText('Not saved');
  await studio.button('Open it', studio.notices).click();
  await expect(stateOf(studio)).toHaveText('Saved');

  await other.showScenes();
  await other.button('New').click();
  await other.showScenes();
  await other.button('Delete X').click();
  await expect(stateOf(studio)).toHaveText('Not saved');
  await other.button('Close', other.dialog).click();
  await other.page.keyboard.press('Control+z');
  await expect(other.field('Scene name')).toHaveValue('X');
  await expect(stateOf(other)).toHaveText('Not saved');
});

test('a save or an edit in the moment before the tab goes is kept, or the browser asks', async ({ studio, page }) => {
  await studio.save('X');
  await studio.showTab('Render');
  // From here the database takes no write from this page, as if it had no time for one.
  await page.evaluate(
    () =>
      (IDBObjectStore.prototype.put = () => {
        throw new DOMException('Too late', 'AbortError');
      }),
  );
  await expose(studio, 3);
  await Promise.all([page.waitForEvent('close'), page.close({ runBeforeUnload: true })]);
  const next = await anotherTab(studio);
  await next.showTab('Render');
  await expect(next.field('Exposure')).toHaveValue('3');

  const asks = await next.page.evaluate(() => {
    dispatchEvent(new KeyboardEvent('keydown', { key: 's', ctrlKey: true }));
    return !dispatchEvent(new Event('beforeunload', { cancelable: true }));
  });
  expect(asks).toBe(true);
  await expect(stateOf(next)).toHaveText('Saved');
  expect(await next.page.evaluate(() => dispatchEvent(new Event('beforeunload', { cancelable: true })))).toBe(true);
});

test('saving again while the first save is under way asks for no second name', async ({ studio, page }) => {
  await studio.button('Save').click();
  await studio.field('Name', studio.dialog).fill('Once');
  await page.evaluate(async () => {
    document.querySelector<HTMLFormElement>('dialog form')!.requestSubmit();
    await Promise.resolve();
    dispatchEvent(new KeyboardEvent('keydown', { key: 's', ctrlKey: true }));
  });
  await expect(stateOf(studio)).toHaveText('Saved');
  await expect(studio.dialog).toBeHidden();
  await expectScenes(studio, ['Once']);
});

test('recovered work stays listed when another model is opened over it, and a file that was only looked at does not', async ({
  studio,
  page,
}) => {
  await studio.openFiles(CUBE_OBJ, RED_MTL);
  await expose(studio, 1);
  await expect
    .poll(() => page.evaluate(() => dispatchEvent(new Event('beforeunload', { cancelable: true }))))
    .toBe(true);
  await Promise.all([page.waitForEvent('close'), page.close({ runBeforeUnload: true })]);
  const second = await anotherTab(studio);
  await expect(second.objects).toHaveText(['cube']);
  await second.openFiles({ ...TOWER_STL, name: 'glance.stl' });
  await second.openFiles(TOWER_STL);
  await second.save('Tower');
  await second.page.close();
  await expectScenes(await anotherTab(studio), ['Tower', 'cube']);
});

test('a double-click on a bin deletes one scene, which can be brought back later', async ({ studio, page }) => {
  for (const name of ['One', 'Two']) await studio.save(name);
  await studio.showScenes();
  await studio.button('Delete Two').click();
  await expect(cardsOf(studio)).toHaveCount(1);
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await studio.button('Close', studio.dialog).click();
  await studio.showScenes();
  await studio.dialog.getByText('Bin (1)').click();
  await studio.button('Bring back').click();
  await expect(cardsOf(studio)).toHaveCount(2);
  await expect(stateOf(studio)).toHaveText('Saved');
});

test('a name outlasts undo, and a rename in another tab is no conflict', async ({ studio, page }) => {
  await expose(studio, 1);
  await studio.save('Client version');
  for (const _ of [1, 2]) await page.keyboard.press('Control+z');
  await saveAgain(studio);
  await expectScenes(studio, ['Client version']);

  await expose(studio, 2);
  const other = await anotherTab(studio);
  await other.showScenes();
  await other.type('Rename Client version', 'Final');
  await expect(studio.field('Scene name')).toHaveValue('Final');
  await saveAgain(studio);
  await expectScenes(studio, ['Final']);
});
