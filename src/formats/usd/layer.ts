// One USD file as it is written, text or binary, before it is composed with the files that it refers to.
import { kept } from '../../math/kept.ts';

export type Numbers = Float32Array | Float64Array | Int32Array;

/**
 * Vectors, matrices and arrays of them are flat, and a quaternion is xyzw. Tokens and asset paths are strings. `null`
 * blocks weaker values.
 */
export type Value = number | string | Numbers | readonly string[] | null;

/** Edits to the list that weaker layers give. */
export interface ListEdits<Item> {
  explicit?: readonly Item[];
  prepend?: readonly Item[];
  append?: readonly Item[];
  delete?: readonly Item[];
}

/**
 * A sublayer, reference, payload or class. With no `asset` it is in the same layers; with no `path`, it is their
 * default prim.
 */
export interface Arc {
  readonly asset: string;
  readonly path: string;
  /** The other layer's times are scaled, then offset. */
  readonly offset: number;
  readonly scale: number;
}

export const ARC_KINDS = ['inherits', 'references', 'payload', 'specializes'] as const;
export type ArcKind = (typeof ARC_KINDS)[number];

export interface Samples {
  readonly times: readonly number[];
  readonly values: readonly Value[];
}

export interface PropertySpec {
  value?: Value;
  samples?: Samples;
  /** A relationship's targets, or an attribute's connections. */
  targets?: ListEdits<string>;
  readonly metadata: Map<string, Value>;
}

/** What one layer says of a prim, or of one of its variants. Booleans in `metadata` are 0 or 1. */
export class PrimSpec {
  specifier: 'def' | 'over' | 'class' = 'over';
  type = '';
  readonly metadata = new Map<string, Value>();
  readonly arcs: Partial<Record<ArcKind, ListEdits<Arc>>> = {};
  readonly selections = new Map<string, string>();
  readonly variantSets = new Map<string, Map<string, PrimSpec>>();
  readonly properties = new Map<string, PropertySpec>();
  readonly children = new Map<string, PrimSpec>();

  child(name: string): PrimSpec {
    return kept(this.children, name, () => new PrimSpec());
  }

  variant(set: string, name: string): PrimSpec {
    return kept(
      kept(this.variantSets, set, () => new Map<string, PrimSpec>()),
      name,
      () => new PrimSpec(),
    );
  }

  property(name: string): PropertySpec {
    return kept(this.properties, name, () => ({ metadata: new Map() }));
  }
}

export interface LayerContent {
  /** Holds the layer's metadata, and its root prims. */
  readonly root: PrimSpec;
  readonly sublayers: readonly Arc[];
}

/** Deeper than any real scene, and shallow enough for the stack. */
export const DEEPEST = 256;

export const arcTo = (asset: string, path = ''): Arc => ({ asset, path, offset: 0, scale: 1 });

/** Applies edits, which are listed from the strongest. */
export function composedList<Item>(
  edits: readonly ListEdits<Item>[],
  keyOf: (item: Item) => unknown = (item) => item,
): readonly Item[] {
  return edits.reduceRight<readonly Item[]>((weaker, { explicit, prepend = [], append = [], delete: deleted = [] }) => {
    const taken = new Set([...prepend, ...append, ...deleted].map(keyOf));
    return explicit ?? [...prepend, ...weaker.filter((item) => !taken.has(keyOf(item))), ...append];
  }, []);
}

export function mappedEdits<From, To>(edits: ListEdits<From>, change: (item: From) => To): ListEdits<To> {
  return {
    explicit: edits.explicit?.map(change),
    prepend: edits.prepend?.map(change),
    append: edits.append?.map(change),
    delete: edits.delete?.map(change),
  };
}

/** Whether `path` is `ancestor`, or a prim or property below it. */
export const isWithin = (path: string, ancestor: string): boolean =>
  path.startsWith(ancestor) && /^[/.]?$/.test(path.charAt(ancestor.length));

export const isNumbers = (value: Value | undefined): value is Numbers => ArrayBuffer.isView(value);
