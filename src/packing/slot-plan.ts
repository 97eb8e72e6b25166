// Hands out the addresses of a buffer before it is allocated, so that one too large is refused at no cost.
import { megabytes, type Slots } from '../math/records.ts';
import { MAX_COUNT } from '../math/scalar.ts';

export class SlotPlan {
  readonly #contents: string;
  #size = 0;

  /** `contents` names what the buffer holds, for the user. */
  constructor(contents: string) {
    this.#contents = contents;
  }

  reserve(slots: number): number {
    const address = this.#size;
    this.#size += slots;
    return address;
  }

  /** Never empty, because a GPU will not bind an empty buffer. */
  allocate(): Slots {
    if (this.#size > MAX_COUNT) {
      throw new Error(`The scene is too large: its ${this.#contents} need ${megabytes(this.#size)}, and the limit is ${megabytes(MAX_COUNT)}.`);
    }
    return new Float32Array(4 * Math.max(this.#size, 1));
  }
}
