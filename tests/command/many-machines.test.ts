import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { COMMAND, raystep, runRaystep, scratchFolder, start, succeed } from '../support/command.ts';
import { largestDifference, readPfm } from '../support/pictures.ts';
import { CORNELL } from './fixtures.ts';

const cwd = scratchFolder(afterAll);
const difference = (a: string, b: string): number => largestDifference(readPfm(join(cwd, a)), readPfm(join(cwd, b)));

beforeAll(async () => {
  const job = [
    process.execPath,
    COMMAND,
    ...CORNELL,
    '--denoise',
    '--threads',
    1,
    '--first-sample',
    '{1}',
    '--samples',
    '{2}',
    '--out',
    '{1}.part',
  ];
  await succeed(
    start('parallel', ['--halt', 'now,fail=1', '--quote', ...job, ':::', 0, 3, 19, ':::+', 3, 16, 5], { cwd }),
  );
});

test('unequal parts from GNU parallel merge, in any order and in stages, into the single render', async () => {
  const gapped = await raystep(['merge', '19.part', '0.part', '--out', 'ends.part'], { cwd });
  expect(gapped).toMatchObject({ samples: 8, warnings: ['No part has samples 3 to 18.'] });
  expect(await raystep(['merge', '3.part', 'ends.part', '--out', 'merged.pfm'], { cwd })).toMatchObject({
    samples: 24,
  });
  await raystep([...CORNELL, '--samples', 24, '--out', 'single.pfm'], { cwd });
  expect(difference('merged.pfm', 'single.pfm')).toBeLessThan(1e-5);
});

test('a merged part is denoised by resuming it', async () => {
  await raystep(['merge', '0.part', '3.part', '19.part', '--out', 'all.part'], { cwd });
  const args = [...CORNELL, '--samples', 24, '--denoise'];
  expect(await raystep([...args, '--resume', 'all.part', '--out', 'resumed.pfm'], { cwd })).toMatchObject({
    resumedSamples: 24,
  });
  const refused = await runRaystep([...args, '--seed', 1, '--resume', 'all.part', '--out', 'refused.pfm'], { cwd });
  expect(refused).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('all.part is not the start of this render'),
  });
});

test.each([
  ['samples in common', ['--first-sample', 2], 'sample 2'],
  ['another seed', ['--first-sample', 3, '--seed', 1], 'other settings'],
  ['another scene', ['--first-sample', 3, '--floor', 'solid'], 'another scene'],
  ['another size', ['--first-sample', 3, '--width', 25], '25x16'],
])('a part with %s is refused', async (_, options, cause) => {
  await raystep([...CORNELL, '--samples', 2, ...options, '--out', 'odd.part'], { cwd });
  const { code, stderr } = await runRaystep(['merge', '0.part', 'odd.part', '--out', 'never.pfm'], { cwd });
  expect(code).toBe(1);
  expect(stderr).toMatch(new RegExp(`odd.part.*${cause}`));
  expect(existsSync(join(cwd, 'never.pfm'))).toBe(false);
});
