// A PLY file's header: its encoding, and the elements that follow with their properties.
import { quoted } from '../errors.ts';
import type { TextScanner } from '../reading/text-scanner.ts';

export interface NumberType {
  readonly bytes: number;
  readonly isInteger: boolean;
  get(view: DataView, at: number, littleEndian: boolean): number;
}

export interface Property {
  readonly name: string;
  readonly type: NumberType;
  /** A list's values come after their number, which is of this type. */
  readonly lengthType?: NumberType;
}

export interface Element {
  readonly name: string;
  readonly count: number;
  readonly properties: Property[];
}

export interface Header {
  readonly format: (typeof FORMATS)[number];
  readonly elements: readonly Element[];
  /** From MeshLab's "comment TextureFile" lines. */
  readonly textureFiles: readonly string[];
}

const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;

const integer = (bytes: number, get: NumberType['get']): NumberType => ({ bytes, isInteger: true, get });
const TYPES: readonly [names: string[], NumberType][] = [
  [['char', 'int8'], integer(1, (view, at) => view.getInt8(at))],
  [['uchar', 'uint8'], integer(1, (view, at) => view.getUint8(at))],
  [['short', 'int16'], integer(2, (view, at, little) => view.getInt16(at, little))],
  [['ushort', 'uint16'], integer(2, (view, at, little) => view.getUint16(at, little))],
  [['int', 'int32'], integer(4, (view, at, little) => view.getInt32(at, little))],
  [['uint', 'uint32'], integer(4, (view, at, little) => view.getUint32(at, little))],
  [['int64'], integer(8, (view, at, little) => Number(view.getBigInt64(at, little)))],
  [['uint64'], integer(8, (view, at, little) => Number(view.getBigUint64(at, little)))],
  [['float', 'float32'], { bytes: 4, isInteger: false, get: (view, at, little) => view.getFloat32(at, little) }],
  [['double', 'float64'], { bytes: 8, isInteger: false, get: (view, at, little) => view.getFloat64(at, little) }],
];

function readProperty(scanner: TextScanner): Property {
  const typeOf = (word: string): NumberType => {
    const type = TYPES.find(([names]) => names.includes(word))?.[1];
    if (!type) throw scanner.error(`${quoted(word)} is not a PLY type`);
    return type;
  };
  const first = scanner.word();
  if (first !== 'list') return { type: typeOf(first), name: scanner.word() };
  return { lengthType: typeOf(scanner.word()), type: typeOf(scanner.word()), name: scanner.word() };
}

function readElement(scanner: TextScanner): Element {
  const [name, count] = [scanner.word(), scanner.word()];
  if (!/^\+?\d+$/.test(count))
    throw scanner.error(`the element ${quoted(name)} has ${quoted(count)} where its count should be`);
  return { name, count: Number(count), properties: [] };
}

/** Leaves the scanner just after the word "end_header". */
export function readHeader(scanner: TextScanner): Header {
  if (!scanner.nextLine() || scanner.word() !== 'ply')
    throw scanner.error('this is not a PLY file: it does not begin with "ply"');
  let format: Header['format'] | undefined;
  const elements: Element[] = [];
  const textureFiles: string[] = [];
  while (scanner.nextLine()) {
    const keyword = scanner.word();
    if (keyword === 'format') {
      const word = scanner.word();
      format = FORMATS.find((known) => known === word);
      if (!format) throw scanner.error(`${quoted(word)} is not a PLY format`);
    } else if (keyword === 'element') elements.push(readElement(scanner));
    else if (keyword === 'property') {
      if (elements.length === 0) throw scanner.error('a property comes before any element');
      elements[elements.length - 1].properties.push(readProperty(scanner));
    } else if (keyword === 'comment' && scanner.word() === 'texturefile') textureFiles.push(scanner.rest());
    else if (keyword === 'end_header') {
      if (!format) throw scanner.error('the header has no "format" line');
      return { format, elements, textureFiles };
    } else if (keyword !== 'comment' && keyword !== 'obj_info' && elements.length > 0) {
      // Above the elements, some exporters leave remarks without "comment". Among them, it could be a misspelt
      // property.
      throw scanner.error(`${quoted(keyword)} does not belong in a PLY header`);
    }
  }
  throw scanner.error('the file is cut short: its header has no "end_header"');
}
