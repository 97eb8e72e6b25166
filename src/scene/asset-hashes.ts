// Which stored files a document needs.
import type { SceneDocument } from './document.ts';

/** Each hash once, sorted. Hidden objects count. */
export function assetHashes({ objects, environment }: SceneDocument): string[] {
  const hashes = objects.flatMap((object) => (object.kind === 'model' ? Object.values(object.source.files) : []));
  if (environment.source.kind === 'image') hashes.push(environment.source.hash);
  return [...new Set(hashes)].sort();
}
