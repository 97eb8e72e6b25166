// Gathers a glTF's shown primitives into parts. A mesh is read once, however many nodes or instances show it.
import { affineList } from '../../math/affine-list.ts';
import { fromColumnMajor, IDENTITY, multiply, type Affine } from '../../math/matrix.ts';
import type { Mesh } from '../../scene/meshes/mesh.ts';
import { deformedMesh } from '../../scene/motion/deform.ts';
import type { Mount } from '../../scene/motion/motion.ts';
import { InputError, MissingFileError, named, quoted } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Reading } from '../reading/reading.ts';
import { sharedColor } from '../source/material.ts';
import type { Frame } from '../source/rig.ts';
import { SourceScene } from '../source/scene.ts';
import type { Accessors } from './accessors.ts';
import { morphingNodes } from './animations.ts';
import type { Buffers } from './buffers.ts';
import type { Hierarchy } from './hierarchy.ts';
import { uvSetsOf } from './materials.ts';
import { fromTrs, type PlacedNode } from './nodes.ts';
import { Primitives, TRIANGLES } from './primitives.ts';
import { itemAt, type Gltf, type GltfPrimitive } from './schema.ts';

/** Stands in a part for glTF's default material. */
export const NO_MATERIAL = -1;

const materialOf = ({ material, extensions }: GltfPrimitive): number =>
  material ?? extensions.KHR_materials_variants.mappings.at(0)?.material ?? NO_MATERIAL;

/** The file's material for each of its variants, or NO_MATERIAL where the primitive keeps its own. */
const variantsOf = ({ extensions }: GltfPrimitive, count: number): number[] | undefined =>
  count === 0
    ? undefined
    : Array.from(
        { length: count },
        (_, variant) =>
          extensions.KHR_materials_variants.mappings.find(({ variants }) => variants.includes(variant))?.material ??
          NO_MATERIAL,
      );

/** A primitive as one node shows it. */
interface Shaped {
  readonly triangles: Mesh;
  readonly deformation?: number;
}

/** A node, or the instances that it stands for. */
interface Copies {
  readonly nodes: readonly number[];
  readonly frameOf: (copy: number) => Frame;
  /** Multiplies the material's. */
  readonly colorOf?: (copy: number) => readonly number[];
}

/** A primitive with all its copies. Its materials and variants have the file's numbers. */
export interface Gathering extends Shaped {
  readonly name: string;
  readonly material: number;
  readonly variants: readonly number[] | undefined;
  readonly copies: Copies[];
  /** The node whose morph weights it follows, if a clip changes them. */
  readonly morpher: number | undefined;
  /** Whether only clips call for it. Such parts go last, so that a clip changes no other part's number. */
  readonly forClips: boolean;
}

export class Parts {
  readonly #scene: SourceScene;
  readonly #gltf: Gltf;
  readonly #hierarchy: Hierarchy;
  readonly #reading: Reading;
  readonly #accessors: Accessors;
  readonly #primitives: Primitives;
  readonly #morphing: ReadonlySet<number>;
  readonly #meshes = new Map<string, Shaped>();
  readonly #parts = new Map<string, Gathering>();
  readonly #morphed = new Map<number | undefined, number[]>();

  constructor(
    gltf: Gltf,
    scene: SourceScene,
    hierarchy: Hierarchy,
    accessors: Accessors,
    buffers: Buffers,
    reading: Reading,
  ) {
    this.#gltf = gltf;
    this.#scene = scene;
    this.#hierarchy = hierarchy;
    this.#reading = reading;
    this.#accessors = accessors;
    this.#primitives = new Primitives(accessors, buffers, reading);
    this.#morphing = morphingNodes(gltf);
  }

  get all(): Gathering[] {
    return [...this.#those(false), ...this.#those(true)];
  }

  /** The file's indices of those that the parts use. */
  get materials(): number[] {
    return [
      ...new Set(
        [false, true].flatMap((forClips) =>
          this.#those(forClips)
            .map((part) => part.material)
            .sort((a, b) => a - b),
        ),
      ),
    ];
  }

  /** Those that follow a node's morph weights. */
  deformersOf(node: number): number[] {
    return this.#morphed.get(node) ?? [];
  }

  async add(placed: PlacedNode): Promise<void> {
    const { node, source, frame } = placed;
    if (node.mesh === undefined) return;
    const { name, primitives, weights: defaultWeights } = itemAt(this.#gltf.meshes, node.mesh, 'mesh');
    const weights = node.weights ?? defaultWeights;
    const copies = await this.#copies(placed);

    for (const [i, primitive] of primitives.entries()) {
      if (primitive.mode < TRIANGLES)
        this.#reading.warn('Points and lines were left out: only triangles can be rendered.');
      if (primitive.mode < TRIANGLES || !('POSITION' in primitive.attributes)) continue;
      const skin = 'JOINTS_0' in primitive.attributes ? node.skin : undefined;
      const morpher = this.#morphing.has(source) && primitive.targets.length > 0 ? source : undefined;
      const atRest = [node.mesh, i, skin, weights].join('/');
      const splitsOff = this.#parts.has(atRest) && this.#parts.get(atRest)?.morpher !== morpher;
      const key = splitsOff ? `${atRest}/${morpher}` : atRest;
      const part = this.#parts.get(key) ?? {
        name: node.name || name || `Mesh ${node.mesh + 1}`,
        ...(await this.#mesh(primitive, weights, skin, morpher).catch((error: unknown) => {
          throw error instanceof MissingFileError ? error : named(`mesh ${name ? quoted(name) : node.mesh}`, error);
        })),
        material: materialOf(primitive),
        variants: variantsOf(primitive, this.#gltf.extensions.KHR_materials_variants.variants.length),
        copies: [],
        morpher,
        forClips: frame.isHidden === true || splitsOff,
      };
      this.#parts.set(key, part);
      this.#reading.spend('instances', copies.nodes.length);
      // The joints alone place a skinned mesh: glTF has its own node's transform ignored.
      part.copies.push(
        skin === undefined ? copies : { nodes: [placed.named], frameOf: () => ({ ...frame, placement: IDENTITY }) },
      );
    }
  }

