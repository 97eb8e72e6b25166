// Reads the numbers of a binary USD file, and unpacks its two kinds of compression: LZ4 blocks, and integers coded as
// differences. A damaged file makes these throw a RangeError, before any large allocation.
import { viewOf } from '../reading/bytes.ts';
import { checkLimit } from '../reading/limits.ts';

/** LZ4 packs at most this many bytes into one. */
const BEST_RATIO = 255;

/** Returns where the output ends. */
function unpackBlock(block: Uint8Array, output: Uint8Array, start: number): number {
  let [from, to] = [0, start];
  const lengthFrom = (short: number): number => {
    let length = short;
    for (let more = short === 15 ? 255 : 0; more === 255; length += more) more = block[from++];
    if (!(to + length <= output.length)) throw new RangeError('an LZ4 block is too long');
    return length;
  };
  while (from < block.length) {
    const token = block[from++];
    for (let literals = lengthFrom(token >> 4); literals > 0; literals--) output[to++] = block[from++];
    if (from >= block.length) break;
    const distance = block[from++] | (block[from++] << 8);
    if (distance === 0 || distance > to) throw new RangeError('an LZ4 match lies before the start');
    for (const end = lengthFrom(token & 15) + 4 + to; to < end; to++) output[to] = output[to - distance];
  }
  return to;
}

export class Cursor {
  at: number;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;

  constructor(bytes: Uint8Array, at = 0) {
    this.at = at;
    this.#bytes = bytes;
    this.#view = viewOf(bytes);
  }

  uint8(): number {
    return this.#view.getUint8(this.at++);
  }

  /** Signed, of 1, 2, 4 or 8 bytes. */
  integer(size: number): number {
    const [view, at] = [this.#view, (this.at += size) - size];
    if (size === 8) return view.getUint32(at, true) + 2 ** 32 * view.getInt32(at + 4, true);
    return size === 4 ? view.getInt32(at, true) : size === 2 ? view.getInt16(at, true) : view.getInt8(at);
  }

  /** Of 2, 4 or 8 bytes. */
  float(size: number): number {
    const [view, at] = [this.#view, (this.at += size) - size];
    if (size > 2) return size === 4 ? view.getFloat32(at, true) : view.getFloat64(at, true);
    const bits = view.getUint16(at, true);
    const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
    return (bits >> 15 ? -1 : 1) * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
  }

  /** Throws unless so many more bytes are there. */
  require(length: number): void {
    if (!(length >= 0 && this.at + length <= this.#bytes.length)) throw new RangeError('past the end');
  }

  bytes(length: number): Uint8Array {
    this.require(length);
    return this.#bytes.subarray(this.at, (this.at += length));
  }

  list<Item>(read: () => Item, count = this.integer(8)): Item[] {
    this.require(count);
    return Array.from({ length: count }, read);
  }

  /** Follows an offset that counts from its own place. */
  jump(): this {
    this.at += this.integer(8);
    return this;
  }

  /** A size, then LZ4: one block after a zero, or else that many blocks, each after its size. */
  unpacked(mostBytes: number): Uint8Array {
    const packed = this.bytes(this.integer(8));
    const room = Math.min(mostBytes, BEST_RATIO * packed.length);
    checkLimit('bytes unpacked', room);
    const [output, chunks] = [new Uint8Array(room), new Cursor(packed, 1)];
    let end = packed[0] === 0 ? unpackBlock(packed.subarray(1), output, 0) : 0;
    for (let i = 0; i < packed[0]; i++) end = unpackBlock(chunks.bytes(chunks.integer(4)), output, end);
    return output.subarray(0, end);
  }

  /**
   * Two bits for each integer say whether it differs from the last by the commonest step, or by one of three widths
   * that follows.
   */
  packedIntegers(count: number, size = 4): Int32Array {
    const data = new Cursor(this.unpacked(size + Math.ceil(count / 4) + size * count));
    if (count === 0) return new Int32Array();
    const commonest = data.integer(size);
    const codes = data.bytes(Math.ceil(count / 4));
    checkLimit('bytes unpacked', 4 * count);
    const integers = new Int32Array(count);
    for (let i = 0, value = 0; i < count; i++) {
      const code = (codes[i >> 2] >> (2 * (i & 3))) & 3;
      integers[i] = value += code === 0 ? commonest : data.integer(size >> (3 - code));
    }
    return integers;
  }
}
