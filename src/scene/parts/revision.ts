// Puts a revised file in the place of a model's. Parts that are still there keep what they were given.
import { kept } from '../../math/kept.ts';
import { determinant, IDENTITY, invert, multiply, transformPoint, transformVector } from '../../math/matrix.ts';
import { scale } from '../../math/vector.ts';
import type { Label, ModelObject, ModelSource, SceneDocument } from '../document.ts';
import { changeColorways } from '../editing/colorways.ts';
import { changeObject } from '../editing/edits.ts';
import type { Model } from '../model.ts';
import { restPlacement } from './bodies.ts';
import { listParts } from './listing.ts';
import { partsNamed, withPaths } from './references.ts';

export interface Revision {
  readonly document: SceneDocument;
  /** Paths in the new file, and in the old. */
  readonly added: readonly string[];
  readonly gone: readonly string[];
}

/** Ever looser ways to know a part again: the whole path; without the top, which often holds the revision; its name. */
const LIKENESSES: readonly ((path: string) => string)[] = [
  (path) => path,
  (path) => path.replace(/^\/[^/]*(?=\/)/, ''),
  (path) => path.slice(path.lastIndexOf('/')).toLowerCase(),
];

/** From old paths to new. A likeness counts only where it fits one of each. */
export function matchPaths(before: readonly string[], after: readonly string[]): Map<string, string> {
  if (before.length === 1 && after.length === 1) return new Map([[before[0], after[0]]]);
  const matches = new Map<string, string>();
  for (const likeness of LIKENESSES) {
    const taken = new Set(matches.values());
    const alike = new Map<string, [string[], string[]]>();
    for (const path of before)
      if (!matches.has(path)) kept(alike, likeness(path), (): [string[], string[]] => [[], []])[0].push(path);
    for (const path of after) if (!taken.has(path)) alike.get(likeness(path))?.[1].push(path);
    for (const [old, revised] of alike.values())
      if (old.length === 1 && revised.length === 1) matches.set(old[0], revised[0]);
  }
  return matches;
}

const rekeyed = <Value>(record: Readonly<Record<string, Value>>, matches: Map<string, string>): Record<string, Value> =>
  Object.fromEntries(
    Object.entries(record).flatMap(([key, value]) => (matches.has(key) ? [[matches.get(key), value]] : [])),
  );

export function revise(
  document: SceneDocument,
  object: ModelObject,
  old: Model,
  model: Model,
  source: ModelSource,
): Revision {
  const [before, after] = [listParts(old), listParts(model)];
  const [oldParts, newParts] = [before, after].map((names) => names.parts.map(({ path }) => path));
  const parts = matchPaths(oldParts, newParts);
  const renamed = (paths: readonly unknown[], matches = parts): string[] =>
    paths.flatMap((path) => matches.get(String(path)) ?? []);
  // The new file's units for each of the old one's.
  const ratio = old.metersPerUnit && model.metersPerUnit ? old.metersPerUnit / model.metersPerUnit : 1;

  function outfitOf(worn: ModelObject): Pick<ModelObject, 'materials' | 'assignments' | 'variant'> {
    const { materials, assignments, variant } = withPaths(worn, before);
    return {
      materials: rekeyed(materials, matchPaths(before.materials, after.materials)),
      assignments: assignments
        ?.map((each) => ({ ...each, parts: renamed(each.parts) }))
        .filter((each) => each.parts.length > 0),
      variant,
    };
  }

  /** A label goes with its part, if that stands elsewhere in the new file. */
  function moved(label: Label): Label[] {
    const part = parts.get(label.part);
    if (part === undefined) return [];
    const from = restPlacement(old, partsNamed(old, [label.part])[0]);
    const to = restPlacement(model, partsNamed(model, [part])[0]);
    const move = ratio === 1 && determinant(from) * determinant(to) !== 0 ? multiply(to, invert(from)) : IDENTITY;
    const position = scale(transformPoint(move, label.position), ratio);
    const [normal, up] = [transformVector(move, label.normal), transformVector(move, label.up)];
    return [{ ...label, part, position, normal, up, width: label.width * ratio }];
  }

  const named = withPaths(object, before);
  const edits = Object.entries(rekeyed(object.parts ?? {}, parts));
  const revised: ModelObject = {
    ...named,
    ...outfitOf(object),
    source,
    upAxis: object.upAxis === old.upAxis ? model.upAxis : object.upAxis,
    pivot: scale(object.pivot, ratio),
    transform: { ...object.transform, scale: scale(object.transform.scale, 1 / ratio) },
    metersPerUnit: object.metersPerUnit && object.metersPerUnit / ratio,
    parts: Object.fromEntries(
      edits.map(([path, edit]) => [path, { ...edit, offset: edit.offset && scale(edit.offset, ratio) }]),
    ),
    labels: object.labels?.flatMap(moved),
    hiddenParts: renamed(named.hiddenParts),
    hiddenLights: renamed(named.hiddenLights, matchPaths(before.lights, after.lights)),
    shells: named.shells && renamed(named.shells),
    outlines: named.outlines && renamed(named.outlines),
  };
  const inColorways = changeColorways((colorways) =>
    colorways.map(({ name, outfits }) => {
      const worn = Object.hasOwn(outfits, object.id) ? outfits[object.id] : undefined;
      if (!worn || 'material' in worn) return { name, outfits };
      const outfit = outfitOf({ ...object, assignments: undefined, variant: undefined, ...worn });
      return { name, outfits: { ...outfits, [object.id]: outfit } };
    }),
  );
  const matched = new Set(parts.values());
  return {
    document: changeObject(object.id, () => revised)(document.colorways ? inColorways(document) : document),
    added: newParts.filter((path) => !matched.has(path)),
    gone: oldParts.filter((path) => !parts.has(path)),
  };
}
