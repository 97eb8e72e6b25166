// Puts the poster's picture into index.html. As a file of its own it would take another round trip, which the first
// paint does not wait for.
import { readFile } from 'node:fs/promises';
import type { Plugin } from 'vite';

const POSTER_PATH = /(?<=<img class="poster" src=")[^"]+\.jpg(?=")/;

export const inlinePoster: Plugin = {
  name: 'raystep:inline-poster',
  apply: 'build',
  async transformIndexHtml(html) {
    const path = POSTER_PATH.exec(html)?.[0];
    if (!path) throw new Error('index.html has no poster.');
    const picture = await readFile(new URL(`../public/${path}`, import.meta.url), 'base64');
    return html.replace(POSTER_PATH, `data:image/jpeg;base64,${picture}`);
  },
};
