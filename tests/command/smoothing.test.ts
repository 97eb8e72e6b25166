// `--smooth`.
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { raystep, scratchFolder } from '../support/command.ts';
import { binaryStl } from '../support/formats/models.ts';
import { largestDifference, readPfm } from '../support/pictures.ts';
import { ball } from '../support/small-scenes.ts';
import { soupOf } from '../support/soups.ts';
import { writeFiles } from './fixtures.ts';

const cwd = scratchFolder(afterAll);

test('a coarse STL ball is shaded like a fine one', async () => {
  writeFiles(cwd, {
    'coarse.stl': binaryStl(soupOf(ball(14)).positions),
    'fine.stl': binaryStl(soupOf(ball(160)).positions),
  });
  const view = [
    '--eye',
    '0,-5,1',
    '--target',
    '0,0,0',
    '--fov',
    12,
    '--width',
    12,
    '--height',
    12,
    '--samples',
    32,
    '--env',
    'sunset',
    '--threads',
    1,
  ];
  const picture = async (...args: (string | number)[]) => {
    await raystep(['render', ...args, ...view, '--out', 'ball.pfm'], { cwd });
    return readPfm(join(cwd, 'ball.pfm'));
  };
  const fine = await picture('fine.stl');
  const [flat, smooth] = [
    largestDifference(await picture('coarse.stl'), fine),
    largestDifference(await picture('coarse.stl', '--smooth', 30), fine),
  ];
  expect(smooth).toBeLessThan(flat / 2);
});
