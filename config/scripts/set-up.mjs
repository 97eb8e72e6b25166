// Installs what a fresh clone lacks: its packages and, with --tests, the programs that the tests drive.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const answers = (program) => spawnSync(program, ['--version']).status === 0;
const exists = (program) => spawnSync(program, ['--help']).error === undefined;
const hasPackage = (name) =>
  spawnSync('dpkg-query', ['-W', '-f=${Status}', name], { encoding: 'utf8' }).stdout?.endsWith(' installed');
const canInstall = () => process.getuid?.() === 0 && answers('apt-get');
const isDebian = () => existsSync('/etc/os-release') && /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));

function run(command) {
  console.error(`> ${command}`);
  const { status } = spawnSync(command, {
    shell: true,
    stdio: 'inherit',
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled([name, version]) {
  const manifest = `node_modules/${name}/package.json`;
  return existsSync(manifest) && readJson(manifest).version === version;
}

/** Asks the command's own search, which is TypeScript and so needs Vite to run. */
async function hasChromium() {
  const { runnerImport } = await import('vite');
  const { module } = await runnerImport('./src/node/jobs/browser/chromium.ts');
  try {
    return Boolean(module.findChromium());
  } catch {
    return false;
  }
}

/**
 * WebKit and Mesa are tested on Linux only. Mesa has no program to look for, so only Debian's packages can be checked.
 * Chromium's headless shell only makes the tests quicker, so it is wanted only where it can be installed.
 */
function linuxPrograms() {
  if (process.platform !== 'linux') return {};
  const mesa = answers('dpkg-query') ? ['libgl1-mesa-dri', 'libegl-mesa0', 'libegl1', 'libgles2'] : [];
  return {
    'webkit2gtk-driver': exists('WebKitWebDriver'),
    xvfb: exists('Xvfb'),
    ...(canInstall() && isDebian() && { 'chromium-headless-shell': hasPackage('chromium-headless-shell') }),
    ...Object.fromEntries(mesa.map((name) => [name, hasPackage(name)])),
  };
}

async function installTestPrograms() {
  const firefoxes = process.env.RAYSTEP_FIREFOX ? [process.env.RAYSTEP_FIREFOX] : ['firefox-esr', 'firefox'];
  const present = {
    chromium: await hasChromium(),
    'firefox-esr': firefoxes.some(answers),
    parallel: answers('parallel'),
    ...linuxPrograms(),
  };
  const missing = Object.keys(present)
    .filter((name) => !present[name])
    .join(' ');
  if (!missing) return;
  if (canInstall()) return run(`apt-get update -qq && apt-get install -y -qq --no-install-recommends ${missing}`);
  console.error(
    `The tests need Chrome or Chromium, Firefox and GNU parallel, and on Linux WebKitGTK, Mesa and Xvfb. On Debian, run: sudo apt-get install ${missing}`,
  );
  process.exit(1);
}

if (!Object.entries(readJson('package.json').devDependencies).every(isInstalled))
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
if (process.argv.includes('--tests')) await installTestPrograms();
