// Takes out of dependencies what can never run in our bundles.
import type { Plugin } from 'vite';

const NOTHING = '\0raystep:nothing';

export const trimDependencies = (): Plugin => ({
  name: 'raystep:trim-dependencies',
  enforce: 'pre',
  // gpu.js asks for these only after finding that it runs in Node.
  resolveId: {
    filter: { id: /^(os|worker_threads)$/ },
    handler: (_, importer, { ssr }) => (!ssr && importer?.includes('/gpu.js/') ? NOTHING : undefined),
  },
  load: { filter: { id: /raystep:nothing$/ }, handler: () => 'export {};' },
  // We hand the image codecs their WebAssembly. The URL that they would otherwise fetch makes Vite ship a second copy.
  transform: {
    filter: { id: /\/@jsquash\/.*\.js$/ },
    handler: (code) => code.replace(/new URL\(["'][\w.]+\.wasm["'],\s*import\.meta\.url\)/g, 'new URL("about:blank")'),
  },
});
