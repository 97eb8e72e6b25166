// A quick count of an OBJ's triangles, so that a file past the limit is refused before any number in it is parsed.
// It takes four bytes at a time where it can, as a little-endian word. Bytes are literals, because the bundler turns a
// module's constants into variables, with which these loops take half as long again.

/** A short function that is called often is compiled better than one long loop. */
const STRETCH = 65_536;

const isF = (byte: number): boolean => byte === 0x66;
const isBlank = (byte: number): boolean => byte === 0x20 || byte === 0x09;
const isLineBreak = (byte: number): boolean => byte === 0x0a || byte === 0x0d;
const isHashOrBackslash = (byte: number): boolean => byte === 0x23 || byte === 0x5c;

/** Zero unless one of the four bytes is an "f". */
function fBits(words: DataView, at: number): number {
  const word = words.getInt32(at, true) ^ 0x66666666;
  return (word - 0x01010101) & ~word & 0x80808080;
}

/** The place of the next "f", or else `end`. */
function nextF(text: Uint8Array, words: DataView, from: number, end: number): number {
  let at = from;
  while (at + 12 <= end && (fBits(words, at) | fBits(words, at + 4) | fBits(words, at + 8)) === 0) at += 12;
  while (at < end && !isF(text[at])) at++;
  return at;
}

function beginsFace(text: Uint8Array, at: number): boolean {
  let before = at - 1;
  while (before >= 0 && isBlank(text[before])) before--;
  return isBlank(text[at + 1]) && (before < 0 || isLineBreak(text[before]));
}

/** Of the faces that begin in this stretch, wherever they end. */
function trianglesFrom(text: Uint8Array, words: DataView, start: number, end: number): number {
  const { length } = text;
  let triangles = 0;
  for (let at = start; at < end; at++) {
    if (!isF(text[at])) at = nextF(text, words, at, end);
    if (at === end || !beginsFace(text, at)) continue;
    let corners = 0;
    let wasInk = 0;
    for (at++; at + 4 <= length; at += 4) {
      const word = words.getInt32(at, true) ^ 0x20202020;
      // Spaces are now 0, and digits, signs and slashes from 8 to 31. Any other byte ends the quick part.
      const ink = ((word >> 3) | (word >> 4)) & 0x01010101;
      if ((word & ~Math.imul(ink, 31)) !== 0) break;
      // The product sums the four bytes in its highest.
      corners += Math.imul(ink & ~((ink << 8) | wasInk), 0x01010101) >> 24;
      wasInk = ink >> 24;
    }
    for (; at < length; at++) {
      const byte = text[at];
      if (isLineBreak(byte) || isHashOrBackslash(byte)) break;
      if (wasInk === 0 && byte > 0x20 && byte < 0x80) corners++;
      wasInk = byte > 0x20 ? 1 : 0;
    }
    if (corners > 2) triangles += corners - 2;
  }
  return triangles;
}

/** Never too many: it passes over rare spellings, such as capitals and the rest of a continued line. */
export function countTriangles(text: Uint8Array): number {
  const words = new DataView(text.buffer, text.byteOffset, text.length);
  let triangles = 0;
  for (let start = 0; start < text.length; start += STRETCH)
    triangles += trianglesFrom(text, words, start, Math.min(start + STRETCH, text.length));
  return triangles;
}
