// Typed arrays that grow, for formats that do not say beforehand how much they hold.
import { translation, type Affine } from '../../math/matrix.ts';
import { vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { checkLimit, LIMITS } from '../reading/limits.ts';

class List<Values extends Float32Array | Int32Array> {
  length = 0;
  #values: Values;
  readonly #Type: new (length: number) => Values;

  constructor(Type: new (length: number) => Values) {
    this.#Type = Type;
    this.#values = new Type(64);
  }

  /** A view, which is good until the next `push`. */
  get values(): Values {
    return this.#values.subarray(0, this.length) as Values;
  }

  at(index: number): number {
    return this.#values[index];
  }

  push(value: number): void {
    if (this.length === this.#values.length) {
      const larger = new this.#Type(2 * this.length);
      larger.set(this.#values);
      this.#values = larger;
    }
    this.#values[this.length++] = value;
  }

  /** Catches up with a sibling list that has been filled all along. */
  padTo(length: number, value: number): void {
    while (this.length < length) this.push(value);
  }
}

export class FloatList extends List<Float32Array> {
  constructor() {
    super(Float32Array);
  }
}

export class IntegerList extends List<Int32Array> {
  constructor() {
    super(Int32Array);
  }
}

/** From here on, a float32 is coarser than a thousandth of a unit. */
const FAR = 2 ** 14;

/**
 * Survey and CAD coordinates can be too large for float32 to keep their detail, so they are stored relative to the
 * first.
 */
export class PositionList extends FloatList {
  #origin: Vec3 = ZERO;

  get count(): number {
    return this.length / 3;
  }

  /** Puts the stored positions back where the file has them. */
  get placement(): Affine {
    return translation(this.#origin);
  }

  add(x: number, y: number, z: number): void {
    if (this.length === 0) {
      const [farX, farY, farZ] = [x, y, z].map((value) =>
        Math.abs(value) > FAR && Math.abs(value) < 1e12 ? Math.round(value) : 0,
      );
      this.#origin = vec3(farX, farY, farZ);
    }
    if (this.length === 3 * LIMITS.vertices) checkLimit('vertices', this.count + 1);
    this.push(x - this.#origin.x);
    this.push(y - this.#origin.y);
    this.push(z - this.#origin.z);
  }
}
