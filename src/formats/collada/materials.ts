// The material that an instance of a Collada geometry binds to each group of faces.
import { MapFitter, type Look } from '../assembly/maps.ts';
import type { Reading } from '../reading/reading.ts';
import { readEffect } from './effects.ts';
import type { FaceGroup } from './geometry.ts';
import { byId, type Folder, type Library } from './library.ts';
import { Textures } from './textures.ts';
import type { XmlElement } from './xml.ts';

export interface Binding {
  readonly look: Look | undefined;
  readonly uvSetOf: (name: string) => number;
}

export class Materials {
  readonly #library: Library;
  readonly #reading: Reading;
  readonly #textures: Textures;
  readonly #fitter = new MapFitter();
  readonly #looks = new Map<XmlElement, Look | undefined>();
  readonly #oneSided = new Map<Look, Look>();

  constructor(library: Library, folder: Folder, reading: Reading) {
    this.#library = library;
    this.#reading = reading;
    this.#textures = new Textures(folder, reading);
  }

  /** Where a mesh has faces for its backs, each material shows only from its own side. */
  async bind(instance: XmlElement, { symbol, uvSets }: FaceGroup, hasBacks: boolean): Promise<Binding> {
    const bindings = instance.child('bind_material', 'technique_common')?.all('instance_material') ?? [];
    const binding =
      bindings.find(({ attributes }) => attributes.symbol === symbol) ??
      (bindings.length === 1 ? bindings[0] : undefined);
    const material = binding
      ? await this.#library.follow(binding, 'target', 'material')
      : byId(instance.document, symbol, 'material');
    const look = material && (await this.#look(material));
    const uvSetOf = (name: string): number => {
      const input = binding?.all('bind_vertex_input').find(({ attributes }) => attributes.semantic === name);
      return Math.max(uvSets.indexOf(input?.attributes.input_set ?? ''), 0);
    };
    if (!look || !hasBacks) return { look, uvSetOf };
    if (!this.#oneSided.has(look))
      this.#oneSided.set(look, { ...look, material: { ...look.material, doubleSided: false } });
    return { look: this.#oneSided.get(look), uvSetOf };
  }

  async #look(material: XmlElement): Promise<Look | undefined> {
    if (!this.#looks.has(material)) {
      const instance = material.child('instance_effect');
      const effect = instance && (await this.#library.follow(instance, 'url', 'effect'));
      this.#looks.set(
        material,
        effect && (await readEffect(material.label, effect, this.#textures, this.#fitter, this.#reading)),
      );
    }
    return this.#looks.get(material);
  }
}
