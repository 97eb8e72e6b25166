// Builds the app into dist/app, a static site that works under any path.
import { mergeConfig, type Plugin, type UserConfig } from 'vite';
import { BUILD_TARGETS } from './config/browsers.ts';
import { inlinePoster } from './config/inline-poster.ts';
import { pwa } from './config/pwa.ts';
import { sharedConfig } from './config/shared.ts';
import { ISOLATION_HEADERS, PAGE_POLICY } from './src/node/server/headers.ts';

/** Not for the development server, which injects styles inline. */
const contentSecurityPolicy: Plugin = {
  name: 'raystep:content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: PAGE_POLICY }, injectTo: 'head-prepend' },
  ],
};

export default mergeConfig(sharedConfig(), {
  base: './',
  plugins: [contentSecurityPolicy, inlinePoster, pwa()],
  server: { headers: ISOLATION_HEADERS },
  build: { outDir: 'dist/app', target: BUILD_TARGETS, assetsInlineLimit: 0 },
} satisfies UserConfig);
