// What the renderer's browser tests share.
import { readFileSync } from 'node:fs';
import type { Page, Worker } from '@playwright/test';
import type { Bitmap } from '../../../src/scene/material.ts';
import { Studio } from '../../support/studio.ts';
import { expect } from '../../support/test.ts';

/** Few enough pixels for a software GPU. */
export const TINY_WINDOW = { width: 740, height: 200 };

export const CORNELL = {
  name: 'cornell.glb',
  bytes: readFileSync(new URL('../../references/cornell.glb', import.meta.url)),
};

export async function openCornell(
  page: Page,
  backend: string,
  settings: Parameters<Studio['set']>[1],
): Promise<Studio> {
  const studio = new Studio(page);
  await studio.goto(`?backend=${backend}`);
  await studio.openFiles(CORNELL);
  await studio.set('Render', settings);
  return studio;
}

const RENDER_WORKER = /\/render-[\w-]+\.js$/;

export async function workerOf(page: Page, name: 'render' | 'import'): Promise<Worker> {
  const find = (): Worker | undefined => page.workers().findLast((worker) => worker.url().includes(`/${name}-`));
  await expect.poll(find).toBeDefined();
  return find()!;
}

/** Runs `code` in the render worker before its own. Block service workers for this. */
export async function prefaceRenderWorker(page: Page, code: string): Promise<void> {
  await page.route(RENDER_WORKER, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `${code};\n${await response.text()}` });
  });
}

/** Makes the software WebGL pass for a real GPU, and so be the first choice. */
export const POSING_AS_GPU = `
  Object.defineProperty(WorkerNavigator.prototype, 'gpu', { value: undefined });
  const { getParameter } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.getParameter = function (name) { return name === 0x9246 ? 'A real GPU' : getParameter.call(this, name); }`;

/** The mean difference between neighbouring pixels, from 0 to 255. */
export function graininess({ data }: Bitmap): number {
  return (
    data.reduce((sum, value, i) => (i < 4 || i % 4 === 3 ? sum : sum + Math.abs(value - data[i - 4])), 0) /
    (0.75 * data.length)
  );
}
