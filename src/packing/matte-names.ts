// What each instance is called in masks: by its part, and by its material.
import { kept } from '../math/kept.ts';
import type { SceneDocument } from '../scene/document.ts';
import type { MatteKind } from '../scene/passes.ts';
import { pathsOf } from '../scene/paths.ts';
import type { SceneAssets } from '../scene/persistence/assets.ts';
import type { InstanceOwner, MatteNames } from './packed-scene.ts';

const FLOOR = 'Floor';

/** From the shortest to the one that tells most. */
type Spellings = readonly [name: string, path: string, inScene: string];

/** Each takes the shortest spelling that tells it from the others. */
function uniqueNames(things: ReadonlyMap<string, Spellings>): Map<string, string> {
  const count = (counts: Map<string, number>, text: string): number =>
    counts.set(text, (counts.get(text) ?? 0) + 1).get(text)!;
  const uses = [0, 1, 2].map(() => new Map<string, number>());
  for (const spellings of things.values()) spellings.forEach((spelling, level) => count(uses[level], spelling));
  const taken = new Map<string, number>();
  return new Map(
    [...things].map(([key, spellings]) => {
      const name = spellings.find((spelling, level) => spelling && uses[level].get(spelling) === 1) ?? spellings[2];
      const ordinal = count(taken, name);
      return [key, ordinal > 1 ? `${name}~${ordinal}` : name];
    }),
  );
}

function indexed(byInstance: readonly string[]): MatteNames {
  const places = new Map<string, number>();
  const ofInstance = Uint32Array.from(byInstance, (name) => kept(places, name, () => places.size));
  return { names: [...places.keys()], ofInstance };
}

/** The floor's instance, if there is one, follows those of the owners. */
export function matteNames(
  document: SceneDocument,
  assets: SceneAssets,
  owners: readonly InstanceOwner[],
): Record<MatteKind, MatteNames> {
  const objects = new Map(document.objects.map((object) => [object.id, object]));
  const things = new Map<string, Spellings>();
  const keys: string[] = [];
  const materials: string[] = [];
  for (const { objectId, part, shown, materialName, lamp, count } of owners) {
    const object = objects.get(objectId)!;
    const paths = object.kind === 'model' && !lamp ? pathsOf(assets.model(object.source)).parts : undefined;
    for (let place = 0; place < count; place++) {
      const copy = shown?.[place] ?? place;
      const name = paths?.nameOf(part, copy) ?? (lamp ? materialName : object.name);
      const path = paths?.pathOf(part, copy).slice(1) ?? name;
      keys.push(`${objectId}/${path}`);
      things.set(keys.at(-1)!, [name, path, path === object.name ? path : `${object.name}/${path}`]);
      materials.push(materialName || 'Material');
    }
  }
  if (document.floor.kind === 'solid') {
    things.set(FLOOR, [FLOOR, FLOOR, FLOOR]);
    keys.push(FLOOR);
    materials.push(FLOOR);
  }
  const names = uniqueNames(things);
  return { parts: indexed(keys.map((key) => names.get(key)!)), materials: indexed(materials) };
}
