// Gathers a glTF's shown primitives into parts. A mesh is read once, however many nodes or instances show it.
import { affineList } from '../../math/affine-list.ts';
import { fromColumnMajor, IDENTITY, multiply, type Affine } from '../../math/matrix.ts';
import type { Mesh, Part } from '../../scene/model.ts';
import { InputError, MissingFileError, named, quoted } from '../errors.ts';
import { checkLimit } from '../limits.ts';
import type { Reading } from '../reading.ts';
import { Accessors } from './accessors.ts';
import type { Buffers } from './buffers.ts';
import { uvSetsOf } from './materials.ts';
import { fromTrs, type PlacedNode } from './nodes.ts';
import { Primitives, TRIANGLES } from './primitives.ts';
import { itemAt, type Gltf, type GltfPrimitive } from './schema.ts';

/** Stands in a part for glTF's default material. */
export const NO_MATERIAL = -1;

const materialOf = ({ material, extensions }: GltfPrimitive): number =>
  material ?? extensions.KHR_materials_variants.mappings.at(0)?.material ?? NO_MATERIAL;

export class Parts {
  readonly #gltf: Gltf;
  readonly #world: readonly Affine[];
  readonly #reading: Reading;
  readonly #accessors: Accessors;
  readonly #primitives: Primitives;
  readonly #meshes = new Map<string, Mesh>();
  readonly #parts = new Map<string, Part & { placements: Affine[] }>();

  constructor(gltf: Gltf, world: readonly Affine[], buffers: Buffers, reading: Reading) {
    this.#gltf = gltf;
    this.#world = world;
    this.#reading = reading;
    this.#accessors = new Accessors(gltf, buffers);
    this.#primitives = new Primitives(this.#accessors, buffers, reading);
  }

  /** Their `material` is an index into the file's materials. */
  get all(): Part[] {
    return [...this.#parts.values()];
  }

  async add(placed: PlacedNode): Promise<void> {
    const { node } = placed;
    if (node.mesh === undefined) return;
    const { name, primitives, weights: defaultWeights } = itemAt(this.#gltf.meshes, node.mesh, 'mesh');
    const weights = node.weights ?? defaultWeights;
    const placements = await this.#placements(placed);

    for (const [i, primitive] of primitives.entries()) {
      if (primitive.mode < TRIANGLES) this.#reading.warn('Points and lines were left out: only triangles can be rendered.');
      if (primitive.mode < TRIANGLES || !('POSITION' in primitive.attributes)) continue;
      const skin = 'JOINTS_0' in primitive.attributes ? node.skin : undefined;
      const key = [node.mesh, i, skin, weights].join('/');
      const part = this.#parts.get(key) ?? {
        name: node.name || name || `Mesh ${node.mesh + 1}`,
        mesh: await this.#mesh(primitive, weights, skin).catch((error: unknown) => {
          throw error instanceof MissingFileError ? error : named(`mesh ${name ? quoted(name) : node.mesh}`, error);
        }),
        material: materialOf(primitive),
        placements: [],
      };
      this.#parts.set(key, part);
      this.#reading.spend('instances', placements.length);
      // The joints alone place a skinned mesh: glTF has its own node's transform ignored.
      for (const placement of skin === undefined ? placements : [IDENTITY]) part.placements.push(placement);
    }
  }

  /** Primitives that differ only in material share one Mesh. */
  async #mesh(primitive: GltfPrimitive, weights: readonly number[], skin: number | undefined): Promise<Mesh> {
    const material = materialOf(primitive);
    const uvSets = material === NO_MATERIAL ? [0, 1] : uvSetsOf(itemAt(this.#gltf.materials, material, 'material'));
    const key = JSON.stringify([{ ...primitive, material: undefined }, uvSets, weights, skin]);
    const mesh = this.#meshes.get(key) ?? (await this.#primitives.mesh(primitive, uvSets, { weights, joints: await this.#joints(skin) }));
    this.#meshes.set(key, mesh);
    return mesh;
  }

  async #joints(skin: number | undefined): Promise<Affine[] | undefined> {
    if (skin === undefined) return undefined;
    const { joints, inverseBindMatrices } = itemAt(this.#gltf.skins, skin, 'skin');
    const binds = inverseBindMatrices === undefined ? undefined : (await this.#accessors.attribute(inverseBindMatrices)).values;
    if (binds && binds.length < 16 * joints.length) throw new InputError(`skin ${skin} has fewer inverse bind matrices than joints`);
    return joints.map((joint, i) => multiply(itemAt(this.#world, joint, 'node'), binds ? fromColumnMajor(binds, 16 * i) : IDENTITY));
  }

  /** The node's own placement, or one for each instance of EXT_mesh_gpu_instancing. */
  async #placements({ node, placement }: PlacedNode): Promise<Affine[]> {
    const attributes = node.extensions.EXT_mesh_gpu_instancing?.attributes ?? {};
    const [first] = Object.values(attributes);
    if (first === undefined) return [placement];
    const { count } = this.#accessors.at(first);
    checkLimit('instances', count);

    const column = async (name: string, fallback: readonly number[]): Promise<(instance: number) => ArrayLike<number>> => {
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
    return affineList(count, (i) => multiply(placement, fromTrs(translation(i), rotation(i), scale(i))));
  }
}
