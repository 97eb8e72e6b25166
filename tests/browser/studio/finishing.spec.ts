// Backplates, the shadow floor and colour, in the page.
import { readSceneFile } from '../../../src/storage/scene-file.ts';
import { bitmapOf, pngChunk, pngOf, rotatingCube } from '../../support/formats/images.ts';
import { colorAt, difference, type Studio } from '../../support/studio.ts';
import { CUBE_OBJ, expect, hueOf, numberIn, openCube, QUICK, test } from './fixtures.ts';

const [SKY, SAND] = [
  [40, 120, 250, 255],
  [200, 180, 150, 255],
];

/** Sky over sand, stored upside down. Its EXIF block says so. */
function beach(): Uint8Array {
  const png = pngOf(bitmapOf(60, 40, (_, y) => (y < 20 ? SAND : SKY)));
  const exif = [0x4d4d, 42, 0, 8, 1, 0x0112, 3, 0, 1, 3, 0, 0, 0].flatMap((word) => [word >> 8, word & 255]);
  const afterHeader = 33;
  return Buffer.concat([png.subarray(0, afterHeader), pngChunk('eXIf', exif), png.subarray(afterHeader)]);
}

async function shownAt(studio: Studio, across: number, down: number): Promise<number[]> {
  return colorAt(await studio.picture(), across, down);
}

test.describe('on the quickest back end', () => {
  test.use(QUICK);

  test('a photograph sets the frame, keeps its colours, is matched by its lines, and is saved', async ({
    studio,
    page,
  }) => {
    await openCube(studio);
    await studio.showTab('Lighting');
    await page.getByRole('radiogroup', { name: 'Floor' }).getByRole('radio', { name: 'None' }).check();
    const photo = page.getByRole('radio', { name: 'Photo' });
    await studio.pick(photo, []);
    await studio.pick(photo, [{ name: 'torn.png', bytes: beach().subarray(0, 50) }]);
    await expect(studio.notices.getByRole('alert')).toContainText('torn.png');
    await expect(photo).not.toBeChecked();
    await studio.pick(photo, [{ name: 'beach.png', bytes: beach() }]);
    await expect(photo).toBeChecked();

    // Two pairs that meet on the middle row, 0.6 heights to each side, are seen by a level lens of 79.6 degrees.
    await studio.dismissNotices();
    await studio.button('Match perspective').click();
    const ends = [-1, 1].flatMap((side) =>
      [0.3, -0.3].flatMap((up) => [0.05, 0.3].map((out) => [side * out, up * (1 - out / 0.6)])),
    );
    for (const [index, [right, up]] of ends.entries()) {
      const { x, y, width, height } = (await page.locator('.perspective-line circle').nth(index).boundingBox())!;
      const [toX, toY] = await studio.placeAt(0.5 + right / 1.5, 0.5 - up);
      await studio.drag([x + width / 2, y + height / 2], toX - x - width / 2, toY - y - height / 2);
    }
    await studio.orbit(0, 30);
    await studio.set('Lighting', { Reflection: 30, 'Fade at the edges': true });
    await studio.set('Render', { Exposure: 1 });
    await studio.showTab('Camera');
    expect(await numberIn(studio, 'Field of view')).toBeCloseTo(79.6, -0.5);
    expect(await numberIn(studio, 'Eye Y')).toBeCloseTo(await numberIn(studio, 'Target Y'), 1);

    await studio.reload();
    await studio.waitUntilDone();
    const shown = await studio.picture();
    expect(shown.width / shown.height).toBeCloseTo(1.5, 1);
    expect([colorAt(shown, 0.01, 0.05), colorAt(shown, 0.01, 0.95)]).toEqual([SKY, SAND]);
    const exported = await studio.exportImage({ width: shown.width, height: shown.height });
    expect(difference(await studio.decode(exported.bytes), shown)).toBeLessThan(2);
    const { document, assets } = await readSceneFile((await studio.downloadSceneFile()).bytes);
    expect(document.floor).toMatchObject({ kind: 'shadow', reflection: 0.3, fade: true });
    expect(assets.has(document.background.photo!.hash)).toBe(true);
  });

  test('a dropped JPEG becomes the backplate, and a click sets the white balance', async ({ studio, page }) => {
    await studio.openFiles(CUBE_OBJ, { name: 'cube.mtl', bytes: 'newmtl paint\nKd 0.7 0.5 0.3\n' });
    await studio.set('Render', { Samples: 4, Denoise: false });
    await studio.dropFiles({
      name: 'desk.jpg',
      bytes: await page.screenshot({ type: 'jpeg', clip: { x: 0, y: 0, width: 30, height: 20 } }),
    });
    await expect(studio.notices).toContainText('Set on “desk.jpg”');
    await studio.waitUntilDone();
    await page.getByText('Colour', { exact: true }).click();
    await studio.button('Pick white').click();
    await studio.clickPicture(0.45, 0.55);
    await expect.poll(() => numberIn(studio, 'White balance')).toBeLessThan(5000);
    await expect
      .poll(async () => {
        const color = (await shownAt(studio, 0.45, 0.55)).slice(0, 3);
        return Math.max(...color) - Math.min(...color);
      })
      .toBeLessThan(12);
  });
});

for (const backend of ['webgpu', 'webgl2']) {
  test.describe(backend, () => {
    test.use({ ...QUICK, query: `?backend=${backend}` });

    test('colour changes at once, with no new samples', async ({ studio, page }) => {
      await openCube(studio, 1);
      await studio.waitUntilDone();
      await studio.button('Pause').click();
      await studio.showTab('Render');
      await page.getByText('Colour', { exact: true }).click();
      const [corner] = await shownAt(studio, 0.01, 0.01);
      await studio.set('Render', { Bloom: 10, Vignette: 80 });
      await studio.dropFiles({ name: 'round.cube', bytes: rotatingCube(9) });
      await expect.poll(async () => hueOf(await shownAt(studio, 0.5, 0.5))).toBe('green');
      expect((await shownAt(studio, 0.01, 0.01))[0]).toBeLessThan(0.7 * corner);
      await studio.type('Saturation', -100);
      await expect.poll(async () => hueOf(await shownAt(studio, 0.5, 0.5))).toBe('grey');
      expect(await studio.samples()).toBe(1);
    });
  });
}
