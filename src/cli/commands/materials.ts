// `raystep materials`: the library that --material draws on.
import { LIBRARY, searchMaterials } from '../../scene/materials/library.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  introduction:
    'Usage: raystep materials [WORD...]\n\nLists the materials of the library, or those that the words find.',
  flags: {},
  run(words) {
    const materials = searchMaterials(LIBRARY, words.join(' ')).map(({ name, category }) => ({ name, category }));
    const text = materials.map(({ name, category }) => category.padEnd(20) + name).join('\n');
    return Promise.resolve({ json: { materials }, text: text || 'No material matches.' });
  },
});
