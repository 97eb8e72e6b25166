// The time and memory that subdividing and displacing take.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runRaystep } from '../support/command.ts';
import { bitmapOf, pngOf } from '../support/formats/images.ts';
import { PICTURE, SCRATCH } from './renders.ts';
import { target } from './report.ts';
import { open } from './scaling.ts';

/** Each quad becomes this many triangles. */
const [LEVEL, TRIANGLES] = [4, 512];
const ROWS = 39;

/** A wavy sheet with a tile of UVs on each quad. */
function sheetObj(triangles: number, header = ''): Uint8Array {
  const columns = Math.round(triangles / TRIANGLES / ROWS);
  const lines = [header, 'vt 0 0', 'vt 1 0', 'vt 1 1', 'vt 0 1'];
  for (let x = 0; x <= columns; x++) {
    for (let z = 0; z <= ROWS; z++) {
      const at = x * (ROWS + 1) + z + 1;
      lines.push(`v ${x} ${(Math.sin(x) * Math.cos(z)) / 4} ${z}`);
      if (x > 0 && z > 0) lines.push(`f ${at}/1 ${at - 1}/2 ${at - ROWS - 2}/3 ${at - ROWS - 1}/4`);
    }
  }
  return new TextEncoder().encode(lines.join('\n'));
}

export async function refining(): Promise<void> {
  // With this many texels a quad, it is diced to that level.
  const side = 2 ** LEVEL;
  writeFileSync(join(SCRATCH, 'h.png'), pngOf(bitmapOf(side, side, (x, y) => [(37 * x * y) % 256, 0, 0, 255])));
  writeFileSync(join(SCRATCH, 'sheet.mtl'), 'newmtl m\ndisp -mm 0 0.1 h.png\n');
  for (const [verb, header, options] of [
    ['Subdivided', '', { subdivide: LEVEL }],
    ['Displaced', 'mtllib sheet.mtl\nusemtl m', {}],
  ] as const) {
    const small = await open(`${verb} to 200,000 triangles`, 'sheet.obj', sheetObj(200_000, header), options);
    const large = await open(`${verb} to 2,000,000 triangles`, 'sheet.obj', sheetObj(2_000_000, header), options);
    target('Load time, large / small', large.setupMs / small.setupMs, 'at most', 13);
    target('Peak memory', large.peakMegabytes, 'at most', 1500, ' MB');
  }
  const started = performance.now();
  const { stderr } = await runRaystep(['render', join(SCRATCH, 'sheet.obj'), '--subdivide', 6, '--out', PICTURE]);
  if (!stderr.includes('too large')) throw new Error(`A level past the limit was not refused. ${stderr}`);
  target('Refusing a level past the limit', (performance.now() - started) / 1000, 'at most', 2, ' s');
}
