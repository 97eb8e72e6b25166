// Parses a binary FBX file into records.
import { unzlibSync } from 'fflate';
import { ascii, viewOf } from '../reading/bytes.ts';
import { InputError } from '../errors.ts';
import { BATCH, type Reading } from '../reading/reading.ts';
import { decodeNarrow } from '../reading/text.ts';
import { DEEPEST_NESTING, type FbxFile, type FbxRecord, type FbxValue, type PackedArray } from './records.ts';

type Scalar = readonly [size: number, read: (view: DataView, at: number, littleEndian: boolean) => number];

/** By type code. An array's code is its element's, in lower case. */
const SCALARS: Partial<Record<string, Scalar>> = {
  B: [1, (view, at) => view.getUint8(at)],
  C: [1, (view, at) => view.getUint8(at)],
  Z: [1, (view, at) => view.getInt8(at)],
  Y: [2, (view, at, littleEndian) => view.getInt16(at, littleEndian)],
  I: [4, (view, at, littleEndian) => view.getInt32(at, littleEndian)],
  F: [4, (view, at, littleEndian) => view.getFloat32(at, littleEndian)],
  D: [8, (view, at, littleEndian) => view.getFloat64(at, littleEndian)],
  L: [8, (view, at, littleEndian) => Number(view.getBigInt64(at, littleEndian))],
};
const [BYTE_ORDER_AT, VERSION_AT, HEADER_LENGTH] = [22, 23, 27];
/** From this version on, a record's header has 64-bit fields. */
const WIDE_VERSION = 7500;

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let start = 0; start < bytes.length; start += 2048) {
    for (let i = start; i < Math.min(start + 2048, bytes.length); i++) high += low += bytes[i];
    [low, high] = [low % 65_521, high % 65_521];
  }
  return high * 65_536 + low;
}

/** Undefined if the data are damaged. fflate does not look at the checksum. */
function inflated(packed: Uint8Array, length: number): Uint8Array | undefined {
  try {
    const bytes = unzlibSync(packed, { out: new Uint8Array(length) });
    return adler32(bytes) === viewOf(packed).getUint32(packed.length - 4) ? bytes : undefined;
  } catch {
    return undefined;
  }
}

class BinaryParser {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #littleEndian: boolean;
  readonly #reading: Reading;
  #at = VERSION_AT;

  constructor(bytes: Uint8Array, reading: Reading) {
    this.#bytes = bytes;
    this.#view = viewOf(bytes);
    this.#littleEndian = bytes[BYTE_ORDER_AT] === 0;
    this.#reading = reading;
  }

  async parse(): Promise<FbxFile> {
    const version = this.#count();
    const field = (): number =>
      version < WIDE_VERSION ? this.#count() : Number(this.#view.getBigUint64(this.#take(8), this.#littleEndian));
    const root: FbxRecord = { name: '', values: [], children: [] };
    const open = [{ record: root, end: Infinity }];
    for (let count = 0; open.length > 0; count++) {
      if (count % BATCH === 0) await this.#reading.progress('Reading the file', this.#at / this.#bytes.length);
      const parent = open[open.length - 1];
      // A list of records ends with an empty one, which some exporters leave out.
      const end = this.#at < parent.end ? field() : 0;
      if (end === 0) {
        this.#at = parent.end;
        open.pop();
        continue;
      }
      const [valueCount, valuesLength] = [field(), field()];
      const nameLength = this.#bytes[this.#take(1)];
      const record: FbxRecord = {
        name: ascii(this.#bytes, this.#take(nameLength), nameLength),
        values: [],
        children: [],
      };
      const valuesEnd = this.#at + valuesLength;
      if (end > parent.end || valuesEnd > end || valueCount > valuesLength || open.length > DEEPEST_NESTING)
        throw this.#damage();
      if (end > this.#bytes.length) throw this.#shortage();
      for (let i = 0; i < valueCount; i++) record.values.push(this.#value(record.name));
      if (this.#at > valuesEnd) throw this.#damage();
      this.#at = valuesEnd;
      parent.record.children.push(record);
      open.push({ record, end });
    }
    return { version, isText: false, root };
  }

  #shortage(): InputError {
    return new InputError(
      `the file is cut short: it ends after ${this.#bytes.length.toLocaleString('en')} bytes, in the middle of a record`,
    );
  }

  #damage(at = this.#at): InputError {
    return new InputError(`the file is damaged near byte ${at.toLocaleString('en')}`);
  }

  /** Passes some bytes, and gives where they start. */
  #take(length: number): number {
    if (this.#at + length > this.#bytes.length) throw this.#shortage();
    return (this.#at += length) - length;
  }

  #count(): number {
    return this.#view.getUint32(this.#take(4), this.#littleEndian);
  }

  #block(): Uint8Array {
    const length = this.#count();
    return this.#bytes.subarray(this.#take(length), this.#at);
  }

  #value(recordName: string): FbxValue {
    const code = String.fromCharCode(this.#bytes[this.#take(1)]);
    if (code === 'R' || (code === 'S' && recordName === 'Content')) return this.#block();
    // What text spells `Model::Cube` is stored back to front.
    if (code === 'S') return decodeNarrow(this.#block()).split('\0\x01').reverse().join('::');
    const scalar = SCALARS[code.toUpperCase()];
    if (!scalar) throw this.#damage();
    if (!SCALARS[code]) return this.#array(scalar);
    const at = this.#take(scalar[0]);
    const value = scalar[1](this.#view, at, this.#littleEndian);
    return code === 'L' && !Number.isSafeInteger(value)
      ? String(this.#view.getBigInt64(at, this.#littleEndian))
      : value;
  }

  #array([size, read]: Scalar): PackedArray {
    const start = this.#at;
    const [count, isDeflated, packed] = [this.#count(), this.#count() !== 0, this.#block()];
    let isCounted = false;
    return {
      unpack: () => {
        if (!isCounted) this.#reading.spend('bytes unpacked', count * Float64Array.BYTES_PER_ELEMENT);
        isCounted = true;
        const bytes = isDeflated && count > 0 ? inflated(packed, count * size) : packed;
        if (!bytes || bytes.length < count * size) throw this.#damage(start);
        const [view, values] = [viewOf(bytes), new Float64Array(count)];
        for (let i = 0; i < count; i++) values[i] = read(view, i * size, this.#littleEndian);
        return values;
      },
    };
  }
}

export function parseBinary(bytes: Uint8Array, reading: Reading): Promise<FbxFile> {
  if (bytes.length < HEADER_LENGTH) throw new InputError('the file is cut short: it ends within its header');
  if (bytes[BYTE_ORDER_AT - 2] !== 0)
    throw new InputError('the file is damaged: it is binary, but has been saved or sent as text');
  return new BinaryParser(bytes, reading).parse();
}
