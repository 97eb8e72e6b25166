// Bundles the benchmark, so that Node runs its TypeScript and its kernels are lowered.
import { mergeConfig, type UserConfig } from 'vite';
import { sharedConfig } from '../../config/shared.ts';

export default mergeConfig(sharedConfig(), {
  publicDir: false,
  ssr: { noExternal: true, external: ['playwright-core', '@playwright/test'] },
  build: {
    ssr: true,
    ssrEmitAssets: true,
    // As deep as tests/support, whose files find the project from their own place.
    outDir: '.cache/bench',
    target: 'node20',
    rolldownOptions: {
      input: ['tests/bench/main.ts', 'tests/bench/fit-denoiser.ts'],
      output: { chunkFileNames: '[name].js' },
    },
  },
} satisfies UserConfig);
