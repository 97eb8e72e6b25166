// Builds the app into dist/app, a static site that works under any path.
import { mergeConfig, type UserConfig } from 'vite';
import { sharedConfig } from './build/shared.ts';
import { ISOLATION_HEADERS } from './src/cli/isolation.ts';

export default mergeConfig(sharedConfig(), {
  base: './',
  plugins: [],
  server: { headers: ISOLATION_HEADERS },
  build: { outDir: 'dist/app', target: 'es2023', reportCompressedSize: false, chunkSizeWarningLimit: 2000 },
} satisfies UserConfig);
