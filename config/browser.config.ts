// Bundles into dist/browser the library for web pages, and the page through which the command reaches a GPU. They share
// their workers.
import { mergeConfig, type Plugin, type UserConfig } from 'vite';
import { BUILD_TARGETS } from './browsers.ts';
import { sharedConfig } from './shared.ts';

const HIDDEN_WORKER_URL =
  /new URL\(\s*\/\* @vite-ignore \*\/\s*new URL\("([^"]+)", import\.meta\.url\)\.href,\s*"" \+ import\.meta\.url\s*\)/g;

/**
 * Vite hides a library's worker URLs from the next bundler, which then leaves the workers out. This restores the form
 * that all bundlers follow.
 */
const visibleWorkers: Plugin = {
  name: 'raystep:visible-workers',
  generateBundle(_, bundle) {
    for (const chunk of Object.values(bundle)) {
      if (chunk.type === 'chunk')
        chunk.code = chunk.code.replace(HIDDEN_WORKER_URL, 'new URL("./$1", import.meta.url)');
    }
  },
};

export default mergeConfig(sharedConfig(), {
  base: './',
  publicDir: false,
  plugins: [visibleWorkers],
  build: {
    lib: {
      entry: { index: 'src/library/browser.ts', 'command-page': 'src/node/jobs/browser/page.ts' },
      formats: ['es'],
    },
    outDir: 'dist/browser',
    target: BUILD_TARGETS,
  },
} satisfies UserConfig);
