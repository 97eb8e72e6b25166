// Colourways: named sets of the materials that a scene's objects wear.
import type { Colorway, Outfit, SceneDocument, SceneObject } from '../document.ts';
import type { Edit } from './edits.ts';

function outfitOf(object: SceneObject): Outfit | undefined {
  if (object.kind === 'shape') return { material: object.material };
  if (object.kind !== 'model') return undefined;
  return { materials: object.materials, assignments: object.assignments, variant: object.variant };
}

/** Keeps what is worn now. A colourway of that name is replaced. */
export const saveColorway =
  (name: string): Edit =>
  (document) => {
    const { colorways = [], objects } = document;
    const outfits = objects.flatMap((object) => [outfitOf(object) ?? []].flat().map((outfit) => [object.id, outfit]));
    const saved: Colorway = { name, outfits: Object.fromEntries(outfits) };
    const index = colorways.findIndex((other) => other.name === name);
    return { ...document, colorways: index < 0 ? [...colorways, saved] : colorways.with(index, saved) };
  };

function wearing(object: SceneObject, { outfits }: Colorway): SceneObject {
  if (!Object.hasOwn(outfits, object.id)) return object;
  const outfit = outfits[object.id];
  if ('material' in outfit) return object.kind === 'shape' ? { ...object, ...outfit } : object;
  const { materials, assignments, variant } = outfit;
  return object.kind === 'model' ? { ...object, materials, assignments, variant } : object;
}

/** Objects that were added since it was saved stay as they are. */
export const wearColorway =
  (colorway: Colorway): Edit =>
  (document) => ({ ...document, objects: document.objects.map((object) => wearing(object, colorway)) });

export const isWorn = (colorway: Colorway, { objects }: Pick<SceneDocument, 'objects'>): boolean =>
  objects.every((object) => JSON.stringify(outfitOf(wearing(object, colorway))) === JSON.stringify(outfitOf(object)));

export const changeColorways =
  (change: (colorways: readonly Colorway[]) => readonly Colorway[]): Edit =>
  (document) => ({ ...document, colorways: change(document.colorways ?? []) });
