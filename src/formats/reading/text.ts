// The one place where bytes become text: byte-order marks, UTF-16, UTF-32 and legacy code pages.
import { startsWith, viewOf } from './bytes.ts';

const UTF8 = new TextDecoder('utf-8', { fatal: true });
const WESTERN = new TextDecoder('windows-1252');
const OTHER_CODE_PAGES = [
  'shift_jis',
  'gbk',
  'big5',
  'euc-kr',
  'windows-1251',
  'windows-1250',
  'windows-1253',
  'windows-1254',
  'macintosh',
  'ibm866',
];

/** A text format begins with ASCII, so without a byte-order mark the places of the zero bytes tell. */
function wideEncodingOf(bytes: Uint8Array): { width: 2 | 4; littleEndian: boolean } | undefined {
  const zeros = Array.from(bytes.subarray(0, 4), (byte) => (byte === 0 ? '0' : 'x')).join('');
  if (zeros === 'x000' || startsWith(bytes, '\xff\xfe\0\0')) return { width: 4, littleEndian: true };
  if (zeros === '000x' || startsWith(bytes, '\0\0\xfe\xff')) return { width: 4, littleEndian: false };
  if (zeros === 'x0x0' || startsWith(bytes, '\xff\xfe')) return { width: 2, littleEndian: true };
  if (zeros === '0x0x' || startsWith(bytes, '\xfe\xff')) return { width: 2, littleEndian: false };
  return undefined;
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = viewOf(bytes);
  let text = '';
  for (let i = 0; i + 4 <= bytes.length; i += 4)
    text += String.fromCodePoint(Math.min(view.getUint32(i, littleEndian), 0x10ffff));
  return text;
}

/**
 * The same text with one byte for each ASCII character, and no byte-order mark. Parsers scan this without making
 * strings.
 */
export function narrowed(bytes: Uint8Array): Uint8Array {
  const wide = wideEncodingOf(bytes);
  let narrow = bytes;
  if (wide?.width === 4) narrow = new TextEncoder().encode(decodeUtf32(bytes, wide.littleEndian));
  if (wide?.width === 2)
    narrow = new TextEncoder().encode(new TextDecoder(wide.littleEndian ? 'utf-16le' : 'utf-16be').decode(bytes));
  while (startsWith(narrow, '\xef\xbb\xbf')) narrow = narrow.subarray(3);
  return narrow;
}

/**
 * Narrowed text that is not UTF-8 is read as Windows-1252. That can only affect names, for which see `otherReadings`.
 */
export function decodeNarrow(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    return WESTERN.decode(bytes);
  }
}

export const decodeText = (bytes: Uint8Array): string => decodeNarrow(narrowed(bytes));

/**
 * What a name would be had its file been in another code page. The file or material that it refers to settles which.
 */
export function otherReadings(name: string): string[] {
  if (!/\P{ASCII}/u.test(name)) return [];
  const western = WESTERN.decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  const bytes = name.split('').map((character) => western.indexOf(character));
  return bytes.includes(-1) ? [] : OTHER_CODE_PAGES.map((page) => new TextDecoder(page).decode(Uint8Array.from(bytes)));
}

/** UTF-8 or UTF-16 text a piece at a time, for files too long to be one string; with how far along each piece ends. */
export function* textPieces(bytes: Uint8Array, pieceLength = 2 ** 18): Generator<[text: string, fraction: number]> {
  const narrow = narrowed(bytes);
  const decoder = new TextDecoder();
  for (let at = 0; at < narrow.length; at += pieceLength) {
    yield [
      decoder.decode(narrow.subarray(at, at + pieceLength), { stream: true }),
      Math.min((at + pieceLength) / narrow.length, 1),
    ];
  }
}
