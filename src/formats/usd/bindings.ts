// Which material a prim is bound to: by itself, by an ancestor, or through a collection that holds it.
import { kept } from '../../math/kept.ts';
import { Reading } from '../reading/reading.ts';
import type { Lineage } from './lineage.ts';
import type { Prim } from './prim.ts';

interface Binding {
  readonly material: Prim;
  readonly overridesDescendants: boolean;
  readonly appliesTo: (path: string) => boolean;
}

/** From the strongest. */
export type Bindings = readonly Binding[];

const BINDING = /^material:binding(:collection)?(:preview|:full)?(:\w+)?$/;
const DEEPEST_COLLECTION = 8;
const known = new WeakMap<Prim, Bindings>();

/** Of the paths that a collection includes or excludes, the nearest decides. Failing that, the collections in it do. */
function collectionAt(
  path: string,
  stage: Prim,
  isSimple: boolean,
  outer: readonly string[] = [],
): Binding['appliesTo'] {
  const [holder, name] = [stage.find(path), path.split('.')[1]];
  if (!holder || outer.includes(path) || outer.length > DEEPEST_COLLECTION) return () => false;
  const [includes, excludes] = ['includes', 'excludes'].map((list) => new Set(holder.targets(`${name}:${list}`)));
  if (!isSimple && holder.number(`${name}:includeRoot`)) includes.add('');
  const expands = isSimple || holder.text(`${name}:expansionRule`) !== 'explicitOnly';
  const nested = [...includes]
    .filter((each) => !isSimple && each.includes('.collection:'))
    .map((each) => collectionAt(each, stage, isSimple, [...outer, path]));
  return (candidate) => {
    for (let at = candidate; ; at = at.slice(0, at.lastIndexOf('/'))) {
      if (excludes.has(at)) return false;
      if (includes.has(at) && (expands || at === candidate)) return true;
      if (at === '') return nested.some((holds) => holds(candidate));
    }
  };
}

function ownBindings(prim: Prim, stage: Prim, isSimple: boolean): Bindings {
  // Collections come before direct bindings; and of purposes, preview, whose materials we can read, comes first.
  const rankOf = (name: string): number =>
    (name.includes(':collection') ? 0 : 3) + (name.includes(':preview') ? 0 : name.includes(':full') ? 2 : 1);
  return prim.propertyNames
    .filter((name) => BINDING.test(name) && !name.endsWith(':physics'))
    .sort((a, b) => rankOf(a) - rankOf(b))
    .flatMap((name) => {
      const targets = prim.targets(name);
      const collection = targets.find((target) => target.includes('.collection:'));
      const material = stage.find(targets.find((target) => target !== collection));
      const overridesDescendants = prim.propertyMetadata(name, 'bindMaterialAs') === 'strongerThanDescendants';
      return material
        ? [
            {
              material,
              overridesDescendants,
              appliesTo: collection ? collectionAt(collection, stage, isSimple) : () => true,
            },
          ]
        : [];
    });
}

/** The bindings in force at a prim, given those at its parent. */
export function bindingsAt({ prim, path }: Lineage, outer: Bindings, stage: Prim, reading: Reading): Bindings {
  const written = kept(known, prim, () => ownBindings(prim, stage, reading.repeats('simple bindings')));
  // A prim that copies share has its collections in terms of the first copy.
  const own =
    path === prim.path
      ? written
      : written.map((each) => ({
          ...each,
          appliesTo: (to: string) => each.appliesTo(prim.path + to.slice(path.length)),
        }));
  return own.length === 0
    ? outer
    : [
        ...outer.filter((each) => each.overridesDescendants),
        ...own,
        ...outer.filter((each) => !each.overridesDescendants),
      ];
}

export const boundMaterial = (bindings: Bindings, { path }: Lineage): Prim | undefined =>
  bindings.find(({ appliesTo }) => appliesTo(path))?.material;
