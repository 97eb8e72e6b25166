// One .model file of a 3MF package: its objects, its groups of colours and textures, and its build.
import { IDENTITY, type Affine } from '../../math/matrix.ts';
import { LINEAR_OF_BYTE } from '../../math/srgb.ts';
import { addScaled, scale, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { WrapMode } from '../../scene/material.ts';
import { InputError, quoted } from '../errors.ts';
import { IntegerList, PositionList } from '../meshing/lists.ts';
import { NONE } from '../meshing/mesher.ts';
import type { Reading } from '../reading/reading.ts';
import { forEachTag, type Tag } from './xml.ts';

/** A build item or a component. */
export interface Use {
  readonly objectId: number;
  /** Another .model file, by the production extension. */
  readonly path: string | undefined;
  readonly transform: Affine;
}

export interface ObjectResource {
  readonly name: string;
  readonly positions: PositionList;
  readonly corners: IntegerList;
  /** For each triangle its group, and for each corner its entry in that; NONE for no property. */
  readonly groups: IntegerList;
  readonly entries: IntegerList;
  /** By triangle, what a slicer's brush painted on it. */
  readonly brushwork: Map<number, string>;
  readonly components: Use[];
}

export type PropertyGroup =
  | { readonly kind: 'materials' | 'colors'; readonly entries: { name: string; color: Vec3 }[] }
  | { readonly kind: 'uvs'; readonly entries: [u: number, v: number][]; readonly textureId: number }
  | { readonly kind: 'layers'; readonly entries: number[][]; readonly groupIds: readonly number[] };

export interface TextureResource {
  readonly path: string;
  readonly wrapU: WrapMode;
  readonly wrapV: WrapMode;
  readonly filter: 'linear' | 'nearest';
}

const MILLIMETRES = new Map([
  ['micron', 0.001],
  ['millimeter', 1],
  ['centimeter', 10],
  ['inch', 25.4],
  ['foot', 304.8],
  ['meter', 1000],
]);
/** Slices and triangle sets add nothing to how a mesh looks. */
const KNOWN_EXTENSIONS = /\/(core|material|production|slice|trianglesets)\//;

function colorOf(tag: Tag, attribute: string): Vec3 {
  const text = tag.attributes[attribute]?.trim() ?? '#CCCCCC';
  if (!/^#[\da-f]{6}([\da-f]{2})?$/i.test(text))
    throw new InputError(`${quoted(text)} is not a colour such as #RRGGBB`);
  const [red, green, blue] = [1, 3, 5].map((at) => LINEAR_OF_BYTE[parseInt(text.slice(at, at + 2), 16)]);
  return vec3(red, green, blue);
}

function transformOf(tag: Tag): Affine {
  const values = tag.numbers('transform', 12);
  const [x, y, z, translation] = [0, 3, 6, 9].map((at) => vec3(values[at], values[at + 1], values[at + 2]));
  return { x, y, z, translation };
}

function useOf(tag: Tag): Use {
  return {
    objectId: tag.index('objectid'),
    path: tag.prefixed('path'),
    transform: tag.attributes.transform ? transformOf(tag) : IDENTITY,
  };
}

function textureOf({ attributes: { path = '', tilestyleu, tilestylev, filter } }: Tag): TextureResource {
  const wrapOf = (style = 'wrap'): WrapMode => (style === 'wrap' ? 'repeat' : style === 'mirror' ? 'mirror' : 'clamp');
  return {
    path,
    wrapU: wrapOf(tilestyleu),
    wrapV: wrapOf(tilestylev),
    filter: filter === 'nearest' ? 'nearest' : 'linear',
  };
}

export class ModelPart {
  millimetres = 1;
  readonly objects = new Map<number, ObjectResource>();
  readonly groups = new Map<number, PropertyGroup>();
  readonly textures = new Map<number, TextureResource>();
  readonly build: Use[] = [];
  readonly #reading: Reading;
  #object: ObjectResource | undefined;
  /** The open object's group and entry, for triangles that name none. */
  #defaults = [NONE, 0];
  #group: PropertyGroup | undefined;
  /** The colours that the open group of composite materials mixes. */
  #ingredients: Vec3[] = [];

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  parse(bytes: Uint8Array): Promise<void> {
    return forEachTag(bytes, this.#reading, (tag) => this.#visit(tag));
  }

  #visit(tag: Tag): void {
    switch (tag.name) {
      case 'vertex':
        return this.#object?.positions.add(tag.number('x'), tag.number('y'), tag.number('z'));
      case 'triangle':
        return this.#object && this.#triangle(this.#object, tag);
      case 'model':
        return this.#model(tag);
      case 'object':
        return this.#startObject(tag);
      case 'component':
        return void this.#object?.components.push(useOf(tag));
      case 'item':
        return void this.build.push(useOf(tag));
      case 'texture2d':
        return void this.textures.set(tag.index('id'), textureOf(tag));
      case 'slicestack':
        return (this.#object = undefined);
      case 'beamlattice':
        return this.#reading.warn('Beam lattices were left out: only triangles can be rendered.');
      default:
        this.#startGroup(tag);
        return this.#entry(tag);
    }
  }

  #model({ attributes }: Tag): void {
    const millimetres = MILLIMETRES.get(attributes.unit?.toLowerCase() ?? 'millimeter');
    if (millimetres === undefined) throw new InputError(`${quoted(attributes.unit ?? '')} is not a 3MF unit`);
    this.millimetres = millimetres;
    for (const prefix of attributes.requiredextensions?.match(/\S+/g) ?? []) {
      const name = attributes[`xmlns:${prefix}`] ?? prefix;
      if (!KNOWN_EXTENSIONS.test(name)) {
        throw new InputError(
          `it requires the 3MF extension ${quoted(name.replace(/.*3dmanufacturing\//, ''))}, which is not supported`,
        );
      }
    }
  }

  #startObject(tag: Tag): void {
    const [corners, groups, entries] = [new IntegerList(), new IntegerList(), new IntegerList()];
    this.#object = {
      name: tag.attributes.name ?? '',
      positions: new PositionList(),
      corners,
      groups,
      entries,
      brushwork: new Map(),
      components: [],
    };
    this.#defaults = [tag.index('pid', NONE), tag.index('pindex', 0)];
    this.objects.set(tag.index('id'), this.#object);
  }

  #triangle({ positions, corners, groups, entries, brushwork }: ObjectResource, tag: Tag): void {
    for (const name of ['v1', 'v2', 'v3']) {
      const vertex = tag.index(name);
      if (vertex >= positions.count)
        throw new InputError(`a triangle uses vertex ${vertex}, but its mesh has only ${positions.count}`);
      corners.push(vertex);
    }
    const digits = tag.attributes.paint_color ?? tag.attributes['slic3rpe:mmu_segmentation'];
    if (digits) brushwork.set(groups.length, digits);
    const [defaultGroup, defaultEntry] = this.#defaults;
    const first = tag.index('p1', defaultEntry);
    groups.push(tag.attributes.p1 === undefined ? defaultGroup : tag.index('pid', defaultGroup));
    entries.push(first);
    entries.push(tag.index('p2', first));
    entries.push(tag.index('p3', first));
  }

  #startGroup(tag: Tag): void {
    if (tag.name === 'basematerials' || tag.name === 'compositematerials')
      this.#group = { kind: 'materials', entries: [] };
    else if (tag.name === 'colorgroup') this.#group = { kind: 'colors', entries: [] };
    else if (tag.name === 'texture2dgroup') this.#group = { kind: 'uvs', entries: [], textureId: tag.index('texid') };
    else if (tag.name === 'multiproperties')
      this.#group = { kind: 'layers', entries: [], groupIds: tag.numbers('pids') };
    else return;
    this.groups.set(tag.index('id'), this.#group);
    const bases = tag.name === 'compositematerials' ? this.groups.get(tag.index('matid')) : undefined;
    this.#ingredients =
      bases?.kind === 'materials'
        ? tag.numbers('matindices').map((index) => bases.entries.at(index)?.color ?? ZERO)
        : [];
  }

  #entry(tag: Tag): void {
    const group = this.#group;
    const { name = '' } = tag.attributes;
    if (tag.name === 'base' && group?.kind === 'materials')
      group.entries.push({ name, color: colorOf(tag, 'displaycolor') });
    else if (tag.name === 'composite' && group?.kind === 'materials')
      group.entries.push({ name, color: this.#mixed(tag.numbers('values')) });
    else if (tag.name === 'color' && group?.kind === 'colors')
      group.entries.push({ name, color: colorOf(tag, 'color') });
    else if (tag.name === 'tex2coord' && group?.kind === 'uvs')
      group.entries.push([tag.number('u'), 1 - tag.number('v')]);
    else if (tag.name === 'multi' && group?.kind === 'layers') group.entries.push(tag.numbers('pindices'));
  }

  #mixed(shares: readonly number[]): Vec3 {
    const total = shares.reduce((sum, share) => sum + share, 0) || 1;
    return scale(
      this.#ingredients.reduce((sum, color, i) => addScaled(sum, color, shares[i] ?? 0), ZERO),
      1 / total,
    );
  }
}
