// Stored files go by the hash of their content.
import type { Outfit, SceneDocument } from '../document.ts';
import type { ImageFile, Maps, MaterialEdit } from '../materials/scene-material.ts';

const editsIn = (outfit: Outfit): MaterialEdit[] =>
  'material' in outfit
    ? [outfit.material]
    : [...Object.values(outfit.materials), ...(outfit.assignments ?? []).map(({ material }) => material)];

const mapsIn = (outfit: Outfit): Maps[] => editsIn(outfit).flatMap(({ maps }) => maps ?? []);

export interface WornImages {
  readonly maps: readonly Maps[];
  readonly labels: readonly ImageFile[];
  /** Those of the maps that may displace. */
  readonly heights?: readonly ImageFile[];
}

/** The images that a document's objects wear now. */
export function imagesWorn({ objects }: SceneDocument): Required<WornImages> {
  const dressed = objects.filter((object) => object.kind === 'model' || object.kind === 'shape');
  const displaced = dressed.filter((object) => editsIn(object).some(({ mapping }) => mapping?.displacement));
  return {
    maps: dressed.flatMap(mapsIn),
    labels: dressed.flatMap(({ labels = [] }) => labels.map(({ image }) => image)),
    heights: displaced.flatMap(mapsIn).flatMap(({ height }) => height ?? []),
  };
}

/** The photograph that is shown. A document keeps it while another kind of background is tried. */
export const backplateOf = ({ background }: Pick<SceneDocument, 'background'>): ImageFile | undefined =>
  background.kind === 'photo' ? background.photo : undefined;

/** The images that are worn, those that only its colourways need, and its backplate and LUT. */
export function imageFiles(document: SceneDocument): ImageFile[] {
  const { maps, labels } = imagesWorn(document);
  const spare = (document.colorways ?? []).flatMap(({ outfits }) => Object.values(outfits).flatMap(mapsIn));
  const finishing = [document.background.photo, document.display.lut].filter((file) => file !== undefined);
  return [...[...maps, ...spare].flatMap((set) => Object.values(set)), ...labels, ...finishing];
}

/** The files that a document needs, hidden objects included: each hash once, sorted. */
export function assetHashes(document: SceneDocument): string[] {
  const { objects, environment } = document;
  const hashes = objects.flatMap((object) => (object.kind === 'model' ? Object.values(object.source.files) : []));
  for (const object of objects)
    if (object.kind === 'light' && object.light.profile) hashes.push(object.light.profile.hash);
  if (environment.source.kind === 'image') hashes.push(environment.source.hash);
  for (const { hash } of imageFiles(document)) hashes.push(hash);
  return [...new Set(hashes)].sort();
}

/** SHA-256, in lower-case hexadecimal. */
export async function hashOf(bytes: Uint8Array): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', bytes as Uint8Array<ArrayBuffer>);
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
}
