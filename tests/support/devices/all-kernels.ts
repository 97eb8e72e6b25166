// Every kernel that the product lowers, found by reading its source.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../config/shared.ts';
import type { LoweredKernel } from '../../../src/lowering/lowered.ts';
import { lowerCalls } from '../../../src/lowering/plugin.ts';

export function allKernels(): LoweredKernel<never>[] {
  const files = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.ts'),
  );
  return files.flatMap((file) => {
    const path = join(root, 'src', file);
    const source = readFileSync(path, 'utf8');
    if (!source.includes('lowered(')) return [];
    return [...lowerCalls(source, path).code.matchAll(/JSON\.parse\('(\{"name":[^']*)'[^']*'([^']*)'/g)].map(
      ([, head, body]) => ({ ...JSON.parse(head), body: JSON.parse(body) }) as LoweredKernel<never>,
    );
  });
}
