// Composes layers into one tree of prims: follows sublayers, inherits, variants, references, payloads and specializes.
import { InputError } from '../errors.ts';
import { nameOf } from '../files/file-set.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Reading } from '../reading/reading.ts';
import { ARC_KINDS, composedList, DEEPEST, isWithin, mappedEdits, type Arc, type ArcKind } from './layer.ts';
import { chained, SAME_TIME, timingBetween, type Layer, type Layers, type LayerStack, type Timing } from './layers.ts';
import { Prim } from './prim.ts';
import {
  addLink,
  childSite,
  contentKey,
  descendantsKey,
  isEmpty,
  mappedPath,
  opinionsOf,
  rootSite,
  scopeKey,
  sharedSite,
  siteOf,
  sitesIn,
  specifierOf,
  type Link,
  type Site,
} from './sites.ts';

/** An arc, with the layer that it is written in and that layer's time in its stack. */
type Authored = Arc & { readonly layer: Layer; readonly timing: Timing };

const UNSUPPORTED: Readonly<Record<string, string>> = {
  clips: 'Left out animation in value clips.',
  relocates: 'Prims that it relocates stay where they were.',
};
/** Real prims have dozens. Files that each refer twice to the next would have billions. */
const MOST_ARCS_OF_A_PRIM = 20_000;

function defaultPrimOf({ layers }: LayerStack): string {
  const named = layers[0].layer.root.metadata.get('defaultPrim');
  const name =
    typeof named === 'string'
      ? named
      : layers.flatMap(({ layer }) => [...layer.root.children]).find(([, spec]) => spec.specifier === 'def')?.[0];
  return `/${name ?? ''}`.replace('//', '/');
}

export class Composer {
  readonly #layers: Layers;
  readonly #reading: Reading;
  readonly #prototypes = new Map<string, Prim>();
  /** By `descendantsKey`: how many prims it took to compose them. */
  readonly #sizes = new Map<string, { prims: number; skeletons: number }>();
  /** Repeats that cannot be shared. They are counted first and composed last, so too many are refused at once. */
  readonly #deferred: (() => Promise<void>)[] = [];
  #isCounting = true;
  #prims = 0;
  #skeletons = 0;
  #arcs = 0;

  constructor(layers: Layers, reading: Reading) {
    this.#layers = layers;
    this.#reading = reading;
  }