  #those(forClips: boolean): Gathering[] {
    return [...this.#parts.values()].filter((gathering) => gathering.forClips === forClips);
  }

  /** Primitives that differ only in material share one Mesh. */
  async #mesh(
    primitive: GltfPrimitive,
    weights: readonly number[],
    skin: number | undefined,
    morpher: number | undefined,
  ): Promise<Shaped> {
    const material = materialOf(primitive);
    const uvSets = material === NO_MATERIAL ? [0, 1] : uvSetsOf(itemAt(this.#gltf.materials, material, 'material'));
    const key = JSON.stringify([{ ...primitive, material: undefined }, uvSets, weights, skin, morpher]);
    const known = this.#meshes.get(key);
    if (known) return known;

    const morphs = morpher !== undefined;
    const deformer = await this.#primitives.deformer(primitive, uvSets, {
      weights,
      morphs,
      joints: await this.#joints(skin),
    });
    const { deformations, rig } = this.#scene;
    const deforms = morphs || (skin !== undefined && this.#gltf.animations.length > 0);
    if (morphs) this.#morphed.set(morpher, [...this.deformersOf(morpher), deformations.length]);
    const shaped = deforms
      ? { triangles: deformer.mesh, deformation: deformations.push(deformer) - 1 }
      : { triangles: deformedMesh(deformer, rig.placements) };
    this.#meshes.set(key, shaped);
    return shaped;
  }

  async #joints(skin: number | undefined): Promise<Mount[] | undefined> {
    if (skin === undefined) return undefined;
    const { joints, inverseBindMatrices } = itemAt(this.#gltf.skins, skin, 'skin');
    const binds =
      inverseBindMatrices === undefined ? undefined : (await this.#accessors.attribute(inverseBindMatrices)).values;
    if (binds && binds.length < 16 * joints.length)
      throw new InputError(`skin ${skin} has fewer inverse bind matrices than joints`);
    return joints.map((joint, i) => ({
      node: this.#hierarchy.copiesOf(joint)[0],
      offset: binds && fromColumnMajor(binds, 16 * i),
    }));
  }

  /** The node itself, or each instance of EXT_mesh_gpu_instancing. */
  async #copies({ node, named: parent, frame }: PlacedNode): Promise<Copies> {
    const attributes = node.extensions.EXT_mesh_gpu_instancing?.attributes ?? {};
    const [first] = Object.values(attributes);
    if (first === undefined) return { nodes: [parent], frameOf: () => frame };
    const { count } = this.#accessors.at(first);
    checkLimit('instances', count);

    const column = async (
      name: string,
      fallback: readonly number[],
    ): Promise<(instance: number) => ArrayLike<number>> => {
      if (!(name in attributes)) return () => fallback;
      const { values, size } = await this.#accessors.attribute(attributes[name]);
      if (size !== fallback.length || values.length !== count * size) {
        throw new InputError(`the instances' ${name} does not hold ${count} vectors of ${fallback.length}`);
      }
      return (instance) => values.subarray(instance * size, (instance + 1) * size);
    };
    const translation = await column('TRANSLATION', [0, 0, 0]);
    const rotation = await column('ROTATION', [0, 0, 0, 1]);
    const scale = await column('SCALE', [1, 1, 1]);
    const offsetOf = (i: number): Affine => fromTrs(translation(i), rotation(i), scale(i));
    const placements = affineList(count, (i) => multiply(frame.placement, offsetOf(i)));
    const mounts = frame.mount && affineList(count, offsetOf).map((offset) => ({ node: frame.mount!.node, offset }));
    const name = this.#scene.tree.names[parent];
    // No specification has this, but three.js writes and reads it.
    const isTinted = '_COLOR_0' in attributes && !this.#reading.repeats('copies all alike');
    const colors = isTinted ? await this.#accessors.attribute(attributes['_COLOR_0']) : undefined;
    return {
      colorOf:
        colors &&
        ((copy) =>
          sharedColor(
            [0, 1, 2].map((k) => colors.values[colors.size * copy + k] ?? 1),
            count,
          )),
      nodes: placements.map(() => this.#scene.addNode(name, parent)),
      frameOf: (copy) => ({ placement: placements[copy], mount: mounts?.[copy], isHidden: frame.isHidden }),
    };
  }
}
