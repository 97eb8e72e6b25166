// Small files to dress, and to dress them with.
import { bitmapOf, pngOf } from './formats/images.ts';

export const flatPng = (rgb: readonly number[]): Uint8Array => pngOf(bitmapOf(4, 4, () => [...rgb, 255]));

const FACES = [
  [0, 2, 3, 1],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 4, 6, 2],
  [1, 3, 7, 5],
];

/** An OBJ file of unit cubes by name, each from its own x. */
export function cubesObj(cubes: Readonly<Record<string, number>>): string {
  const lines = Object.entries(cubes).flatMap(([name, x], cube) => [
    `o ${name}`,
    ...[0, 1, 2, 3, 4, 5, 6, 7].map((index) => `v ${x + (index & 1)} ${(index >> 1) & 1} ${index >> 2}`),
    ...FACES.map((face) => `f ${face.map((index) => 8 * cube + index + 1).join(' ')}`),
  ]);
  return `${lines.join('\n')}\n`;
}
