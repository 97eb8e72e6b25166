// Turns a glTF primitive into a Mesh, with the morph targets and the skin that its node gives it.
import type { Mesh } from '../../scene/model.ts';
import type { Deformer, MorphTarget, Mount } from '../../scene/motion/motion.ts';
import { gathered, VertexPicker } from '../../scene/meshes/vertices.ts';
import { InputError } from '../errors.ts';
import type { Reading } from '../reading/reading.ts';
import { normalize, type Accessors, type Attribute } from './accessors.ts';
import type { Buffers } from './buffers.ts';
import { morphed, skinOf, type Influences } from './deform.ts';
import type { Draco } from './draco.ts';
import type { GltfPrimitive } from './schema.ts';

export interface Posing {
  readonly weights: readonly number[];
  /** Whether a clip changes the weights. If none does, the targets are baked in. */
  readonly morphs: boolean;
  readonly joints: readonly Mount[] | undefined;
}

/** A primitive's data, from accessors or out of Draco. */
interface Source {
  readonly indices: Uint32Array | undefined;
  readonly unpacked: ReadonlyMap<string, Attribute>;
}

/** Many primitives may index one large buffer, so each takes only the vertices that it uses. */
interface Vertices {
  readonly count: number;
  /** Undefined for all of them. */
  readonly used: Uint32Array | undefined;
}

export const TRIANGLES = 4;
const STRIP = 5;
const SHAPE_ATTRIBUTES = ['POSITION', 'NORMAL', 'TANGENT'];

/** glTF allows only normalised integers for these, and some exporters forget to say so. */
const isAlwaysNormalized = (name: string): boolean => /^(COLOR|WEIGHTS|NORMAL|TANGENT)/.test(name);

function triangleList(mode: number, order: Uint32Array): Uint32Array {
  if (mode === TRIANGLES) return order.length % 3 === 0 ? order : order.slice(0, order.length - (order.length % 3));
  const indices = new Uint32Array(3 * Math.max(order.length - 2, 0));
  for (let i = 0; i < order.length - 2; i++) {
    indices.set(
      mode === STRIP
        ? [order[i], order[i + 1 + (i % 2)], order[i + 2 - (i % 2)]]
        : [order[i + 1], order[i + 2], order[0]],
      3 * i,
    );
  }
  return indices;
}

/** Drops components, or adds ones: an RGB colour is opaque, and a tangent of three numbers right-handed. */
function resized({ values, size }: Attribute, wanted: number): Float32Array {
  if (size === wanted) return values;
  const result = new Float32Array((values.length / size) * wanted).fill(1);
  for (let i = 0; i < values.length / size; i++) {
    for (let k = 0; k < Math.min(size, wanted); k++) result[i * wanted + k] = values[i * size + k];
  }
  return result;
}

function taken({ values, size }: Attribute, { count, used }: Vertices): Attribute {
  return { values: used ? gathered(values, size, used) : values.subarray(0, count * size), size };
}

export class Primitives {
  readonly #accessors: Accessors;
  readonly #buffers: Buffers;
  readonly #reading: Reading;
  readonly #picker = new VertexPicker();
  #draco: Draco | undefined;

  constructor(accessors: Accessors, buffers: Buffers, reading: Reading) {
    this.#accessors = accessors;
    this.#buffers = buffers;
    this.#reading = reading;
  }

