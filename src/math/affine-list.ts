// Very many transforms in a third of the memory that plain ones take, where every number is boxed.
import type { Affine } from './matrix.ts';
import { vec3, type Vec3 } from './vector.ts';

const NUMBERS = 12;

/** A list shorter than this is not worth it. */
const MANY = 10_000;

/** Reads like any other `Affine`, but has no fields of its own to spread or clone. */
class StoredAffine implements Affine {
  readonly #values: Float64Array;
  readonly #start: number;

  constructor(values: Float64Array, start: number, { x, y, z, translation }: Affine) {
    values.set([x.x, x.y, x.z, y.x, y.y, y.z, z.x, z.y, z.z, translation.x, translation.y, translation.z], start);
    this.#values = values;
    this.#start = start;
  }

  get x(): Vec3 {
    return this.#column(0);
  }

  get y(): Vec3 {
    return this.#column(1);
  }

  get z(): Vec3 {
    return this.#column(2);
  }

  get translation(): Vec3 {
    return this.#column(3);
  }

  #column(index: number): Vec3 {
    const at = this.#start + 3 * index;
    return vec3(this.#values[at], this.#values[at + 1], this.#values[at + 2]);
  }
}

export function affineList(length: number, make: (index: number) => Affine): Affine[] {
  if (length < MANY) return Array.from({ length }, (_, index) => make(index));
  const values = new Float64Array(length * NUMBERS);
  return Array.from({ length }, (_, index) => new StoredAffine(values, index * NUMBERS, make(index)));
}
