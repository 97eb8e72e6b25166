// Bundles into dist/browser the library for web pages, and the page through which the command reaches a GPU. They share their workers.
import { mergeConfig, type UserConfig } from 'vite';
import { sharedConfig } from './shared.ts';

export default mergeConfig(sharedConfig(), {
  base: './',
  publicDir: false,
  build: {
    lib: { entry: { index: 'src/library/browser.ts', 'command-page': 'src/cli/browser/page.ts' }, formats: ['es'] },
    outDir: 'dist/browser',
    target: 'es2023',
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2000,
  },
} satisfies UserConfig);
