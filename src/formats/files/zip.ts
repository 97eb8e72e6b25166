// ZIP archives, each file unpacked only when it is read.
// The directory is read here because fflate's own reader neither checks checksums nor stops at a file's declared size.
import { Inflate } from 'fflate';
import { startsWith, viewOf } from '../reading/bytes.ts';
import { decoding, InputError, quoted } from '../errors.ts';
import { normalizePath, type InputFile } from './file-set.ts';
import { checkLimit } from '../reading/limits.ts';
import { decodeNarrow } from '../reading/text.ts';

interface Entry {
  readonly name: string;
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

const STORED = 0;
const DEFLATED = 8;
/** In a 32-bit field: the value is in the ZIP64 record. */
const SEE_ZIP64 = 0xffffffff;
/** Deflate packs at most this many bytes into one. */
const BEST_RATIO = 1032;
const PACKED_BYTES_A_STEP = 16_384;
/** The upper half of code page 437, which names are in unless they are UTF-8, as far as its letters go. */
const CODE_PAGE_437 = 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑ';

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

const uint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

function decodeName(bytes: Uint8Array): string {
  const name = decodeNarrow(bytes);
  const isUtf8 = name.length < bytes.length;
  const isDos = bytes.every((byte) => byte < 128 + CODE_PAGE_437.length);
  return isUtf8 || !isDos
    ? name
    : Array.from(bytes, (byte) => (byte < 128 ? String.fromCharCode(byte) : CODE_PAGE_437[byte - 128])).join('');
}

function locateDirectory(bytes: Uint8Array): { count: number; start: number } {
  const view = viewOf(bytes);
  for (let end = bytes.length - 22; end >= Math.max(0, bytes.length - 22 - 65_535); end--) {
    if (!startsWith(bytes, 'PK\x05\x06', end)) continue;
    if (end < 20 || !startsWith(bytes, 'PK\x06\x07', end - 20)) {
      return { count: view.getUint16(end + 10, true), start: view.getUint32(end + 16, true) };
    }
    const record = uint64(view, end - 12);
    return { count: uint64(view, record + 32), start: uint64(view, record + 48) };
  }
  throw new InputError('the ZIP archive is cut short: its list of contents is missing');
}

/** Replaces each field that overflowed with the next number of the ZIP64 extra field. */
function widened(fields: readonly number[], extras: Uint8Array): number[] {
  if (!fields.includes(SEE_ZIP64)) return [...fields];
  const view = viewOf(extras);
  let at = 0;
  while (view.getUint16(at, true) !== 1) at += 4 + view.getUint16(at + 2, true);
  let taken = 0;
  return fields.map((field) => (field === SEE_ZIP64 ? uint64(view, at + 4 + 8 * taken++) : field));
}

function readDirectory(bytes: Uint8Array): Entry[] {
  const view = viewOf(bytes);
  const { count, start } = locateDirectory(bytes);
  checkLimit('files in an archive', count);
  let at = start;
  return Array.from({ length: count }, () => {
    if (!startsWith(bytes, 'PK\x01\x02', at)) throw new InputError("the ZIP archive's list of contents is damaged");
    const [flags, method, nameLength, extrasLength, commentLength] = [8, 10, 28, 30, 32].map((field) =>
      view.getUint16(at + field, true),
    );
    const [checksum, ...extent] = [16, 24, 20, 42].map((field) => view.getUint32(at + field, true));
    const nameEnd = at + 46 + nameLength;
    const name = decodeName(bytes.subarray(at + 46, nameEnd));
    const [size, packedSize, offset] = widened(extent, bytes.subarray(nameEnd, nameEnd + extrasLength));
    at = nameEnd + extrasLength + commentLength;
    return { name, isEncrypted: (flags & 1) === 1, method, checksum, size, packedSize, offset };
  });
}

/** Stops as soon as it has `length` bytes, so a file that lies about its size costs no more than it declared. */
function inflate(packed: Uint8Array, length: number): Uint8Array {
  const unpacked = new Uint8Array(Math.min(length, BEST_RATIO * packed.length));
  let filled = 0;
  const inflater = new Inflate((piece) => {
    unpacked.set(piece.subarray(0, unpacked.length - filled), filled);
    filled = Math.min(filled + piece.length, unpacked.length);
  });
  for (let at = 0; at < packed.length && filled < unpacked.length; at += PACKED_BYTES_A_STEP) {
    inflater.push(packed.subarray(at, at + PACKED_BYTES_A_STEP), at + PACKED_BYTES_A_STEP >= packed.length);
  }
  return unpacked.subarray(0, filled);
}

function unpack(bytes: Uint8Array, entry: Entry, length: number): Uint8Array {
  const { name, method, offset, size } = entry;
  if (entry.isEncrypted) throw new InputError(`${quoted(name)} is protected by a password; unpack the archive first`);
  if (method !== STORED && method !== DEFLATED) {
    throw new InputError(`${quoted(name)} is packed by a method other than Deflate; unpack the archive first`);
  }
  const view = viewOf(bytes);
  const start = offset + 30 + view.getUint16(offset + 26, true) + view.getUint16(offset + 28, true);
  const packed = bytes.subarray(start, start + entry.packedSize);
  const content = method === STORED ? new Uint8Array(packed.subarray(0, length)) : inflate(packed, length);
  if (length === size && crc32(content) !== entry.checksum) {
    throw new InputError(`${quoted(name)} is damaged in the archive: its checksum is wrong`);
  }
  return content;
}

export async function openZip(bytes: Uint8Array): Promise<Map<string, InputFile>> {
  const entries = (await decoding('ZIP archive', () => readDirectory(bytes))).filter(
    ({ name }) => !/[\\/]$/.test(name),
  );
  checkLimit(
    'bytes unpacked',
    entries.reduce((sum, entry) => sum + entry.size, 0),
  );
  return new Map(
    entries.map((entry) => [
      normalizePath(entry.name),
      {
        size: entry.size,
        read: (length = entry.size) =>
          decoding('ZIP archive', () => unpack(bytes, entry, Math.min(length, entry.size))),
      },
    ]),
  );
}
