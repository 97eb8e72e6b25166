// Ships, beside each bundle, the licence texts of the packages in it. Vite's own list leaves out workers and nested
// licences.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { normalizePath, type Plugin } from 'vite';

const LICENSE_FILE = /^(licen[cs]e|copying|notice)/i;
const PACKAGE_FOLDER = /^[^\0].*\/node_modules\/(@[^/]+\/)?[^/]+/;
/** Holds the texts of code that reaches us inside a package which does not ship them. */
const NOTICES = fileURLToPath(new URL('notices.txt', import.meta.url));

/** Workers are built before their page is finished, by other instances of the plugin. */
const bundledFiles = new Set<string>();

/** In the file's folder, and in those above it up to its package's. */
function licensesAbove(file: string, packageFolder: string): string[] {
  const folder = dirname(file);
  const here = existsSync(folder)
    ? readdirSync(folder)
        .filter((name) => LICENSE_FILE.test(name))
        .map((name) => join(folder, name))
    : [];
  return folder.length > packageFolder.length ? [...licensesAbove(folder, packageFolder), ...here] : here;
}

function licenseText(): string {
  const packages = new Map<string, Set<string>>();
  for (const file of [...bundledFiles].sort()) {
    const folder = PACKAGE_FOLDER.exec(file)?.[0];
    if (folder) packages.set(folder, new Set([...(packages.get(folder) ?? []), ...licensesAbove(file, folder)]));
  }
  const sections = [...packages].map(([folder, files]) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<
      string,
      string
    >;
    return [`${name} ${version} (${license})`, ...[...files].map((file) => readFileSync(file, 'utf8').trim())].join(
      '\n\n',
    );
  });
  const own = readFileSync(new URL('../LICENSE', import.meta.url), 'utf8').trim();
  return [`Raystep\n\n${own}`, ...sections, readFileSync(NOTICES, 'utf8')].join(`\n\n${'='.repeat(80)}\n`);
}

export function licenses({ write }: { write: boolean }): Plugin {
  return {
    name: 'raystep:licenses',
    apply: 'build',
    generateBundle(_, bundle) {
      for (const id of this.getModuleIds()) bundledFiles.add(normalizePath(id.replace(/\?.*/, '')));
      // Fonts come in through style sheets, not as modules.
      const assetSources = Object.values(bundle).flatMap((output) =>
        output.type === 'asset' ? output.originalFileNames : [],
      );
      for (const file of assetSources) bundledFiles.add(normalizePath(resolve(this.environment.config.root, file)));
      if (write) this.emitFile({ type: 'asset', fileName: 'licenses.txt', source: licenseText() });
    },
  };
}
