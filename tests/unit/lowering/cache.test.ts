import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { LoweringCache } from '../../../src/lowering/build/cache.ts';
import { scratchFolder } from '../../support/command.ts';

test('a module is lowered again only when it, or a file that it was made from, has changed', () => {
  const root = scratchFolder(onTestFinished);
  const [first, second] = [join(root, 'first.ts'), join(root, 'second.ts')];
  let runs = 0;
  const codeOf = (source: string, file: string): string =>
    new LoweringCache(root).get(join(root, 'module.ts'), source, () => ({
      code: `${source} ${readFileSync(file, 'utf8')} ${++runs}`,
      files: [file],
    })).code;

  writeFileSync(first, 'old');
  expect([codeOf('a', first), codeOf('a', first), codeOf('b', first)]).toEqual(['a old 1', 'a old 1', 'b old 2']);
  writeFileSync(first, 'new');
  expect(codeOf('b', first)).toBe('b new 3');
  rmSync(first);
  writeFileSync(second, 'moved');
  expect(codeOf('b', second)).toBe('b moved 4');
});
