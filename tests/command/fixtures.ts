// Small files and option sets for the command's tests.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decodeImage } from '../../src/formats/images/decode.ts';
import type { Bitmap } from '../../src/scene/material.ts';
import { shapeMesh } from '../../src/scene/meshes/shapes.ts';
import { reference } from '../support/command.ts';

export const CORNELL = ['render', reference('cornell.glb'), '--width', 24, '--height', 16];

export function writeFiles(folder: string, files: Readonly<Record<string, string | Uint8Array>>): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

export const readImage = (path: string): Promise<Bitmap> =>
  decodeImage(path, new Uint8Array(readFileSync(path)), () => undefined);

export const pixelOf = ({ width, data }: Bitmap, x: number, y: number): number[] => [
  ...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1)),
];

/** A cone as a printer would get it: its tip towards +Z, 40 mm tall, far from the origin. */
export function coneStl(): string {
  const { positions, indices } = shapeMesh('cone');
  const vertex = (i: number): string =>
    `vertex ${9000 + 20 * positions[3 * i]} ${-7000 - 20 * positions[3 * i + 2]} ${520 + 40 * positions[3 * i + 1]}`;
  const facets = Array.from({ length: indices.length / 3 }, (_, face) =>
    [
      'facet normal 0 0 0',
      'outer loop',
      ...[...indices.subarray(3 * face, 3 * face + 3)].map(vertex),
      'endloop',
      'endfacet',
    ].join('\n'),
  );
  return ['solid cone', ...facets, 'endsolid cone'].join('\n');
}

export const quadObj = (library: string): string =>
  `mtllib ${library}\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nusemtl paint\nf 1/1 2/1 3/1 4/1\n`;
