// The large readers are no part of the first load or of installing, and the page says so when one has not arrived.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { stepPeg } from '../../support/formats/cad.ts';
import { APP_FOLDER, startServer } from '../../support/server.ts';
import { SMALL_WINDOW, Studio } from '../../support/studio.ts';
import { expect, test } from '../../support/test.ts';

test.use({ viewport: SMALL_WINDOW });

const PEG = { name: 'peg.step', bytes: stepPeg(10, 10, 30) };

test('the app installs without the large readers, says that one is absent, and fetches them when it can', async ({
  page,
}, info) => {
  const folder = info.outputPath('site');
  cpSync(APP_FOLDER, folder, { recursive: true });
  rmSync(join(folder, 'readers'), { recursive: true });
  const server = await startServer({ folder });
  try {
    const studio = new Studio(page);
    await page.goto(`${server.url}?backend=webasm`);
    await expect(studio.notices).toContainText(/Ready to work offline.*readers have not arrived/s);
    await studio.started();
    const title = await page.title();
    await studio.pickFiles(PEG);
    await expect(studio.notices).toContainText('the STEP reader is not on this device yet');
    await expect(page).toHaveTitle(title);

    cpSync(join(APP_FOLDER, 'readers'), join(folder, 'readers'), { recursive: true });
    await page.evaluate(() => dispatchEvent(new Event('online')));
    await expect(studio.notices).toContainText('STEP, IGES, IFC and Rhino files now open offline');
    await server.close();
    await studio.openFiles(PEG);

    await studio.showTab('Objects');
    await studio.clickPicture();
    await expect(page.getByText('364 triangles').first()).toBeVisible();
    await page.getByText('Coarse').click();
    await expect(page.getByText('148 triangles').first()).toBeVisible();
  } finally {
    await server.close();
  }
});
