// Stored files go by the hash of their content.
import type { SceneDocument } from '../document.ts';

/** The files that a document needs, hidden objects included: each hash once, sorted. */
export function assetHashes({ objects, environment }: SceneDocument): string[] {
  const hashes = objects.flatMap((object) => (object.kind === 'model' ? Object.values(object.source.files) : []));
  for (const object of objects)
    if (object.kind === 'light' && object.light.profile) hashes.push(object.light.profile.hash);
  if (environment.source.kind === 'image') hashes.push(environment.source.hash);
  return [...new Set(hashes)].sort();
}

/** SHA-256, in lower-case hexadecimal. */
export async function hashOf(bytes: Uint8Array): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', bytes as Uint8Array<ArrayBuffer>);
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
}
