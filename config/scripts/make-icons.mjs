// Draws the PNG icons in public/ from public/icon.svg. Run it after changing that file.
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/**
 * Systems crop a maskable icon to a shape of their own, so its background fills the square and its drawing keeps to the
 * middle.
 */
const ICONS = [
  { name: 'icon-192.png', size: 192, maskable: false },
  { name: 'icon-512.png', size: 512, maskable: false },
  { name: 'icon-maskable-512.png', size: 512, maskable: true },
  { name: 'apple-touch-icon.png', size: 180, maskable: true },
];

const {
  module: { launchChromium },
} = await runnerImport(inProject('tests/support/browser.ts'));
const svg = await readFile(inProject('public/icon.svg'), 'utf8');
const browser = await launchChromium();
for (const { name, size, maskable } of ICONS) {
  const page = await browser.newPage({ viewport: { width: size, height: size } });
  const style = maskable ? 'body { background: #141518 } svg { scale: 0.86 }' : '';
  await page.setContent(`<style>body { margin: 0 } svg { display: block } ${style}</style>${svg}`);
  await page.screenshot({ path: inProject(`public/${name}`), omitBackground: !maskable });
}
await browser.close();
