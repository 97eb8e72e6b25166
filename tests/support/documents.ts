// Scene documents with assets, for tests of saving and loading.
import { createHash } from 'node:crypto';
import { ZERO } from '../../src/math/vector.ts';
import { EMPTY_DOCUMENT, NO_TRANSFORM, type ModelObject, type SceneDocument } from '../../src/scene/document.ts';

export const sha256 = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

/** A scene with one model for each hash. */
export function documentUsing(name: string, ...hashes: string[]): SceneDocument {
  const objects = hashes.map((hash, index): ModelObject => ({
    kind: 'model',
    id: `model-${index}`,
    name: 'Model',
    visible: true,
    transform: NO_TRANSFORM,
    source: { entry: `part-${index}.obj`, files: { [`part-${index}.obj`]: hash } },
    upAxis: 'y',
    pivot: ZERO,
    materials: {},
    hiddenParts: [],
    hiddenLights: [],
  }));
  return { ...EMPTY_DOCUMENT, name, objects };
}