  async compose(root: Layer): Promise<Prim> {
    const stage = await this.#prim(rootSite(await this.#layers.stackOf(root)), 0, 0, 1);
    this.#isCounting = false;
    for (const compose of this.#deferred) await compose();
    return stage;
  }

  #count(prims: number): void {
    if (this.#isCounting) checkLimit('instances', (this.#prims += prims));
  }

  /** `done` and `share` are of the whole work, for progress. */
  async #prim(site: Site, depth: number, done: number, share: number): Promise<Prim> {
    if (depth > DEEPEST) throw new InputError(`prims are nested more than ${DEEPEST} deep`);
    this.#count(1);
    await this.#reading.progress('Composing the scene', done);
    const prim = new Prim(
      site.path,
      opinionsOf(site),
      specifierOf(site),
      this.#reading.repeats('default over lone sample'),
    );
    for (const [key, warning] of Object.entries(UNSUPPORTED))
      if (prim.metadata(key) !== undefined) this.#reading.warn(warning);
    if (prim.type === 'Skeleton') this.#skeletons++;

    const shared = sharedSite(site);
    const isInstance = Boolean(prim.metadata('instanceable')) && !isEmpty(shared);
    const content = isInstance ? shared : site;
    const descendants = descendantsKey(content);
    if (descendants === '') return prim;
    // A plain reference is as good as an instance, unless it changes the descendants or what they are connected to.
    const isPlainCopy =
      descendants === descendantsKey(shared) && !prim.propertyNames.some((name) => /^(in|out)puts:/.test(name));
    const key = isInstance ? contentKey(shared) : isPlainCopy ? `${scopeKey(site)} ${descendants}` : undefined;
    const first = key === undefined ? undefined : this.#prototypes.get(key);
    if (first) return Object.assign(prim, { children: first.children, contentPath: first.path });

    const children = new Map<string, Prim>();
    prim.children = children;
    const known = this.#sizes.get(descendants);
    if (known && this.#isCounting && !isInstance) {
      this.#count(known.prims);
      this.#skeletons += known.skeletons;
      this.#deferred.push(() => this.#fill(children, content, depth, 1, 0));
    } else {
      const [prims, skeletons] = [this.#prims, this.#skeletons];
      await this.#fill(children, content, depth, done, share);
      this.#sizes.set(descendants, { prims: this.#prims - prims, skeletons: this.#skeletons - skeletons });
    }
    // Meshes find their skeleton by its path, so each copy needs its own.
    if (key !== undefined && (isInstance || this.#sizes.get(descendants)?.skeletons === 0))
      this.#prototypes.set(key, prim);
    return prim;
  }

  async #fill(children: Map<string, Prim>, content: Site, depth: number, done: number, share: number): Promise<void> {
    const names = [
      ...new Set(
        opinionsOf(content)
          .toReversed()
          .flatMap(({ spec }) => [...spec.children.keys()]),
      ),
    ];
    for (const [i, name] of names.entries()) {
      const child = childSite(content, name);
      this.#arcs = 0;
      await this.#follow(child, []);
      await this.#chooseVariants(child, []);
      const isActive =
        opinionsOf(child)
          .find(({ spec }) => spec.metadata.has('active'))
          ?.spec.metadata.get('active') !== 0;
      if (isActive)
        children.set(name, await this.#prim(child, depth + 1, done + (share * i) / names.length, share / names.length));
    }
  }

  /** Follows the arcs, other than variants, of a site and of those below it. */
  async #follow(site: Site, above: readonly Site[]): Promise<void> {
    for (const link of site.links) await this.#follow(link.site, [...above, site]);
    for (const kind of ARC_KINDS) {
      const edits = site.specs.flatMap(({ spec, layer, timing }) =>
        spec.arcs[kind] ? [mappedEdits(spec.arcs[kind], (arc) => ({ ...arc, layer, timing }))] : [],
      );
      for (const arc of composedList(edits, ({ asset, path, offset, scale }) => [asset, path, offset, scale].join()))
        await this.#link(site, kind, arc, above);
    }
    for (const link of site.links.slice()) await this.#implyClasses(site, link, above);
  }

  async #link(site: Site, kind: ArcKind, arc: Authored, above: readonly Site[]): Promise<void> {
    const layer = arc.asset ? await this.#layers.referredTo(arc.asset, arc.layer) : undefined;
    if (arc.asset && !layer) return;
    const stack = layer ? await this.#layers.stackOf(layer) : site.stack;
    const path = arc.path || defaultPrimOf(stack);
    const chain = [...above, site];
    const target = `${path} in ${nameOf(stack.layers[0].layer.location.path)}`;
    if (chain.some((other) => other.stack === stack && (isWithin(other.path, path) || isWithin(path, other.path)))) {
      return this.#reading.warn(`Left out a reference to ${target}, which leads back to itself.`);
    }
    if (++this.#arcs > MOST_ARCS_OF_A_PRIM || chain.length > DEEPEST)
      throw new InputError(`the prim ${chain[0].path} has too many references`);

    const linked = await this.#siteAt(stack, path, chain);
    const timing = layer
      ? chained(arc.timing, timingBetween(arc.layer, layer, arc))
      : { offset: arc.offset, scale: arc.scale > 0 ? arc.scale : 1 };
    const isClass = kind === 'inherits' || kind === 'specializes';
    // An empty class is kept, since a scene that refers to this one may fill it.
    if (isClass || !isEmpty(linked))
      addLink(site, { kind, from: path, to: site.path, timing, isDirect: true, label: '', site: linked });
    else this.#reading.warn(`Left out a reference to ${target}, which is not there.`);
  }

  /** A class that a referenced asset inherits can be changed by the scene that refers to the asset. */
  async #implyClasses(site: Site, link: Link, above: readonly Site[]): Promise<void> {
    for (const { kind, from, isDirect } of link.site.links) {
      const path = mappedPath(link, from);
      if (
        !isDirect ||
        (kind !== 'inherits' && kind !== 'specializes') ||
        site.links.some((other) => other.kind === kind && other.from === path)
      )
        continue;
      if (isWithin(site.path, path) || (link.site.stack === site.stack && path === from)) continue;
      await this.#link(site, kind, { asset: '', path, ...SAME_TIME, ...site.stack.layers[0] }, above);
    }
  }

  /** The prim's own variants are left unchosen, because whoever refers to it may choose them. */
  async #siteAt(stack: LayerStack, path: string, above: readonly Site[]): Promise<Site> {
    let site = rootSite(stack);
    for (const name of path.split('/').slice(1)) {
      await this.#chooseVariants(site, above);
      site = childSite(site, name);
      // An ancestor that is being composed further up has only its plain content to offer.
      if (!above.some((other) => other.stack === stack && other.path === site.path))
        await this.#follow(site, site.path === path ? above : [...above, siteOf(stack, path, [])]);
    }
    return site;
  }

  /** A variant can bring more variant sets, and choices for them, so one is settled at a time. */
  async #chooseVariants(root: Site, outer: readonly Site[]): Promise<void> {
    for (;;) {
      const sites = sitesIn(root, outer);
      const selectionOf = (set: string): string | undefined =>
        sites
          .flatMap(({ site }) => site.specs)
          .find(({ spec }) => spec.selections.has(set))
          ?.spec.selections.get(set);
      const open = sites.flatMap(({ site, above }) =>
        site.specs.flatMap(({ spec }) => [...spec.variantSets.keys()].map((set) => ({ site, above, set }))),
      );
      const next = open.find(({ site, set }) => !site.settled.has(set) && selectionOf(set) !== undefined);
      if (!next) return;

      const { site, above, set } = next;
      const name = selectionOf(set)!;
      site.settled.add(set);
      const specs = site.specs.flatMap((entry) =>
        [entry.spec.variantSets.get(set)?.get(name) ?? []].flat().map((spec) => ({ ...entry, spec })),
      );
      const variant = siteOf(site.stack, site.path, specs);
      await this.#follow(variant, above);
      addLink(site, {
        kind: 'variant',
        from: site.path,
        to: site.path,
        timing: SAME_TIME,
        isDirect: true,
        label: `${set}=${name}`,
        site: variant,
      });
    }
  }
}