  /** `uvSets` are the TEXCOORD numbers to read as uv0 and uv1. */
  async deformer(primitive: GltfPrimitive, uvSets: readonly number[], rig: Posing): Promise<Deformer> {
    const source = await this.#source(primitive);
    const points = await this.#attribute(primitive, source, 'POSITION', 3);
    const count = points ? points.values.length / points.size : 0;
    const indices = triangleList(primitive.mode, source.indices ?? new Uint32Array(count).map((_, i) => i));
    const stray = indices.find((index) => index >= count);
    if (stray !== undefined) throw new InputError(`a triangle uses vertex ${stray}, but there are only ${count}`);
    this.#reading.spend('triangles', indices.length / 3);
    const picked = this.#picker.pick(indices, count);
    const vertices = { count, used: picked?.sources };

    const read = async (name: string, size: number): Promise<Float32Array | undefined> => {
      const attribute = await this.#attribute(primitive, source, name, size);
      if (!attribute) return undefined;
      const given = attribute.values.length / attribute.size;
      if (given < count) throw new InputError(`${name} has ${given} values for ${count} vertices`);
      const baked = rig.morphs && SHAPE_ATTRIBUTES.includes(name) ? [] : rig.weights;
      return morphed(
        resized(taken(attribute, vertices), size),
        size,
        await this.#offsets(primitive, name, baked, vertices),
      );
    };
    const normals = await read('NORMAL', 3);
    const mesh: Mesh = {
      positions: (await read('POSITION', 3)) ?? new Float32Array(),
      indices: picked?.indices ?? indices,
      normals,
      tangents: normals && (await read('TANGENT', 4)),
      uv0: await read(`TEXCOORD_${uvSets[0]}`, 2),
      uv1: await read(`TEXCOORD_${uvSets[1]}`, 2),
      colors: await read('COLOR_0', 4),
    };
    const targets = rig.morphs ? await this.#targets(primitive, rig.weights, vertices) : [];
    if (!rig.joints) return { mesh, targets };

    const influences: Influences[] = [];
    for (let set = 0; ; set++) {
      const [joints, weights] = [await read(`JOINTS_${set}`, 4), await read(`WEIGHTS_${set}`, 4)];
      if (!joints || !weights) return { mesh, targets, skin: skinOf(influences, rig.joints) };
      influences.push({ joints, weights });
    }
  }

  async #attribute(
    primitive: GltfPrimitive,
    source: Source,
    name: string,
    size: number,
  ): Promise<Attribute | undefined> {
    if (!(name in primitive.attributes)) return undefined;
    const normalized = isAlwaysNormalized(name) ? true : undefined;
    const attribute =
      source.unpacked.get(name) ?? (await this.#accessors.attribute(primitive.attributes[name], normalized));
    if (attribute.size < Math.min(size, 3))
      throw new InputError(`${name} has ${attribute.size} numbers a vertex, and needs ${size}`);
    return attribute;
  }

  /** What the morph targets that have any weight add to an attribute. */
  async #offsets(
    { targets }: GltfPrimitive,
    name: string,
    weights: readonly number[],
    vertices: Vertices,
  ): Promise<[Attribute, number][]> {
    const offsets: [Attribute, number][] = [];
    for (const [i, target] of targets.entries()) {
      if (weights[i] && name in target) offsets.push([await this.#offset(target[name], i, vertices), weights[i]]);
    }
    return offsets;
  }

  async #offset(accessor: number, target: number, vertices: Vertices): Promise<Attribute> {
    const offset = await this.#accessors.attribute(accessor);
    if (offset.values.length < vertices.count * offset.size)
      throw new InputError(`morph target ${target} has fewer than ${vertices.count} vertices`);
    return taken(offset, vertices);
  }

  /** A broken target that has no weight at rest costs only its own movement. */
  async #targets(primitive: GltfPrimitive, weights: readonly number[], vertices: Vertices): Promise<MorphTarget[]> {
    const targets: MorphTarget[] = [];
    for (const [i, target] of primitive.targets.entries()) {
      const weight = weights[i] ?? 0;
      const read = async (name: string) =>
        name in target ? resized(await this.#offset(target[name], i, vertices), 3) : undefined;
      try {
        targets.push({
          weight,
          positions: await read('POSITION'),
          normals: await read('NORMAL'),
          tangents: await read('TANGENT'),
        });
      } catch (error) {
        if (weight !== 0 || !(error instanceof InputError)) throw error;
        this.#reading.warn(`A morph target was left out: ${error.message}.`);
        targets.push({ weight });
      }
    }
    return targets;
  }

  async #source({ attributes, indices, extensions }: GltfPrimitive): Promise<Source> {
    const packing = extensions.KHR_draco_mesh_compression;
    if (!packing)
      return {
        indices: indices === undefined ? undefined : await this.#accessors.indices(indices),
        unpacked: new Map(),
      };

    const { decodeDraco, startDraco } = await import('./draco.ts');
    this.#draco ??= await startDraco();
    const decoded = await decodeDraco(
      this.#draco,
      await this.#buffers.view(packing.bufferView),
      Object.values(packing.attributes),
    );
    const unpacked = new Map<string, Attribute>();
    for (const [name, id] of Object.entries(packing.attributes)) {
      const attribute = decoded.attributes.get(id);
      if (!attribute || !(name in attributes)) continue;
      const { normalized, componentType } = this.#accessors.at(attributes[name]);
      if ((normalized || isAlwaysNormalized(name)) && !attribute.isNormalized)
        normalize(attribute.values, componentType);
      unpacked.set(name, attribute);
    }
    return { indices: decoded.indices, unpacked };
  }
}
