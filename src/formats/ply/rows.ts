// Reads a PLY file's body one row of an element at a time, the same way from text and from binary.
import { viewOf } from '../reading/bytes.ts';
import { InputError } from '../errors.ts';
import { BATCH, type Reading } from '../reading/reading.ts';
import type { TextScanner } from '../reading/text-scanner.ts';
import type { Element, Header, NumberType } from './header.ts';

/** By property. It is reused from row to row. A list has its length in `values` and its items in `lists`. */
export interface Row {
  readonly values: Float64Array;
  readonly lists: readonly number[][];
}

export interface Body {
  readonly bytesLeft: number;
  /** The fewest bytes that one value can take. */
  sizeOf(type: NumberType): number;
  startRow(): void;
  value(type: NumberType): number;
  error(cause: string): InputError;
  finish(): void;
}

const CUT_SHORT = 'the file is cut short: it ends before all that its header declares';

class TextBody implements Body {
  readonly #scanner: TextScanner;
  readonly #reading: Reading;

  constructor(scanner: TextScanner, reading: Reading) {
    this.#scanner = scanner;
    this.#reading = reading;
  }

  get bytesLeft(): number {
    return this.#scanner.remainder.length;
  }

  sizeOf(): number {
    return 2;
  }

  startRow(): void {
    if (!this.#nextRow()) throw this.error(CUT_SHORT);
  }

  value(): number {
    return this.#scanner.number();
  }

  error(cause: string): InputError {
    return this.#scanner.error(cause);
  }

  finish(): void {
    if (this.#nextRow())
      this.#reading.warn(`The lines from ${this.#scanner.line} on were ignored: the header declares fewer.`);
    this.#scanner.checkCommas();
  }

  #nextRow(): boolean {
    const scanner = this.#scanner;
    if (scanner.hasMore()) throw this.error('the line has more values than the header declares');
    while (scanner.nextLine()) if (!scanner.isAt('comment')) return true;
    return false;
  }
}

class BinaryBody implements Body {
  readonly #view: DataView;
  readonly #littleEndian: boolean;
  readonly #reading: Reading;
  #at = 0;

  constructor(bytes: Uint8Array, littleEndian: boolean, reading: Reading) {
    this.#view = viewOf(bytes);
    this.#littleEndian = littleEndian;
    this.#reading = reading;
  }

  get bytesLeft(): number {
    return this.#view.byteLength - this.#at;
  }

  sizeOf(type: NumberType): number {
    return type.bytes;
  }

  startRow(): void {}

  value(type: NumberType): number {
    if (type.bytes > this.bytesLeft) throw new InputError(CUT_SHORT);
    this.#at += type.bytes;
    return type.get(this.#view, this.#at - type.bytes, this.#littleEndian);
  }

  error(cause: string): InputError {
    return new InputError(cause);
  }

  finish(): void {
    if (this.bytesLeft > 2)
      this.#reading.warn(`The last ${this.bytesLeft} bytes were ignored: the header declares fewer.`);
  }
}

/**
 * The data may begin with a byte that looks like a line feed, so the header's first line says how its last one ends.
 */
function binaryPart(bytes: Uint8Array, afterHeader: Uint8Array): Uint8Array {
  const isBreak = (byte: number): boolean => byte === 0x0a || byte === 0x0d;
  const [first, last] = [bytes.findIndex(isBreak), afterHeader.findIndex(isBreak)];
  const isPair =
    afterHeader[last] === 0x0d &&
    afterHeader[last + 1] === 0x0a &&
    (bytes[first] === 0x0a || bytes[first + 1] === 0x0a);
  return afterHeader.subarray(last + (isPair ? 2 : 1));
}

export function openBody(
  { format, elements }: Header,
  bytes: Uint8Array,
  scanner: TextScanner,
  reading: Reading,
): Body {
  const body =
    format === 'ascii'
      ? new TextBody(scanner, reading)
      : new BinaryBody(binaryPart(bytes, scanner.remainder), format === 'binary_little_endian', reading);
  let needed = 0;
  for (const { name, count, properties } of elements) {
    needed += count * properties.reduce((sum, { type, lengthType }) => sum + body.sizeOf(lengthType ?? type), 0);
    if (needed > body.bytesLeft) {
      throw new InputError(
        `the file is cut short: its header declares ${count} of "${name}", more than it has room for`,
      );
    }
  }
  return body;
}

function readRow(body: Body, { properties }: Element, { values, lists }: Row): void {
  body.startRow();
  for (let i = 0; i < properties.length; i++) {
    const { type, lengthType } = properties[i];
    values[i] = body.value(lengthType ?? type);
    if (!lengthType) continue;
    if (!Number.isInteger(values[i]) || values[i] < 0) throw body.error(`a list has ${values[i]} for its length`);
    for (let k = 0; k < values[i]; k++) lists[i][k] = body.value(type);
  }
}

export async function forEachRow(
  body: Body,
  element: Element,
  reading: Reading,
  visit: (row: Row) => void,
): Promise<void> {
  const row: Row = { values: new Float64Array(element.properties.length), lists: element.properties.map(() => []) };
  for (let i = 0; i < element.count && element.properties.length > 0; i++) {
    if (i % BATCH === 0)
      await reading.progress(element.name === 'vertex' ? 'Reading vertices' : 'Reading faces', i / element.count);
    readRow(body, element, row);
    visit(row);
  }
}
