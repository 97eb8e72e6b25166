// Where the bundled command finds the rest of its package. Its own files all lie directly in dist/node.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export function builtFolder(name: 'app' | 'browser'): string {
  const folder = join(dirname(fileURLToPath(import.meta.url)), '..', name);
  if (!existsSync(folder)) throw new Error(`${folder} is missing. Run "npm run build" first.`);
  return folder;
}
