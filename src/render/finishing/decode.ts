// Decodes a backplate or a LUT. The render worker leaves this to the import worker, which has the decoders.
import { naming } from '../../formats/errors.ts';
import type { ReadAsset } from '../../scene/persistence/assets.ts';
import type { DecodeFinishing } from './files.ts';

export const finishingDecoder =
  (readAsset: ReadAsset): DecodeFinishing =>
  async (kind, { name, hash }) => {
    const bytes = await readAsset(hash);
    if (kind === 'photo') return (await import('../../formats/images/photo.ts')).readPhoto(name, bytes);
    const { readCubeLut } = await import('../../formats/images/cube-lut.ts');
    return naming(name, () => readCubeLut(bytes));
  };
