// Bundles the command and the Node library into dist/node with all its dependencies, so that installing Raystep
// installs nothing else.
import { chmod } from 'node:fs/promises';
import { mergeConfig, type Plugin, type UserConfig } from 'vite';
import { sharedConfig } from './shared.ts';

const OUT_DIR = 'dist/node';

/** npx marks the command executable only when it first links it, and every build replaces the file. */
const markExecutable: Plugin = {
  name: 'raystep:mark-executable',
  writeBundle: () => chmod(`${OUT_DIR}/raystep.js`, 0o755),
};

export default mergeConfig(sharedConfig(), {
  plugins: [markExecutable],
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    ssrEmitAssets: true,
    outDir: OUT_DIR,
    target: 'node20',
    rolldownOptions: {
      input: { raystep: 'src/cli/main.ts', index: 'src/library/node.ts' },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
} satisfies UserConfig);
