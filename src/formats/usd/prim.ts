// A prim of the composed scene. Each question about it is answered by the strongest of the layers that have an opinion.
import {
  composedList,
  isNumbers,
  mappedEdits,
  type Numbers,
  type PrimSpec,
  type Samples,
  type Value,
} from './layer.ts';
import type { Layer, Timing } from './layers.ts';

export interface Opinion {
  readonly spec: PrimSpec;
  readonly layer: Layer;
  /** From the layer's times and paths to the scene's. */
  readonly timing: Timing;
  readonly mapPath: (path: string) => string;
}

export class Prim {
  readonly path: string;
  readonly type: string;
  /** Whether it is there to be drawn, rather than only to be referred to. */
  readonly isDefined: boolean;
  /** Copies share the children of the first of them, whose path is then `contentPath`. */
  children: ReadonlyMap<string, Prim> = new Map();
  contentPath: string;
  readonly #opinions: readonly Opinion[];
  readonly #prefersDefaults: boolean;

  constructor(path: string, opinions: readonly Opinion[], specifier: PrimSpec['specifier'], prefersDefaults: boolean) {
    this.#prefersDefaults = prefersDefaults;
    this.path = this.contentPath = path;
    this.#opinions = opinions;
    this.type = opinions.find(({ spec }) => spec.type)?.spec.type ?? '';
    this.isDefined = specifier === 'def';
  }

  get name(): string {
    return this.path.slice(this.path.lastIndexOf('/') + 1);
  }

  get propertyNames(): string[] {
    return [...new Set(this.#opinions.flatMap(({ spec }) => [...spec.properties.keys()]))];
  }

  /** The prim at a path that counts from this one. A property at its end is ignored. */
  find(path: string | undefined): Prim | undefined {
    return path
      ? path
          .split('.')[0]
          .split('/')
          .filter(Boolean)
          .reduce<Prim | undefined>((prim, name) => prim?.children.get(name), this)
      : undefined;
  }

  metadata(key: string): Value | undefined {
    return this.#opinions.find(({ spec }) => spec.metadata.has(key))?.spec.metadata.get(key);
  }

  propertyMetadata(name: string, key: string): Value | undefined {
    return this.#opinions
      .map(({ spec }) => spec.properties.get(name)?.metadata.get(key))
      .find((value) => value !== undefined);
  }

  /** At rest: the attribute's only sample, or its default, or with none its first sample. */
  value(name: string): Exclude<Value, null> | undefined {
    const property = this.#strongest(name)?.spec.properties.get(name);
    if (property?.samples?.times.length === 1 && !this.#prefersDefaults) return property.samples.values[0] ?? undefined;
    return property?.value ?? property?.samples?.values.find((value) => value !== null) ?? undefined;
  }

  number(name: string): number | undefined {
    const value = this.value(name);
    return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
  }

  numbers(name: string): Numbers | undefined {
    const value = this.value(name);
    return isNumbers(value) ? value : undefined;
  }

  text(name: string): string | undefined {
    const value = this.value(name);
    return typeof value === 'string' ? value : undefined;
  }

  texts(name: string): readonly string[] {
    const value = this.value(name);
    return Array.isArray(value) ? (value as string[]) : [];
  }

  /** In the scene's time codes. Undefined unless there are several. */
  samples(name: string): Samples | undefined {
    const opinion = this.#strongest(name);
    const samples = opinion?.spec.properties.get(name)?.samples;
    if (!opinion || !samples || samples.times.length < 2) return undefined;
    return {
      values: samples.values,
      times: samples.times.map((time) => opinion.timing.offset + opinion.timing.scale * time),
    };
  }

  /** The layer that an asset path in the attribute counts from. */
  layerOf(name: string): Layer | undefined {
    return this.#strongest(name)?.layer;
  }

  /** A relationship's targets, or an attribute's connections. */
  targets(name: string): readonly string[] {
    return composedList(
      this.#opinions.flatMap(({ spec, mapPath }) => {
        const edits = spec.properties.get(name)?.targets;
        return edits ? [mappedEdits(edits, mapPath)] : [];
      }),
    );
  }

  #strongest(name: string): Opinion | undefined {
    return this.#opinions.find(({ spec }) => {
      const property = spec.properties.get(name);
      return property?.value !== undefined || property?.samples?.times.length;
    });
  }
}
