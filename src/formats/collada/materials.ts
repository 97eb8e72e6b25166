// The material that an instance of a Collada geometry binds to each group of faces.
import { kept } from '../../math/kept.ts';
import { facesIn, type SourceMaterial } from '../source/material.ts';
import type { Reading } from '../reading/reading.ts';
import type { SourceMesh } from '../source/scene.ts';
import { readEffect } from './effects.ts';
import type { FaceGroup, Geometry } from './geometry.ts';
import { byId, type Folder, type Library } from './library.ts';
import { Textures } from './textures.ts';
import type { XmlElement } from './xml.ts';

export class Materials {
  readonly #library: Library;
  readonly #reading: Reading;
  readonly #textures: Textures;
  readonly #known = new Map<XmlElement, SourceMaterial | undefined>();
  readonly #oneSided = new Map<SourceMaterial, SourceMaterial>();

  constructor(library: Library, folder: Folder, reading: Reading) {
    this.#library = library;
    this.#reading = reading;
    this.#textures = new Textures(folder, reading);
  }

  /** Where a mesh has faces for its backs, each material shows only from its own side. */
  async bind(
    instance: XmlElement,
    { polygons, hasBacks }: Geometry,
    { faces, symbol, uvSets }: FaceGroup,
  ): Promise<Pick<SourceMesh, 'geometry' | 'material'>> {
    const bindings = instance.child('bind_material', 'technique_common')?.all('instance_material') ?? [];
    const binding =
      bindings.find(({ attributes }) => attributes.symbol === symbol) ??
      (bindings.length === 1 ? bindings[0] : undefined);
    const material = binding
      ? await this.#library.follow(binding, 'target', 'material')
      : byId(instance.document, symbol, 'material');
    const read = material && (await this.#read(material));
    const uvSetOf = (name: string): number => {
      const input = binding?.all('bind_vertex_input').find(({ attributes }) => attributes.semantic === name);
      return Math.max(uvSets.indexOf(input?.attributes.input_set ?? ''), 0);
    };
    const sided = read && hasBacks ? kept(this.#oneSided, read, () => ({ ...read, doubleSided: false })) : read;
    return facesIn(sided, polygons, faces, uvSetOf);
  }

  async #read(material: XmlElement): Promise<SourceMaterial | undefined> {
    if (!this.#known.has(material)) {
      const instance = material.child('instance_effect');
      const effect = instance && (await this.#library.follow(instance, 'url', 'effect'));
      this.#known.set(material, effect && (await readEffect(material.label, effect, this.#textures, this.#reading)));
    }
    return this.#known.get(material);
  }
}
