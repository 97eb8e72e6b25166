// Gives each piece of one object its material, and what that material, its labels and its rounded edges need.
import { kept } from '../../math/kept.ts';
import { determinant, meanScale, multiply, type Affine } from '../../math/matrix.ts';
import type { Label } from '../../scene/document.ts';
import type { Material } from '../../scene/material.ts';
import type { MaterialEdit } from '../../scene/materials/scene-material.ts';
import type { Mesh } from '../../scene/model.ts';
import type { UserImages } from '../../scene/persistence/assets.ts';
import { decalOf, type Decal, type Support } from './decals.ts';
import { editedMaterial, labelMaterial, textureOf, uvLengthOf } from './materials.ts';
import type { Relief } from './relief.ts';

export interface Dressing {
  readonly mesh: Mesh;
  /** From that mesh to the world, and to rest space, for each copy. */
  placeOf(copy: number): { readonly toWorld: Affine; readonly toRest: Affine };
  /** In metres; 0 leaves the edges sharp. */
  readonly edgeRadius: number;
  readonly decals: readonly Decal[];
}

/** Measuring a model takes time, so it is left until something needs it. */
export interface Measures {
  /** From the object's coordinates to rest space. */
  readonly toRest: Affine;
  /** Its longest side, in metres. */
  readonly size: number;
}

/** The copies of a mesh within their object: as they are shown, and at rest. */
export interface Copies {
  readonly mesh: Mesh;
  readonly shown: readonly Affine[];
  atRest(copy: number): Affine;
}

export class Dresser {
  readonly #materials: Material[];
  readonly #images: UserImages | undefined;
  readonly #placement: Affine;
  readonly #measure: () => Measures;
  readonly #indices = new Map<string, number>();
  readonly #decals = new Map<Label, Decal>();
  /** By material. */
  readonly #heights = new Map<number, Omit<Relief, 'toRest'>>();
  #measures: Measures | undefined;

  /** It adds to `materials`. */
  constructor(materials: Material[], images: UserImages | undefined, placement: Affine, measure: () => Measures) {
    this.#materials = materials;
    this.#images = images;
    this.#placement = placement;
    this.#measure = measure;
  }

  get #toRest(): Affine {
    return (this.#measures ??= this.#measure()).toRest;
  }

  /** An index into the materials. `key` tells the object's materials apart. */
  material(key: string, base: Material, edit: MaterialEdit, copies: Copies): number {
    let wearer = { uvLength: 0, objectSize: 1 };
    if (edit.maps) {
      const scale = meanScale(multiply(this.#toRest, copies.atRest(0)));
      // Unless a size is set, all meshes with UVs can share one material.
      const length = edit.mapping?.size ? uvLengthOf(copies.mesh) * scale : Math.sign(uvLengthOf(copies.mesh));
      wearer = { uvLength: length, objectSize: this.#measures!.size };
    }
    const add = (): number => this.#materials.push(editedMaterial(base, edit, wearer, this.#images)) - 1;
    const index = kept(this.#indices, `${key} ${wearer.uvLength}`, add);
    const { maps, mapping } = edit;
    const image = maps?.height && this.#images?.heights(maps.height);
    if (image && mapping?.displacement)
      this.#heights.set(index, { texture: textureOf(image, mapping, wearer), depth: mapping.displacement });
    return index;
  }

  relief(material: number, copies: Copies): Relief | undefined {
    const heights = this.#heights.get(material);
    return heights && { ...heights, toRest: multiply(this.#toRest, copies.atRest(0)) };
  }

  /** `supportOf` gives the mesh that a label was put on, with its place in the object. */
  dressing(
    material: number,
    copies: Copies,
    edgeRadius: number,
    labels: readonly Label[],
    supportOf: (label: Label) => Support,
  ): Dressing | undefined {
    const { pattern, textures } = this.#materials[material];
    const isPlain = !pattern && !Object.values(textures).some(({ projection }) => projection);
    if (isPlain && edgeRadius === 0 && labels.length === 0) return undefined;
    // The arrangement leaves out copies that are scaled to nothing.
    const seen = [...copies.shown.keys()].filter((copy) => determinant(copies.shown[copy]) !== 0);
    return {
      mesh: copies.mesh,
      placeOf: (copy) => {
        const [shown, atRest] = [copies.shown[seen[copy]], copies.atRest(seen[copy])];
        const toRest = multiply(this.#toRest, determinant(atRest) === 0 ? shown : atRest);
        return { toWorld: multiply(this.#placement, shown), toRest };
      },
      edgeRadius,
      decals: labels.map((label) => kept(this.#decals, label, () => this.#decal(label, supportOf(label)))),
    };
  }

  #decal(label: Label, { mesh, placement }: Support): Decal {
    if (!this.#images) throw new Error(`${label.image.name} was not loaded.`);
    const image = this.#images.label(label.image);
    const material = this.#materials.push(labelMaterial(label, image)) - 1;
    return decalOf(label, image, this.#toRest, { mesh, placement: multiply(this.#toRest, placement) }, material);
  }
}
