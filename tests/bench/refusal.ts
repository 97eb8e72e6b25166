// How soon a model with too many triangles is refused, as text and in binary.
import { appendFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LIMITS } from '../../src/formats/reading/limits.ts';
import { runRaystep } from '../support/command.ts';
import { SCRATCH } from './renders.ts';
import { figure, rounded, target } from './report.ts';

const TRIANGLES = 1.02 * LIMITS.triangles;
const STL = { header: 80, triangle: 50 };

function writeObj(file: string): void {
  writeFileSync(file, 'v 0.123456 0.654321 1.234567\n'.repeat(TRIANGLES / 2));
  appendFileSync(file, 'f 1234567 1234568 1234569\n'.repeat(TRIANGLES));
}

function writeStl(file: string): void {
  const header = Buffer.alloc(STL.header + 4);
  header.writeUInt32LE(TRIANGLES, STL.header);
  writeFileSync(file, header);
  truncateSync(file, header.length + TRIANGLES * STL.triangle);
}

async function secondsToRefuse(name: string, write: (file: string) => void): Promise<number> {
  const file = join(SCRATCH, name);
  write(file);
  const startedAt = performance.now();
  const { stderr } = await runRaystep(['info', file]);
  const seconds = (performance.now() - startedAt) / 1000;
  rmSync(file);
  if (!stderr.includes('too large')) throw new Error(`${name} was not refused for its size: ${stderr}`);
  figure(name, `refused after ${rounded(seconds)} s`);
  return seconds;
}

export async function refusal(): Promise<void> {
  const stl = await secondsToRefuse('huge.stl', writeStl);
  target('Time to refuse, OBJ / STL', (await secondsToRefuse('huge.obj', writeObj)) / stl, 'at most', 2);
}
