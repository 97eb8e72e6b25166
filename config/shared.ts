// What the app, the command, the library and the tests all ask of Vite.
import { fileURLToPath } from 'node:url';
import type { UserConfig } from 'vite';
import { lowering } from '../src/lowering/plugin.ts';
import { licenses } from './licenses.ts';
import { mendExrLoader } from './mend-exr-loader.ts';
import { separateFiles } from './separate-files.ts';
import { trimDependencies } from './trim-dependencies.ts';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Lowering the kernels is meant to take most of a build's time. */
const QUIET = { checks: { bundlerTimings: false } };

export function sharedConfig(): UserConfig {
  return {
    root,
    cacheDir: '.cache/vite',
    plugins: [lowering(), trimDependencies(), mendExrLoader(), separateFiles(), licenses({ write: true })],
    worker: {
      format: 'es',
      plugins: () => [lowering(), trimDependencies(), mendExrLoader(), separateFiles(), licenses({ write: false })],
      rolldownOptions: QUIET,
    },
    build: { reportCompressedSize: false, chunkSizeWarningLimit: 2000, rolldownOptions: QUIET },
    oxc: { jsx: { runtime: 'automatic', importSource: 'preact' } },
  };
}
