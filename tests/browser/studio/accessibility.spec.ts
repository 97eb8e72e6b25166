// axe-core finds nothing serious on any tab or dialog, in either theme, on a desktop or a phone.
import type { Page } from '@playwright/test';
import axe from 'axe-core';
import { CUBE_OBJ, expect, QUICK, test } from './fixtures.ts';

test.use(QUICK);

async function audit(page: Page, state: string): Promise<void> {
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    const { violations, passes } = await page.evaluate(() =>
      (window as unknown as { axe: typeof axe }).axe.run({ preload: false }),
    );
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect
      .soft(
        serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
        `${state}, ${colorScheme}`,
      )
      .toEqual([]);
    expect(passes.map(({ id }) => id)).toContain('color-contrast');
  }
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), `${state} overflows`).toBe(0);
}

test('on a desktop', async ({ studio, page }) => {
  await page.evaluate(axe.source);
  await studio.openFiles(CUBE_OBJ);
  await studio.button('Pause').click();
  await page.setViewportSize({ width: 740, height: 900 });
  await studio.objects.click();
  await page.getByText('Glass', { exact: true }).last().click();
  await audit(page, 'a model, with notices');

  for (const tab of ['Lighting', 'Camera', 'Render'] as const) {
    await studio.showTab(tab);
    await audit(page, tab);
  }
  await studio.showTab('Rays');
  await studio.button('Inspect the middle pixel').click();
  await studio.button('Next step').waitFor();
  await audit(page, 'Rays');

  await studio.button('More').click();
  await audit(page, 'the menu');
  await page.keyboard.press('Escape');
  await studio.save('Audited');
  const openers = {
    Scenes: () => studio.showScenes(),
    'Export picture': () => studio.button('Export').click(),
    Shortcuts: () => page.keyboard.press('?'),
    'Save scene': () => studio.chooseFromMenu('More', 'Save as a new scene…'),
  };
  for (const [name, open] of Object.entries(openers)) {
    await open();
    await page.getByRole('dialog', { name }).waitFor();
    await audit(page, name);
    await page.keyboard.press('Escape');
    await expect(studio.dialog).toHaveCount(0);
    await expect(page.getByRole('banner').locator(':focus'), 'the focus goes back').toHaveCount(1);
  }
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test('with the sheet down and up', async ({ studio, page }) => {
    await page.evaluate(axe.source);
    await studio.button('Pause').tap();
    await expect(page.getByRole('tabpanel')).toBeHidden();
    await audit(page, 'the sheet down');
    await page.getByRole('tab', { name: 'Objects' }).tap();
    await studio.objects.first().tap();
    await audit(page, 'the sheet up');
  });
});
