// The browser that the command starts for a GPU back end, before it has read the scene.
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { runRaystep, scratchFolder, startRaystep } from '../support/command.ts';
import { CORNELL } from './fixtures.ts';

const cwd = scratchFolder(afterAll);
const ON_GPU = ['--backend', 'webgpu', '--out', 'a.png'];
const PATIENT = { timeout: 60_000 };

function withOwnTemporaries(name: string): { env: NodeJS.ProcessEnv; profiles: () => string[] } {
  const folder = join(cwd, name);
  mkdirSync(folder);
  return {
    env: { ...process.env, TMPDIR: folder },
    profiles: () => readdirSync(folder).filter((entry) => entry.startsWith('raystep-browser-')),
  };
}

test('is closed, and its profile removed, when the scene cannot be read', async () => {
  const { env, profiles } = withOwnTemporaries('refused');
  const { code, stderr } = await runRaystep(['render', 'gone.glb', ...ON_GPU], { cwd, env });
  expect([code, stderr, profiles()]).toEqual([1, expect.stringContaining('gone.glb: no such file'), []]);
});

test.skipIf(process.platform === 'win32')('leaves no profile when the command is killed', async () => {
  const { env, profiles } = withOwnTemporaries('killed');
  const { child } = startRaystep([...CORNELL, '--samples', 1e6, ...ON_GPU], { cwd, env });
  try {
    await expect
      .poll(() => profiles().flatMap((name) => readdirSync(join(env.TMPDIR!, name))), PATIENT)
      .not.toEqual([]);
  } finally {
    child.kill('SIGKILL');
  }
  await expect.poll(profiles, PATIENT).toEqual([]);
});
