// What the app, the command, the library and the tests all ask of Vite.
import { fileURLToPath } from 'node:url';
import type { PluginOption, UserConfig } from 'vite';
import { lowering } from '../src/lowering/plugin.ts';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Vite builds each worker apart from the page, with its own instances of these. */
const sourcePlugins = (): PluginOption[] => [lowering()];

export function sharedConfig(): UserConfig {
  return {
    root,
    cacheDir: '.cache/vite',
    plugins: sourcePlugins(),
    worker: { format: 'es', plugins: sourcePlugins },
    oxc: { jsx: { runtime: 'automatic', importSource: 'preact' } },
  };
}
