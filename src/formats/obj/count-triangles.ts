// A quick count of an OBJ's triangles, so that a file past the limit is refused before any number in it is parsed.
const [LINE_FEED, RETURN, SPACE, TAB, HASH, BACKSLASH, LOWER_F] = Array.from('\n\r \t#\\f', (character) =>
  character.charCodeAt(0),
);

const isBlank = (byte: number): boolean => byte === SPACE || byte === TAB;
const isLineBreak = (byte: number): boolean => byte === LINE_FEED || byte === RETURN;

function beginsFace(text: Uint8Array, at: number): boolean {
  let before = at - 1;
  while (before >= 0 && isBlank(text[before])) before--;
  return isBlank(text[at + 1]) && (before < 0 || isLineBreak(text[before]));
}

/** Never too many: it passes over rare spellings, such as capitals and the rest of a continued line. */
export function countTriangles(text: Uint8Array): number {
  let triangles = 0;
  for (
    let at = text.indexOf(LOWER_F);
    at >= 0;
    at = text[at + 1] === LOWER_F ? at + 1 : text.indexOf(LOWER_F, at + 1)
  ) {
    if (!beginsFace(text, at)) continue;
    let corners = 0;
    for (let wasBlank = false; ++at < text.length;) {
      const byte = text[at];
      if (byte === LINE_FEED || byte === RETURN || byte === HASH || byte === BACKSLASH) break;
      if (wasBlank && byte > SPACE && byte < 0x80) corners++;
      wasBlank = byte <= SPACE;
    }
    if (corners > 2) triangles += corners - 2;
  }
  return triangles;
}
