// Installs what a fresh clone lacks: its packages and, with --tests, the programs that the tests drive.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const answers = (program) => spawnSync(program, ['--version']).status === 0;

function run(command) {
  console.error(`> ${command}`);
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled([name, version]) {
  const manifest = `node_modules/${name}/package.json`;
  return existsSync(manifest) && readJson(manifest).version === version;
}

/** Asks the command's own search, which is TypeScript and so needs Vite to run. */
async function hasChromium() {
  const { runnerImport } = await import('vite');
  const { module } = await runnerImport('./src/cli/browser/chromium.ts');
  try {
    return Boolean(module.findChromium());
  } catch {
    return false;
  }
}

async function installTestPrograms() {
  const firefoxes = process.env.RAYSTEP_FIREFOX ? [process.env.RAYSTEP_FIREFOX] : ['firefox-esr', 'firefox'];
  const present = { chromium: await hasChromium(), 'firefox-esr': firefoxes.some(answers), parallel: answers('parallel') };
  const missing = Object.keys(present).filter((name) => !present[name]).join(' ');
  if (!missing) return;
  if (process.getuid?.() === 0 && answers('apt-get')) return run(`apt-get update -qq && apt-get install -y -qq --no-install-recommends ${missing}`);
  console.error(`The tests need Chrome or Chromium, Firefox and GNU parallel. On Debian, run: sudo apt-get install ${missing}`);
  process.exit(1);
}

if (!Object.entries(readJson('package.json').devDependencies).every(isInstalled)) run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
if (process.argv.includes('--tests')) await installTestPrograms();
