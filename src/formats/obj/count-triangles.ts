// A quick count of an OBJ's triangles, so that a file past the limit is refused before any number in it is parsed.
// It takes four bytes at a time where it can, as a little-endian word.
const TAB = 0x09;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const HASH = 0x23;
const BACKSLASH = 0x5c;
const LOWER_F = 0x66;

/** Times a byte, this gives a word of four of them. Times a word, it sums the bytes in the highest. */
const EACH = 0x01010101;
const HIGH_BITS = ~0x7f7f7f7f;

const isBlank = (byte: number): boolean => byte === SPACE || byte === TAB;
const isLineBreak = (byte: number): boolean => byte === LINE_FEED || byte === RETURN;
const hasZeroByte = (word: number): boolean => ((word - EACH) & ~word & HIGH_BITS) !== 0;

/** The place of the next "f", or one past the last byte. */
function nextF(text: Uint8Array, words: DataView, from: number): number {
  let at = from;
  while (at + 4 <= text.length && !hasZeroByte(words.getInt32(at, true) ^ (LOWER_F * EACH))) at += 4;
  while (at < text.length && text[at] !== LOWER_F) at++;
  return at;
}

function beginsFace(text: Uint8Array, at: number): boolean {
  let before = at - 1;
  while (before >= 0 && isBlank(text[before])) before--;
  return isBlank(text[at + 1]) && (before < 0 || isLineBreak(text[before]));
}

/** Never too many: it passes over rare spellings, such as capitals and the rest of a continued line. */
export function countTriangles(text: Uint8Array): number {
  const words = new DataView(text.buffer, text.byteOffset, text.length);
  const { length } = text;
  let triangles = 0;
  for (
    let at = nextF(text, words, 0);
    at < length;
    at = text[at + 1] === LOWER_F ? at + 1 : nextF(text, words, at + 1)
  ) {
    if (!beginsFace(text, at)) continue;
    let corners = 0;
    let wasInk = 0;
    for (at++; at + 4 <= length; at += 4) {
      const word = words.getInt32(at, true) ^ (SPACE * EACH);
      // Spaces are now 0, and digits, signs and slashes from 8 to 31. Any other byte ends the quick part.
      const ink = ((word >> 3) | (word >> 4)) & EACH;
      if ((word & ~Math.imul(ink, 31)) !== 0) break;
      corners += Math.imul(ink & ~((ink << 8) | wasInk), EACH) >> 24;
      wasInk = ink >> 24;
    }
    for (; at < length; at++) {
      const byte = text[at];
      if (isLineBreak(byte) || byte === HASH || byte === BACKSLASH) break;
      if (wasInk === 0 && byte > SPACE && byte < 0x80) corners++;
      wasInk = byte > SPACE ? 1 : 0;
    }
    if (corners > 2) triangles += corners - 2;
  }
  return triangles;
}
