// IGES: surfaces and solids, with their names and colours.
import { kept } from '../../math/kept.ts';
import { IDENTITY } from '../../math/matrix.ts';
import { InputError } from '../errors.ts';
import { stemOf } from '../files/file-set.ts';
import { decodeNarrow, narrowed } from '../reading/text.ts';
import type { ModelReader } from '../source/scene.ts';
import { atFittingDetail } from './detail.ts';
import { Kernel, type Body } from './kernel.ts';
import { CadScene, faceSetsOf, styleOf } from './face-sets.ts';

/** The last line counts the lines of the four sections before it. */
const TERMINATOR = /S[ \d]{7}G[ \d]{7}D[ \d]{7}P[ \d]{7} *T[ \d]*\d/;
/**
 * What Open CASCADE calls a shape that has no name. To a name it adds the entity's subscript, which is nearly always 0.
 */
const NAMELESS = /^(|COMPOUND|COMPSOLID|SOLID|SHELL|FACE|ASSEMBLY)$/;

/** Columns count bytes. An editor that counts letters has put a line with a UTF-8 letter out of step. */
function inColumns(bytes: Uint8Array): Uint8Array {
  if (!bytes.some((byte) => byte > 127)) return bytes;
  const plain = (letter: string): string => /^\w/.exec(letter.normalize('NFD'))?.[0] ?? '_';
  const lines = decodeNarrow(bytes)
    .split(/\r\n?|\n/)
    .map((line) => (/^.{72}[SGDP][ \d]{7}\s*$/u.test(line) ? line.replace(/\P{ASCII}/gu, plain) : line));
  return new TextEncoder().encode(lines.join('\n'));
}

export const readIges: ModelReader = async (bytes, reading) => {
  const text = inColumns(narrowed(bytes));
  if (!TERMINATOR.test(decodeNarrow(text.subarray(-4096))))
    throw new InputError('the IGES file is cut short: its last line, which counts the others, is missing');
  const kernel = new Kernel('IGES');
  await reading.progress('Loading the IGES reader', 0);
  await kernel.start();

  return atFittingDetail(reading, async (detail, admit) => {
    await reading.progress('Meshing surfaces', 0);
    const bodies = await kernel.mesh(text, detail, admit);
    if (bodies.length === 0) throw new InputError('it holds no surfaces or solids, only curves, points or a drawing');
    const nameOf = ({ name }: Body): string =>
      NAMELESS.test(name) ? stemOf(reading.entry) : name.replace(/\(0\)$/, '');
    const scene = new CadScene(reading);
    const nodes = new Map<number, number>();
    for (const set of faceSetsOf(bodies, nameOf, reading)) {
      const node = kept(nodes, set.body, () => scene.addNode(NAMELESS.test(bodies[set.body].name) ? '' : set.name));
      scene.placeFaces(set, node, IDENTITY, styleOf(set));
    }
    return scene;
  });
};
