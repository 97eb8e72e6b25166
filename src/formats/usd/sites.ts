// The places that have opinions about one prim, as a tree: each arc (a reference, a variant and so on) hangs one site
// below another.
import { isWithin, type ArcKind, type PrimSpec } from './layer.ts';
import { chained, SAME_TIME, type Layer, type LayerStack, type Timing } from './layers.ts';
import type { Opinion } from './prim.ts';

export interface Link {
  readonly kind: ArcKind | 'variant';
  /** Paths below `from`, in the linked site, lie below `to` in the site above. */
  readonly from: string;
  readonly to: string;
  readonly timing: Timing;
  /** Whether the arc is on this very prim, not on an ancestor. */
  readonly isDirect: boolean;
  /** Tells the arc from others to the same path. */
  readonly label: string;
  readonly site: Site;
}

/** A path in a layer stack, as in OpenUSD's PcpSite. */
export interface Site {
  readonly stack: LayerStack;
  readonly path: string;
  readonly specs: readonly { readonly spec: PrimSpec; readonly layer: Layer; readonly timing: Timing }[];
  /** From the strongest. */
  readonly links: Link[];
  /** The variant sets that have been chosen from. */
  readonly settled: Set<string>;
}

const STRENGTH: readonly Link['kind'][] = ['inherits', 'variant', 'references', 'payload', 'specializes'];

export const siteOf = (stack: LayerStack, path: string, specs: Site['specs'], links: Link[] = []): Site => ({
  stack,
  path,
  specs,
  links,
  settled: new Set(),
});

export const rootSite = (stack: LayerStack): Site =>
  siteOf(
    stack,
    '',
    stack.layers.map(({ layer, timing }) => ({ spec: layer.root, layer, timing })),
  );

export const isEmpty = ({ specs, links }: Site): boolean => specs.length === 0 && links.length === 0;

export const mappedPath = ({ from, to }: Link, path: string): string =>
  isWithin(path, from) ? to + path.slice(from.length) : path;

/** Among arcs of one kind, a prim's own is stronger than its ancestor's. */
export function addLink({ links }: Site, link: Link): void {
  links.push(link);
  links.sort((a, b) => STRENGTH.indexOf(a.kind) - STRENGTH.indexOf(b.kind) || b.to.length - a.to.length);
}

/** The sites of a child, before its own arcs are followed. */
export function childSite({ stack, path, specs, links }: Site, name: string): Site {
  const own = specs.flatMap((entry) =>
    entry.spec.children.has(name) ? [{ ...entry, spec: entry.spec.children.get(name)! }] : [],
  );
  const linked = links.map((link) => ({ ...link, isDirect: false, site: childSite(link.site, name) }));
  return siteOf(
    stack,
    `${path}/${name}`,
    own,
    linked.filter(({ site }) => !isEmpty(site)),
  );
}

/** What an instance shares with others: only what its own arcs bring. */
export function sharedSite({ stack, path, links }: Site): Site {
  return siteOf(
    stack,
    path,
    [],
    links
      .map((link) => (link.isDirect ? link : { ...link, site: sharedSite(link.site) }))
      .filter(({ site }) => !isEmpty(site)),
  );
}

/** Equal for instances with the same content. */
export function contentKey({ stack, path, specs, links }: Site): string {
  const below = links.map(
    ({ kind, label, timing, site }) => `${kind} ${label} ${timing.offset} ${timing.scale} (${contentKey(site)})`,
  );
  return [specs.length > 0 ? `${stack.id}${path}` : '', ...below].join();
}

/** Every site with those above it, from the strongest. */
export function sitesIn(site: Site, above: readonly Site[] = []): { site: Site; above: readonly Site[] }[] {
  return [{ site, above }, ...site.links.flatMap((link) => sitesIn(link.site, [...above, site]))];
}

/** From the strongest. What a prim specializes is weaker than all else, wherever the arc is. */
export function opinionsOf(root: Site): Opinion[] {
  const [strong, weak]: Opinion[][] = [[], []];
  const visit = (site: Site, outer: Timing, mapPath: Opinion['mapPath'], list: Opinion[]): void => {
    for (const { spec, layer, timing } of site.specs)
      list.push({ spec, layer, timing: chained(outer, timing), mapPath });
    for (const link of site.links) {
      visit(
        link.site,
        chained(outer, link.timing),
        (path) => mapPath(mappedPath(link, path)),
        link.kind === 'specializes' ? weak : list,
      );
    }
  };
  visit(root, SAME_TIME, (path) => path, strong);
  return [...strong, ...weak];
}

/** A class that is only inherited from does not make the prim a class. */
export function specifierOf(site: Site): PrimSpec['specifier'] {
  const own = site.specs.find(({ spec }) => spec.specifier !== 'over')?.spec.specifier;
  const linked = own
    ? []
    : site.links.map((link) => specifierOf(link.site)).filter((specifier) => specifier !== 'over');
  return own ?? (linked.length > 0 ? (site.links.some(({ isDirect }) => isDirect) ? 'def' : linked[0]) : 'over');
}

/** Equal for prims whose descendants have the same opinions. Empty for a prim that has none. */
export function descendantsKey({ stack, path, specs, links }: Site): string {
  const below = links.flatMap(({ kind, label, timing, site }) => {
    const key = descendantsKey(site);
    return key && `${kind} ${label} ${timing.offset} ${timing.scale} (${key})`;
  });
  return [specs.some(({ spec }) => spec.children.size > 0) ? `${stack.id}${path}` : '', ...below]
    .filter(Boolean)
    .join();
}

/** Equal for prims that the same ancestors' arcs have brought, and whose paths to other prims so lead alike. */
export const scopeKey = ({ links }: Site): string =>
  links.flatMap(({ isDirect, to, site }) => (isDirect ? [] : `${to}(${scopeKey(site)})`)).join();
