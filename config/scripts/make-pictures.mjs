// Renders the gallery's thumbnails and the manual's pictures with the built command. Name some to render only those.
import { execFileSync } from 'node:child_process';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const root = fileURLToPath(new URL('../..', import.meta.url));
const {
  module: { GALLERY },
} = await runnerImport(join(root, 'src/scene/gallery/gallery.ts'));
const {
  module: { writeSceneFile },
} = await runnerImport(join(root, 'src/storage/scene-file.ts'));

const PICTURES = [
  ...GALLERY.map(({ id, document }) => ({
    name: id,
    document,
    path: `public/gallery/${id}.jpg`,
    width: 480,
    height: 300,
    samples: 64,
  })),
  {
    name: 'hero',
    document: GALLERY.find(({ id }) => id === 'pool').document,
    path: 'docs/images/hero.jpg',
    width: 1000,
    height: 560,
    samples: 48,
  },
  {
    name: 'turntable',
    document: GALLERY.find(({ id }) => id === 'radio').document,
    path: 'docs/images/turn-####.jpg',
    width: 200,
    height: 140,
    samples: 32,
    fps: 1,
    duration: 4,
  },
];

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !PICTURES.some((picture) => picture.name === name));
if (unknown) throw new Error(`There is no picture named ${unknown}.`);

const folder = await mkdtemp(join(tmpdir(), 'raystep-pictures-'));
for (const { name, document, path, ...size } of PICTURES) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  const scene = join(folder, `${name}.raystep`);
  await writeFile(scene, await writeSceneFile(document));
  await mkdir(dirname(join(root, path)), { recursive: true });
  const flags = Object.entries(size).map(([flag, value]) => `--${flag}=${value}`);
  execFileSync(process.execPath, ['dist/node/raystep.js', 'render', scene, '--out', path, ...flags], {
    cwd: root,
    stdio: 'inherit',
  });
}
await rm(folder, { recursive: true });
