// Reads glTF accessors into tight arrays: interleaved or not, sparse or not, of any component type.
import { viewOf } from '../reading/bytes.ts';
import { InputError } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Buffers } from './buffers.ts';
import { itemAt, type Gltf, type GltfAccessor } from './schema.ts';

/** `size` numbers for each element. */
export interface Attribute {
  readonly values: Float32Array;
  readonly size: number;
}

interface Component {
  readonly bytes: number;
  /** The value that stands for 1 in a normalised accessor. */
  readonly one: number;
  get(view: DataView, at: number): number;
}

const COMPONENTS: Record<GltfAccessor['componentType'], Component> = {
  5120: { bytes: 1, one: 127, get: (view, at) => view.getInt8(at) },
  5121: { bytes: 1, one: 255, get: (view, at) => view.getUint8(at) },
  5122: { bytes: 2, one: 32_767, get: (view, at) => view.getInt16(at, true) },
  5123: { bytes: 2, one: 65_535, get: (view, at) => view.getUint16(at, true) },
  5124: { bytes: 4, one: 2 ** 31 - 1, get: (view, at) => view.getInt32(at, true) },
  5125: { bytes: 4, one: 2 ** 32 - 1, get: (view, at) => view.getUint32(at, true) },
  5126: { bytes: 4, one: 1, get: (view, at) => view.getFloat32(at, true) },
};

const SIZES: Record<GltfAccessor['type'], number> = {
  SCALAR: 1,
  VEC2: 2,
  VEC3: 3,
  VEC4: 4,
  MAT2: 4,
  MAT3: 9,
  MAT4: 16,
};

type Numbers = Float32Array | Uint32Array;
type Elements = Pick<GltfAccessor, 'bufferView' | 'byteOffset' | 'componentType' | 'count' | 'type'>;

/** Scales integers to the range from -1 or 0 to 1, in place. */
export function normalize(values: Float32Array, componentType: GltfAccessor['componentType']): void {
  const { one } = COMPONENTS[componentType];
  if (one !== 1) for (let i = 0; i < values.length; i++) values[i] = Math.max(values[i] / one, -1);
}

export class Accessors {
  readonly #gltf: Gltf;
  readonly #buffers: Buffers;
  readonly #attributes = new Map<number, Attribute>();

  constructor(gltf: Gltf, buffers: Buffers) {
    this.#gltf = gltf;
    this.#buffers = buffers;
  }

  at(index: number): GltfAccessor {
    return itemAt(this.#gltf.accessors, index, 'accessor');
  }

  /** The result is shared by all who ask, so it must not be changed. */
  async attribute(index: number, normalized = this.at(index).normalized): Promise<Attribute> {
    const cached = this.#attributes.get(index);
    if (cached) return cached;
    const { type, componentType } = this.at(index);
    const attribute = { values: await this.#read(index, Float32Array), size: SIZES[type] };
    if (normalized) normalize(attribute.values, componentType);
    this.#attributes.set(index, attribute);
    return attribute;
  }

  indices(index: number): Promise<Uint32Array> {
    return this.#read(index, Uint32Array);
  }

  async #read<Result extends Numbers>(index: number, Type: new (length: number) => Result): Promise<Result> {
    const accessor = this.at(index);
    const values = await this.#elements(index, accessor, Type);
    if (!accessor.sparse) return values;

    const { count, indices, values: replacements } = accessor.sparse;
    const targets = await this.#elements(index, { ...indices, count, type: 'SCALAR' }, Uint32Array);
    const sparse = await this.#elements(index, { ...accessor, ...replacements, count }, Type);
    const size = SIZES[accessor.type];
    targets.forEach((target, i) => {
      if (target >= accessor.count)
        throw new InputError(`sparse accessor ${index} sets element ${target}, but has only ${accessor.count}`);
      values.set(sparse.subarray(i * size, (i + 1) * size), target * size);
    });
    return values;
  }

  async #elements<Result extends Numbers>(
    index: number,
    elements: Elements,
    Type: new (length: number) => Result,
  ): Promise<Result> {
    const { bufferView, byteOffset, count } = elements;
    const size = SIZES[elements.type];
    if (bufferView === undefined) {
      checkLimit('vertices', count * Math.ceil(size / 4));
      return new Type(count * size);
    }
    const component = COMPONENTS[elements.componentType];
    const view = viewOf(await this.#buffers.view(bufferView));
    const stride = this.#gltf.bufferViews[bufferView].byteStride || size * component.bytes;
    if (count > 0 && byteOffset + (count - 1) * stride + size * component.bytes > view.byteLength) {
      throw new InputError(
        `accessor ${index} has ${count} elements, more than the ${view.byteLength} bytes of buffer view ${bufferView} hold`,
      );
    }
    checkLimit('vertices', count);
    const values = new Type(count * size);
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < size; k++)
        values[i * size + k] = component.get(view, byteOffset + i * stride + k * component.bytes);
    }
    return values;
  }
}
