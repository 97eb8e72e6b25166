import { copyFileSync, existsSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { raystep, runRaystep, scratchFolder, startRaystep, type Exit } from '../support/command.ts';
import { largestDifference, readPfm } from '../support/pictures.ts';
import { CORNELL } from './fixtures.ts';

const cwd = scratchFolder(afterAll);
const has = (name: string): boolean => existsSync(join(cwd, name));

/** Starts a render that would take hours, and sends it the signal once it has saved some work. */
async function interrupt(out: string, signal: NodeJS.Signals, ...more: string[]): Promise<Exit> {
  const { child, exit } = startRaystep(
    [...CORNELL, '--samples', 1e7, '--checkpoint', 0.05, '--out', out, '--json', ...more],
    { cwd },
  );
  onTestFinished(() => void child.kill('SIGKILL'));
  await expect
    .poll(() => has(`${out}.checkpoint`) || child.exitCode !== null, { timeout: 120_000, interval: 20 })
    .toBe(true);
  child.kill(signal);
  return exit;
}

async function savedSamples(name: string): Promise<number> {
  return Number((await raystep(['merge', name, '--out', 'copy.part'], { cwd })).samples);
}

test('a killed render carries on, and ends as if it had never stopped', async () => {
  await interrupt('killed.pfm', 'SIGKILL');
  expect(has('killed.pfm')).toBe(false);
  copyFileSync(join(cwd, 'killed.pfm.checkpoint'), join(cwd, 'other.pfm.checkpoint'));
  const resumedSamples = await savedSamples('killed.pfm.checkpoint');
  const args = [...CORNELL, '--samples', resumedSamples + 20];

  expect(await raystep([...args, '--out', 'killed.pfm'], { cwd })).toMatchObject({
    resumedSamples,
    samples: resumedSamples + 20,
  });
  await raystep([...args, '--out', 'whole.pfm'], { cwd });
  expect(largestDifference(readPfm(join(cwd, 'killed.pfm')), readPfm(join(cwd, 'whole.pfm')))).toBeLessThan(1e-4);
  expect(has('killed.pfm.checkpoint')).toBe(false);

  // With other settings it starts afresh, and keeps the old work.
  const before = readFileSync(join(cwd, 'other.pfm.checkpoint'));
  expect(await raystep([...args, '--bounces', 1, '--out', 'other.pfm'], { cwd })).toMatchObject({ resumedSamples: 0 });
  expect(readFileSync(join(cwd, 'other.pfm.checkpoint.old')).equals(before)).toBe(true);
});

test.each(['webasm', 'webgl2'])('Ctrl-C on %s writes the picture so far, and a checkpoint of it', async (backend) => {
  const out = `${backend}.pfm`;
  const { code, stdout } = await interrupt(out, 'SIGINT', '--backend', backend);
  expect(code).toBe(130);
  expect(JSON.parse(stdout)).toMatchObject({ stoppedBy: 'cancel', samples: await savedSamples(`${out}.checkpoint`) });
  expect(Math.max(...readPfm(join(cwd, out)).rgb)).toBeGreaterThan(1);
});

test('a damaged checkpoint is set aside', async () => {
  await raystep([...CORNELL, '--samples', 2, '--out', 'good.part'], { cwd });
  copyFileSync(join(cwd, 'good.part'), join(cwd, 'cut.pfm.checkpoint'));
  truncateSync(join(cwd, 'cut.pfm.checkpoint'), 3000);
  const exit = await runRaystep([...CORNELL, '--samples', 2, '--out', 'cut.pfm'], { cwd });
  expect(exit).toMatchObject({ code: 0, stderr: expect.stringContaining('cut short or damaged') });
});
