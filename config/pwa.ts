// The web app manifest, and the service worker with its list of files to keep offline.
import type { PluginOption } from 'vite';
import { VitePWA, type ManifestOptions } from 'vite-plugin-pwa';
import { FORMATS } from '../src/formats/registry.ts';
import { SCENE_FILE_EXTENSION, SCENE_FILE_TYPE } from '../src/storage/scene-file-type.ts';

const MODEL_TYPES = Object.values(FORMATS).flatMap(({ types }) => Object.entries(types));

const OPENED_TYPES = {
  [SCENE_FILE_TYPE]: [SCENE_FILE_EXTENSION],
  ...Object.fromEntries(
    MODEL_TYPES.map(([type, extensions]) => [type, extensions.map((extension) => `.${extension}`)]),
  ),
  'application/zip': ['.zip'],
  'image/vnd.radiance': ['.hdr'],
  'image/x-exr': ['.exr'],
  'image/png': ['.png'],
  'image/jpeg': ['.jpg', '.jpeg'],
};

/**
 * Every URL is relative, so the app works under any path. With no `id`, the browser tells installs apart by their start
 * URL.
 */
const manifest: Partial<ManifestOptions> = {
  name: 'Raystep',
  short_name: 'Raystep',
  description: 'Turn 3D models into photorealistic pictures, on your own device and offline.',
  categories: ['graphics', 'design', 'education'],
  start_url: './',
  scope: './',
  display: 'standalone',
  theme_color: '#141518',
  background_color: '#141518',
  icons: [
    { src: 'icon-192.png', sizes: '192x192', type: 'image/png' },
    { src: 'icon-512.png', sizes: '512x512', type: 'image/png' },
    { src: 'icon-maskable-512.png', sizes: '512x512', type: 'image/png', purpose: 'maskable' },
  ],
  file_handlers: [{ action: './', accept: OPENED_TYPES }],
};

export function pwa(): PluginOption {
  return VitePWA({
    strategies: 'injectManifest',
    srcDir: 'workers',
    filename: 'service-worker.ts',
    injectRegister: false,
    includeManifestIcons: false,
    manifest,
    injectManifest: {
      rollupFormat: 'iife',
      // Everything, whatever its kind or size. The worker sets the large readers aside, and the plugin adds the
      // manifest itself.
      globPatterns: ['**/*'],
      globIgnores: ['manifest.webmanifest'],
      maximumFileSizeToCacheInBytes: Number.MAX_SAFE_INTEGER,
    },
  });
}
