// Rewrites src/packing/albedo-tables.json. Run it, as `npm run tables`, after changing a lobe or the size of a table.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';

// Bundled first, because Node 20 cannot run TypeScript.
const entry = join(import.meta.dirname, 'albedo-integrals.ts');
const { output } = await build({ configFile: false, logLevel: 'warn', build: { ssr: entry, write: false } });
const { INTEGRALS, nodeCount, nodeValue } = await import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);

const lines = Object.entries(INTEGRALS).map(([name, integral]) => {
  const values = Array.from({ length: nodeCount(integral.table) }, (_, index) => nodeValue(integral, index));
  return `  "${name}": ${JSON.stringify(values)}`;
});
writeFileSync(join(import.meta.dirname, '../../src/packing/albedo-tables.json'), `{\n${lines.join(',\n')}\n}\n`);
