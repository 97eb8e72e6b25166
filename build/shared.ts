// What the app, the command, the library and the tests all ask of Vite.
import { fileURLToPath } from 'node:url';
import type { UserConfig } from 'vite';
import { lowering } from '../src/lowering/plugin.ts';
import { licenses } from './licenses.ts';

export const root = fileURLToPath(new URL('..', import.meta.url));

export function sharedConfig(): UserConfig {
  return {
    root,
    cacheDir: '.cache/vite',
    plugins: [lowering(), licenses({ write: true })],
    worker: { format: 'es', plugins: () => [lowering(), licenses({ write: false })] },
    oxc: { jsx: { runtime: 'automatic', importSource: 'preact' } },
  };
}
