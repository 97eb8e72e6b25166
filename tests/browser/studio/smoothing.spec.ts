// Smoothing a model that has no normals.
import { binaryStl } from '../../support/formats/models.ts';
import { ball } from '../../support/small-scenes.ts';
import { soupOf } from '../../support/soups.ts';
import { difference } from '../../support/studio.ts';
import { expect, QUICK, test } from './fixtures.ts';

test.use(QUICK);

test('an STL is smoothed from its settings, and the angle is undone like any edit', async ({ studio }) => {
  await studio.openFiles({ name: 'ball.stl', bytes: binaryStl(soupOf(ball(6)).positions) });
  await studio.set('Render', { Samples: 6 });
  await studio.waitUntilDone();
  const flat = await studio.picture();
  const change = async (): Promise<number> => {
    await studio.waitUntilDone();
    return difference(await studio.picture(), flat);
  };

  await studio.clickPicture();
  await studio.type('Smoothing', 80);
  await expect.poll(change).toBeGreaterThan(0.5);
  await studio.button('Undo').click();
  await expect(studio.field('Smoothing')).toHaveValue('0');
  await expect.poll(change).toBeLessThan(0.1);
});
