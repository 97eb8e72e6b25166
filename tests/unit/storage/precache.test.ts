// The build lists every file for offline use, whatever its kind or size.
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { pwa } from '../../../config/pwa.ts';
import { root } from '../../../config/shared.ts';

test('files over 2 MiB and of unusual kinds are precached, by relative URL', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'raystep-precache-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const [publicDir, outDir] = [join(folder, 'public'), join(folder, 'site')];
  await mkdir(join(publicDir, 'maps'), { recursive: true });
  const paths = ['decoder.wasm', 'maps/sky.exr'];
  for (const path of paths) await writeFile(join(publicDir, path), new Uint8Array(3 * 2 ** 20));

  const rolldownOptions = { input: join(root, 'src/ui/pwa/index.ts') };
  await build({
    root,
    publicDir,
    base: './',
    configFile: false,
    logLevel: 'silent',
    plugins: [pwa()],
    build: { outDir, rolldownOptions },
  });
  const worker = await readFile(join(outDir, 'service-worker.js'), 'utf8');
  for (const path of paths) expect(worker).toContain(`"url":"${path}"`);
});
