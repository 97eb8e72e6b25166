// Mends three faults in three.js's EXR loader as it is bundled. The build fails if an upgrade changes the lines
// concerned.
import type { Plugin } from 'vite';

const MENDS: readonly [fault: string, mend: string][] = [
  // On Huffman data that holds too much, it carries on without advancing, for ever.
  ['return false;', "throw new Error('Huffman data overruns its chunk');"],
  // It looks for the end of a name beyond the end of the file, for ever.
  ['uintBuffer[ offset.value + endOffset ] != 0', 'uintBuffer[ offset.value + endOffset ] > 0'],
  // In DWAA tiles, it takes the number of deflated coefficients for their size in bytes.
  ['inOffset.value + dwaHeader.totalAcUncompressedCount', 'inOffset.value + dwaHeader.acCompressedSize'],
  ['inOffset.value += dwaHeader.totalAcUncompressedCount', 'inOffset.value += dwaHeader.acCompressedSize'],
];

function mended(code: string, [fault, mend]: (typeof MENDS)[number]): string {
  if (!code.includes(fault))
    throw new Error(`three's EXR loader no longer has "${fault}": see whether it still needs mending.`);
  return code.replaceAll(fault, mend);
}

export const mendExrLoader = (): Plugin => ({
  name: 'raystep:mend-exr-loader',
  enforce: 'pre',
  // The development server runs no plugin on what it has bundled beforehand.
  config: () => ({ optimizeDeps: { exclude: ['three'] } }),
  transform: { filter: { id: /\/three\/.*\/EXRLoader\.js/ }, handler: (code) => MENDS.reduce(mended, code) },
});
