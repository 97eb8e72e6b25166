// Which material a prim is bound to: by itself, by an ancestor, or through a collection that holds it.
import { isWithin } from './layer.ts';
import type { Prim } from './prim.ts';

interface Binding {
  readonly material: Prim;
  readonly overridesDescendants: boolean;
  readonly appliesTo: (path: string) => boolean;
}

/** From the strongest. */
export type Bindings = readonly Binding[];

const BINDING = /^material:binding(:collection)?(:preview|:full)?(:\w+)?$/;
const known = new WeakMap<Prim, Bindings>();

/** The nearest of the paths that a collection includes or excludes decides. */
function collectionAt(path: string, stage: Prim): Binding['appliesTo'] {
  const [includes, excludes] = ['includes', 'excludes'].map(
    (list) => stage.find(path)?.targets(`${path.split('.')[1]}:${list}`) ?? [],
  );
  const nearest = (paths: readonly string[], to: string): number =>
    paths.reduce((most, each) => (isWithin(to, each) ? Math.max(most, each.length) : most), 0);
  return (candidate) => nearest(includes, candidate) > nearest(excludes, candidate);
}

function ownBindings(prim: Prim, stage: Prim): Bindings {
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
        ? [{ material, overridesDescendants, appliesTo: collection ? collectionAt(collection, stage) : () => true }]
        : [];
    });
}

/** The bindings in force at a prim, given those at its parent. */
export function bindingsAt(prim: Prim, outer: Bindings, stage: Prim): Bindings {
  if (!known.has(prim)) known.set(prim, ownBindings(prim, stage));
  const own = known.get(prim)!;
  return own.length === 0
    ? outer
    : [
        ...outer.filter((each) => each.overridesDescendants),
        ...own,
        ...outer.filter((each) => !each.overridesDescendants),
      ];
}

export const boundMaterial = (bindings: Bindings, { path }: Prim): Prim | undefined =>
  bindings.find(({ appliesTo }) => appliesTo(path))?.material;
