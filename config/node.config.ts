// Bundles the command and the Node library into dist/node with all its dependencies, so that installing Raystep installs nothing else.
import { mergeConfig, type UserConfig } from 'vite';
import { sharedConfig } from './shared.ts';

export default mergeConfig(sharedConfig(), {
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    outDir: 'dist/node',
    target: 'node20',
    rolldownOptions: {
      input: { raystep: 'src/cli/main.ts', index: 'src/library/node.ts' },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
} satisfies UserConfig);
