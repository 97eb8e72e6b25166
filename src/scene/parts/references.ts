// Finds what a document's edits name. They name things by path; those of versions 1 and 2 did so by index, and only
// the model itself can say which path that is. All that such indices need is here.
import { kept } from '../../math/kept.ts';
import type { ModelObject, Reference } from '../document.ts';
import type { MaterialEdit } from '../materials/scene-material.ts';
import type { Model } from '../model.ts';
import { pathsOf, type Instance } from '../paths.ts';

/** An index stands for every copy of its part. */
export function partsNamed(model: Model, references: readonly Reference[] = []): Instance[] {
  return references.flatMap((reference) => {
    if (typeof reference === 'string') return pathsOf(model).parts.find(reference);
    const { mounts, placements = [] } = model.parts.at(reference) ?? {};
    return (mounts ?? placements).map((_, copy) => ({ index: reference, copy }));
  });
}

export const pathsOfParts = (model: Model, indices: readonly number[]): string[] =>
  partsNamed(model, indices).map(({ index, copy }) => pathsOf(model).parts.pathOf(index, copy));

export const lightsNamed = (model: Model, references: readonly Reference[]): number[] =>
  references.flatMap((reference) =>
    typeof reference === 'string'
      ? pathsOf(model)
          .lights.find(reference)
          .map(({ index }) => index)
      : reference,
  );

/** A material's path has no slash and may be all digits, so in a document it gets one in front. */
export const materialPaths = (model: Model): string[] => pathsOf(model).materials.map((path) => `/${path}`);

export function editOfMaterial({ materials }: ModelObject, index: number, path: string): MaterialEdit | undefined {
  return materials[index] ? { ...materials[index], ...materials[path] } : materials[path];
}

/** The paths of all that a model holds. The lights and materials are in the order of their indices. */
export interface ModelNames {
  readonly parts: readonly { readonly path: string; readonly index: number }[];
  readonly materials: readonly string[];
  readonly lights: readonly string[];
}

/** Each group that a path lies in, from `/` for the whole model down to the path itself. */
export const groupsOver = (path: string): string[] =>
  path.split('/').map((_, depth, steps) => steps.slice(0, depth + 1).join('/') || '/');

const pathSets = new WeakMap<ModelNames, Set<Reference>>();

/** The same edits with every part named singly by its own path, which is the form that further edits work on. */
export function withPaths(object: ModelObject, names: ModelNames): ModelObject {
  const paths = kept(pathSets, names, () => new Set(names.parts.map(({ path }) => path)));
  // A model that is listed as a whole keeps the edits to its parts as they are.
  if (paths.has('/')) return object;
  const singly = (references: readonly Reference[]): string[] => {
    if (references.every((reference) => paths.has(reference))) return references as string[];
    const named = new Set(references);
    const isNamed = ({ index, path }: ModelNames['parts'][number]): boolean =>
      named.has(index) || named.has(path) || groupsOver(path).some((group) => named.has(group));
    return names.parts.filter(isNamed).map(({ path }) => path);
  };
  const { hiddenParts, hiddenLights, shells, outlines, assignments } = object;
  const materials = names.materials.flatMap((path, index) => {
    const edit = editOfMaterial(object, index, path);
    return edit ? [[path, edit] as const] : [];
  });
  return {
    ...object,
    materials: Object.fromEntries(materials),
    hiddenParts: singly(hiddenParts),
    hiddenLights: names.lights.filter((path, index) => hiddenLights.includes(index) || hiddenLights.includes(path)),
    ...(shells && { shells: singly(shells) }),
    ...(outlines && { outlines: singly(outlines) }),
    ...(assignments && { assignments: assignments.map((each) => ({ ...each, parts: singly(each.parts) })) }),
  };
}
