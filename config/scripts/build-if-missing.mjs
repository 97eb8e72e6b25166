// npm's `prepare` step, which an install from git relies on. npm also runs it for every `npx raystep` in a clone, so it
// builds only once.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const BUILT = ['dist/app/index.html', 'dist/node/raystep.js', 'dist/browser/index.js', 'dist/types/node.d.ts'];

if (!BUILT.every((path) => existsSync(path)))
  process.exit(spawnSync('npm run build', { shell: true, stdio: 'inherit' }).status ?? 1);
