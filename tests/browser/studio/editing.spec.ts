// Selecting, moving and changing things, by pointer and by keyboard.
import { colorAt } from '../../support/studio.ts';
import { expect, hueOf, numberIn, openCube, QUICK, test } from './fixtures.ts';

test.use(QUICK);

test('a drag of a slider or of a handle is one step of undo', async ({ studio, page }) => {
  await openCube(studio);
  await studio.clickPicture();
  await expect(studio.objects).toHaveAttribute('aria-pressed', 'true');
  const position = () => Promise.all(['X', 'Y', 'Z'].map((axis) => numberIn(studio, `Position ${axis}`)));

  const disc = (await page.locator('.handle.along-ground').boundingBox())!;
  await studio.drag([disc.x + disc.width / 2, disc.y + disc.height / 2], 120, 0);
  const [x, y] = await position();
  expect([x > 0.3, y]).toEqual([true, 0]);
  await expect.poll(async () => hueOf(colorAt(await studio.picture(), 0.9, 0.5))).toBe('red');

  const slider = page.getByRole('slider', { name: 'Metal' });
  await slider.scrollIntoViewIfNeeded();
  const track = (await slider.boundingBox())!;
  await studio.drag([track.x + 8, track.y + track.height / 2], track.width, 0);
  expect(await numberIn(studio, 'Metal')).toBe(1);

  await page.keyboard.press('Control+z');
  await expect(studio.field('Metal')).toHaveValue('0');
  expect((await position())[0]).toBe(x);
  await page.keyboard.press('Control+z');
  await expect.poll(position).toEqual([0, 0, 0]);
});

test('objects are added, duplicated, hidden and deleted, all by keyboard', async ({ studio, page }) => {
  await openCube(studio);
  await studio.button('Add').press('Enter');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(studio.objects).toHaveText(['cube', 'Sphere']);
  await page.keyboard.press('d');
  await expect(studio.objects).toHaveText(['cube', 'Sphere', 'Sphere 2']);
  await page.keyboard.press('h');
  await expect(studio.button('Show Sphere 2')).toBeVisible();
  await page.keyboard.press('Delete');
  await expect(studio.objects).toHaveText(['cube', 'Sphere']);
  await studio.button('Undo', studio.notices).press('Enter');
  await expect(studio.objects).toHaveCount(3);
});

test('number fields take typing, arrows, Escape and dragging, and refuse nonsense', async ({ studio, page }) => {
  await studio.button('Pause').click();
  await studio.showTab('Camera');
  const fov = studio.field('Field of view');
  for (const [typed, shown] of [
    ['42,5', '42.5'],
    ['wide', '42.5'],
    ['', '42.5'],
    ['900', '175'],
    ['90/2', '45'],
  ]) {
    await studio.type('Field of view', typed);
    await expect(fov).toHaveValue(shown);
  }
  await fov.press('Shift+ArrowUp');
  await expect(fov).toHaveValue('55');
  await fov.fill('12');
  await fov.press('Escape');
  await fov.blur();
  await expect(fov).toHaveValue('55');

  await studio.type('Up X', 0);
  const letter = page.locator('label', { has: studio.field('Up X') }).getByText('X');
  await letter.scrollIntoViewIfNeeded();
  const { x, y } = (await letter.boundingBox())!;
  await studio.drag([Math.round(x) + 2, y + 4], 25, 0);
  await expect(studio.field('Up X')).toHaveValue('0.5');
});

test('the camera orbits, pans and zooms by mouse, keys and fingers, and focuses on a click', async ({
  studio,
  page,
  context,
}) => {
  await openCube(studio);
  await studio.set('Camera', { 'Eye X': 0, 'Eye Y': 0.5, 'Eye Z': 4, 'Target X': 0, 'Target Y': 0.5, 'Target Z': 0 });
  const [x, y] = await studio.placeAt(0.5, 0.5);
  const touches = await context.newCDPSession(page);
  async function touch(from: number[], to: number[]): Promise<void> {
    const points = (offsets: number[]) => offsets.map((offset, id) => ({ id, x: x + offset, y }));
    await touches.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: points(from) });
    await touches.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: points(to) });
    await touches.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  }
  const moves: [field: string, move: () => Promise<void>][] = [
    ['Eye X', () => studio.drag([x, y], 40, 0)],
    ['Target X', () => studio.drag([x, y], 40, 0, 'right')],
    ['Eye Z', () => page.mouse.move(x, y).then(() => page.mouse.wheel(0, -200))],
    ['Eye X', () => studio.view.press('ArrowRight')],
    ['Target X', () => studio.view.press('Shift+ArrowRight')],
    ['Eye Z', () => studio.view.press('+')],
    ['Eye X', () => touch([0], [40])],
    ['Target X', () => touch([-30, 30], [10, 70])],
    ['Eye Z', () => touch([-30, 30], [-60, 60])],
  ];
  for (const [field, move] of moves) {
    const before = await studio.field(field).inputValue();
    await move();
    await expect.poll(() => numberIn(studio, field)).toBeLessThan(Number(before));
    await studio.button('Undo').click();
    await expect(studio.field(field)).toHaveValue(before);
  }

  await studio.button('Click to focus').click();
  await studio.clickPicture();
  await expect(studio.field('Focus distance')).toHaveValue('3.5');
  expect(await numberIn(studio, 'Aperture')).toBeGreaterThan(0);
});
