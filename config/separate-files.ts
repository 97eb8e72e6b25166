// `import url from 'package/file?separate'` ships the file unchanged in a folder of its own, in every build, and gives
// its URL. Vite's `?url` would inline it in the library, and leave it out of the command.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Plugin } from 'vite';
import { READERS_FOLDER } from '../src/ui/pwa/messages.ts';

const QUERY = /\?separate$/;

export const separateFiles = (): Plugin => ({
  name: 'raystep:separate-files',
  enforce: 'pre',
  load: {
    filter: { id: QUERY },
    handler(id) {
      const file = id.replace(QUERY, '');
      const { command, consumer } = this.environment.config;
      if (command === 'serve')
        return `export default ${JSON.stringify(consumer === 'server' ? pathToFileURL(file).href : `/@fs/${file}`)};`;
      const source = readFileSync(file);
      const hash = createHash('sha256').update(source).digest('hex').slice(0, 8);
      const fileName = `${READERS_FOLDER}${basename(file).replace(/(?=\.\w+$)/, `-${hash}`)}`;
      return `export default import.meta.ROLLUP_FILE_URL_${this.emitFile({ type: 'asset', fileName, source })};`;
    },
  },
  // The form that holds wherever the bundle is put, and that the bundler of a site which uses the library follows.
  resolveFileUrl: ({ fileName, relativePath }) =>
    fileName.startsWith(READERS_FOLDER)
      ? `new URL(${JSON.stringify(relativePath.replace(/^(?!\.)/, './'))}, import.meta.url).href`
      : null,
});
