// Hands out the addresses of a buffer before it is allocated, so that one too large is refused at no cost.
import { LIST_ALIGNMENT, MAX_SLOTS, megabytes, type Slots } from '../math/records.ts';
import { MAX_COUNT } from '../math/scalar.ts';

export class SlotPlan {
  readonly #contents: string;
  #size = 0;
  #brokenLimit: number | undefined;

  /** `contents` names what the buffer holds, for the user. */
  constructor(contents: string) {
    this.#contents = contents;
  }

  reserve(slots: number): number {
    return this.#take(slots, MAX_COUNT);
  }

  /**
   * For records that kernels get only through `readItem`. Reserve these last, since they alone may lie far into a
   * buffer.
   */
  reserveList(slots: number): number {
    this.#size = Math.ceil(this.#size / LIST_ALIGNMENT) * LIST_ALIGNMENT;
    return this.#take(slots, MAX_SLOTS);
  }

  #take(slots: number, limit: number): number {
    const address = this.#size;
    this.#size += slots;
    if (this.#size > limit) this.#brokenLimit ??= limit;
    return address;
  }

  /** Never empty, because a GPU will not bind an empty buffer. */
  allocate(): Slots {
    if (this.#brokenLimit) {
      throw new Error(
        `The scene is too large: its ${this.#contents} need ${megabytes(this.#size)}, and the limit is ${megabytes(this.#brokenLimit)}.`,
      );
    }
    return new Float32Array(4 * Math.max(this.#size, 1));
  }
}
