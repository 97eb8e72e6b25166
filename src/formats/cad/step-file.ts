// The numbered entities of a STEP file (ISO 10303-21). Nearly all are geometry that is only passed on, so each is
// parsed when asked for.
import { InputError, quoted } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';
import { BATCH, type Reading } from '../reading/reading.ts';
import { decodeText } from '../reading/text.ts';

/** A reference is the entity's number in an object. Enumerations keep their dots, and `$` and `*` are undefined. */
export type Value = number | string | undefined | { readonly id: number } | readonly Value[];

/** The values of each of an entity's types. Only a complex entity has more than one. */
type Parts = ReadonlyMap<string, readonly Value[]>;

/** A quote within a string should be doubled. Some exporters forget, so a string ends only where its value can. */
const STRING_OR_COMMENT = String.raw`'[^']*(?:'(?:'|(?!\s*[,)/]))[^']*)*'|/\*[^]*?\*/`;
const TOKEN = new RegExp(String.raw`${STRING_OR_COMMENT}|[()]|[^\s(),']+`, 'g');
const REFERENCE = new RegExp(String.raw`${STRING_OR_COMMENT}|#(\d+)`, 'g');
const HEAD = /^(?:\s|\/\*[^]*?\*\/)*#(\d+)\s*=\s*(\w*)/;

export const idOf = (value: Value): number => (typeof value === 'object' && 'id' in value ? value.id : NaN);
export const listOf = (value: Value): readonly Value[] => (Array.isArray(value) ? (value as Value[]) : []);
export const textOf = (value: Value): string => (typeof value === 'string' ? value.trim() : '');
/** Also of a typed value, such as `LENGTH_MEASURE(25.4)`. */
export const numberOf = (value: Value): number => (typeof value === 'number' ? value : Number(listOf(value)[0]));

function unescaped(token: string): string {
  const fromHex = (digits: string, width: number): string =>
    (digits.match(new RegExp(`.{${width}}`, 'g')) ?? [])
      .map((code) => String.fromCodePoint(Math.min(parseInt(code, 16), 0x10ffff)))
      .join('');
  return token
    .slice(1, -1)
    .replace(/[\r\n]/g, '')
    .replaceAll("''", "'")
    .replace(
      /\\X([24])\\([\dA-F]*)\\X0\\|\\X\\([\dA-F]{2})|\\S\\(.)|\\\\/gi,
      (_, width?: string, wide?: string, byte?: string, shifted?: string) => {
        if (shifted) return String.fromCharCode(shifted.charCodeAt(0) + 128);
        return byte ? fromHex(byte, 2) : width ? fromHex(wide ?? '', 2 * Number(width)) : '\\';
      },
    );
}

function parse(statement: string): Parts {
  const parts = new Map<string, Value[]>();
  const body = statement.slice(statement.indexOf('=') + 1).trim();
  const depthOfParts = body.startsWith('(') ? 2 : 1;
  const open: Value[][] = [[]];
  let name = '';
  for (const [token] of body.matchAll(TOKEN)) {
    const list = open.at(-1) ?? [];
    if (token === '(') {
      const inner: Value[] = [];
      if (open.length === depthOfParts) parts.set(name, inner);
      list.push(inner);
      open.push(inner);
    } else if (token === ')') open.pop();
    else if (token[0] === "'") list.push(unescaped(token));
    else if (token[0] === '#') list.push({ id: Number(token.slice(1)) });
    else if (/^[A-Z]/i.test(token)) name = token.toUpperCase();
    else if (/^[-+]?\.?\d/.test(token)) list.push(Number(token));
    else if (token[0] !== '/') list.push(token[0] === '.' ? token.toUpperCase() : undefined);
  }
  return parts;
}

export class StepFile {
  readonly path: string;
  /** Everything up to the first entity. */
  header = '';
  readonly #statements = new Map<number, string>();
  readonly #byType = new Map<string, number[]>();
  readonly #parsed = new Map<number, Parts>();
  #lastId = 0;

