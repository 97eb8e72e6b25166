// Parses a text FBX file into records: `Name: value, value { … }`, with comments after a semicolon.
import { InputError, quoted } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';
import { BATCH, type Reading } from '../reading/reading.ts';
import { decodeNarrow, narrowed } from '../reading/text.ts';
import { childOf, DEEPEST_NESTING, textIn, type FbxFile, type FbxRecord } from './records.ts';

const [LINE_FEED, RETURN, SPACE, QUOTE, COMMA, COLON, SEMICOLON, OPEN, CLOSE] = Array.from('\n\r ",:;{}', (c) =>
  c.charCodeAt(0),
);
const ENDS_WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte <= SPACE || [QUOTE, COMMA, COLON, SEMICOLON, OPEN, CLOSE].includes(byte)),
);
const LONGEST_WORD = 400;
const LONGEST_STRING = 2 ** 28;

/** Bare words, such as the letters among a take's keys, stay text. So does 1.#INF, which is then not a number. */
function valueOf(word: string): number | string {
  const value = Number(word);
  return Number.isNaN(value) || (Math.abs(value) > Number.MAX_SAFE_INTEGER && /^-?\d+$/.test(word)) ? word : value;
}

export async function parseText(file: Uint8Array, reading: Reading): Promise<FbxFile> {
  const bytes = narrowed(file);
  const root: FbxRecord = { name: '', values: [], children: [] };
  const open = [root];
  let record: FbxRecord | undefined;
  let at = 0;

  const error = (cause: string): InputError =>
    new InputError(
      `line ${bytes.subarray(0, at).reduce((lines, byte) => lines + Number(byte === LINE_FEED), 1)}: ${cause}`,
    );
  const add = (value: number | string): void => {
    if (!record) throw error(`the file is damaged: ${quoted(String(value))} belongs to no record`);
    record.values.push(value);
  };
  const readString = (): string => {
    const end = bytes.indexOf(QUOTE, at + 1);
    if (end < 0) throw error('the file is cut short, in the middle of a string');
    if (end - at > LONGEST_STRING) throw error('a string is too long to be read');
    const text = decodeNarrow(bytes.subarray(at + 1, end));
    at = end + 1;
    return text.replaceAll('&quot;', '"');
  };
  const readWord = (): string => {
    let word = '';
    for (; at < bytes.length && !ENDS_WORD[bytes[at]]; at++)
      if (word.length < LONGEST_WORD) word += String.fromCharCode(bytes[at]);
    return word;
  };

  for (let steps = 0; at < bytes.length; steps++) {
    if (steps % (8 * BATCH) === 0) {
      checkLimit('vertices', Math.floor((record?.values.length ?? 0) / 3));
      await reading.progress('Reading the file', at / bytes.length);
    }
    const byte = bytes[at];
    if (byte <= SPACE || byte === COMMA) at++;
    else if (byte === SEMICOLON) while (at < bytes.length && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    else if (byte === QUOTE) add(readString());
    else if (byte === OPEN || byte === CLOSE) {
      if (byte === OPEN && record && open.length <= DEEPEST_NESTING) open.push(record);
      else if (byte === CLOSE && open.length > 1) open.pop();
      else throw error(`the file is damaged: a "${String.fromCharCode(byte)}" is out of place`);
      record = undefined;
      at++;
    } else {
      const word = readWord();
      if (bytes[at] === COLON) {
        record = { name: word, values: [], children: [] };
        open[open.length - 1].children.push(record);
        at++;
      } else add(valueOf(word));
    }
  }
  if (open.length > 1) throw error(`the file is cut short, in the middle of ${quoted(open[1].name)}`);

  const commented = /FBX (\d)\.(\d)/.exec(decodeNarrow(bytes.subarray(0, 100)));
  const stated = Number(textIn(childOf(root, 'FBXHeaderExtension'), 'FBXVersion'));
  return { version: stated || (commented ? Number(`${commented[1]}${commented[2]}00`) : 0), isText: true, root };
}
