// Takes out of dependencies what can never run in our bundles.
import type { Plugin } from 'vite';

const NOTHING = '\0raystep:nothing';

export const trimDependencies = (): Plugin => ({
  name: 'raystep:trim-dependencies',
  enforce: 'pre',
  // gpu.js and Little CMS ask for these only after finding that they run in Node.
  resolveId: {
    filter: { id: /^(os|worker_threads|module)$/ },
    handler: (_, importer, { ssr }) => (!ssr && /\/(gpu\.js|lcms-wasm)\//.test(importer ?? '') ? NOTHING : undefined),
  },
  load: { filter: { id: /raystep:nothing$/ }, handler: () => 'export {};' },
  // We hand the image codecs their WebAssembly. The URL that they would otherwise fetch makes Vite ship a second copy.
  transform: {
    filter: { id: /\/(@jsquash|lcms-wasm|utif2)\/.*\.js$/ },
    handler: (code) =>
      code
        .replace(/new URL\(["'][\w.]+\.wasm["'],\s*import\.meta\.url\)/g, 'new URL("about:blank")')
        // UTIF prints as it reads tiles, which would spoil the command's JSON.
        .replace(/\bconsole\.log\(/g, 'Array('),
  },
});