  private constructor(path: string) {
    this.path = path;
  }

  static async read(bytes: Uint8Array, path: string, reading: Reading): Promise<StepFile> {
    checkLimit('bytes of STEP or USD text', bytes.length);
    const text = decodeText(bytes);
    if (!/ISO-10303-21\s*;/i.test(text.slice(0, 16_384)))
      throw new InputError('this is not a STEP file: it does not begin with ISO-10303-21');
    const file = new StepFile(path);
    let [start, count] = [0, 0];
    for (const { 0: token, index } of text.matchAll(new RegExp(`${STRING_OR_COMMENT}|;`, 'g'))) {
      if (token !== ';') continue;
      const statement = text.slice(start, index + 1);
      start = index + 1;
      if (!file.#add(statement) && /END-ISO-10303-21\s*;$/i.test(statement)) return file;
      if (++count % BATCH === 0) await reading.progress('Reading STEP', index / text.length);
    }
    if (text.includes('END-ISO-10303-21', start)) return file;
    throw new InputError(
      `the STEP file is cut short: it stops at ${quoted(text.slice(-40).trim())}, before END-ISO-10303-21`,
    );
  }

  #add(statement: string): boolean {
    const head = HEAD.exec(statement);
    if (!head) {
      if (this.#statements.size === 0) this.header += statement;
      return false;
    }
    const id = Number(head[1]);
    const own = statement.slice(head[0].lastIndexOf('#'));
    this.#statements.set(id, own);
    this.#lastId = Math.max(this.#lastId, id);
    for (const type of head[2] ? [head[2].toUpperCase()] : parse(own).keys()) {
      if (!this.#byType.has(type)) this.#byType.set(type, []);
      this.#byType.get(type)!.push(id);
    }
    return true;
  }

  get unusedId(): number {
    return this.#lastId + 1;
  }

  all(...types: string[]): number[] {
    return types.flatMap((type) => this.#byType.get(type) ?? []);
  }

  /** The values of one of an entity's types: none if it is not of that type. */
  part(id: number, type: string): readonly Value[] {
    return this.#parts(id).get(type) ?? [];
  }

  /** Of a simple entity, whatever its type; or of the named part of a complex one. */
  values(id: number, type = ''): readonly Value[] {
    const parts = this.#parts(id);
    return parts.get(type) ?? [...parts.values()][0] ?? [];
  }

  /** The entity that one of an entity's values refers to. */
  follow(id: number, field: number): number {
    return idOf(this.values(id)[field]);
  }

  is(id: number, type: string): boolean {
    return this.#parts(id).has(type);
  }

  typesOf(id: number): string[] {
    return [...this.#parts(id).keys()];
  }

  statement(id: number): string | undefined {
    return this.#statements.get(id);
  }

  /** Adds these entities to `found`, with all that they refer to, however indirectly. */
  closure(ids: readonly number[], found = new Set<number>()): Set<number> {
    const waiting = [...ids];
    for (let id = waiting.pop(); id !== undefined; id = waiting.pop()) {
      if (found.has(id)) continue;
      found.add(id);
      for (const [, digits] of this.#statements.get(id)?.matchAll(REFERENCE) ?? [])
        if (digits) waiting.push(Number(digits));
    }
    return found;
  }

  #parts(id: number): Parts {
    if (!this.#parsed.has(id)) this.#parsed.set(id, parse(this.#statements.get(id) ?? ''));
    return this.#parsed.get(id)!;
  }
}

/** Entities by the key, or keys, that each gives. */
export function indexed(
  ids: readonly number[],
  keysOf: (id: number) => number | readonly number[],
): Map<number, number[]> {
  const index = new Map<number, number[]>();
  for (const id of ids) {
    for (const key of [keysOf(id)].flat()) {
      if (!index.has(key)) index.set(key, []);
      index.get(key)!.push(id);
    }
  }
  return index;
}
