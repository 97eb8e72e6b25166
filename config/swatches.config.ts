// Bundles the script that renders the library's swatches, so that Node runs its TypeScript and its kernels are lowered.
import { mergeConfig, type UserConfig } from 'vite';
import { sharedConfig } from './shared.ts';

export default mergeConfig(sharedConfig(), {
  publicDir: false,
  ssr: { noExternal: true, external: ['playwright-core'] },
  build: { ssr: 'config/scripts/make-swatches.ts', outDir: '.cache/swatches', target: 'node20' },
} satisfies UserConfig);
