// The words, strings and numbers of a USD text file.
import { InputError, quoted } from '../errors.ts';

const BLANK = /\s+|(?:#|\/\/)[^\r\n]*|\/\*[^]*?\*\//y;
const TOKEN = new RegExp(
  [
    String.raw`"""(?:[^\\]|\\[^])*?"""|'''(?:[^\\]|\\[^])*?'''|"(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)*'`,
    String.raw`@@@[^]*?@@@|@[^@\r\n]*@|<[^<>\r\n]*>`,
    String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|-inf`,
    String.raw`[\p{L}_][\p{L}\p{M}\p{N}_:.]*|[^"'@<]`,
  ].join('|'),
  'uy',
);
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r' };

export const isString = (token: string): boolean => token[0] === '"' || token[0] === "'";
export const isNumber = (token: string): boolean => /^([-+]?\.?\d|-?inf$|nan$)/.test(token);
export const numberOf = (token: string): number =>
  Number(token.endsWith('inf') ? token.replace('inf', 'Infinity') : token);

/** What a string, an asset path or a prim path holds. */
export function contentOf(token: string): string {
  const marks = token.length >= 6 && /^("""|'''|@@@)/.test(token) ? 3 : 1;
  const content = token.slice(marks, -marks);
  return isString(token) ? content.replace(/\\(.)/g, (_, escaped: string) => ESCAPES[escaped] ?? escaped) : content;
}

export class Tokens {
  /** The token to be taken next. Empty at the end. */
  next = '';
  readonly #text: string;
  #start = 0;

  constructor(text: string) {
    this.#text = text;
    this.#moveTo(0);
  }

  get fraction(): number {
    return this.#start / this.#text.length;
  }

  take(): string {
    const token = this.next;
    if (token === '') throw this.unexpected('more');
    this.#moveTo(this.#start + token.length);
    return token;
  }

  takeIf(...tokens: string[]): string | undefined {
    return tokens.includes(this.next) ? this.take() : undefined;
  }

  expect(token: string): void {
    if (!this.takeIf(token)) throw this.unexpected(token);
  }

  string(): string {
    if (!isString(this.next)) throw this.unexpected('a name in quotes');
    return contentOf(this.take());
  }

  word(): string {
    if (!/^[\p{L}_]/u.test(this.next)) throw this.unexpected('a name');
    return this.take();
  }

  /** Whether another item comes before `closer`, which is taken if not. */
  hasItem(closer: string): boolean {
    while (this.takeIf(',', ';'));
    return !this.takeIf(closer);
  }

  /** Skips from an opening brace to its partner. */
  skipBraces(): void {
    this.expect('{');
    for (let depth = 1; depth > 0;) depth += Number(this.next === '{') - Number(this.take() === '}');
  }

  /**
   * All the numbers of an array, if that is next and holds nothing else. Most of a file is these, so they are not taken
   * as tokens.
   */
  plainNumbers(): number[] | undefined {
    const text = this.#text;
    const numbers: number[] = [];
    for (let at = this.#start + 1, from = at; at < text.length; at++) {
      const code = text.charCodeAt(at);
      const isDigitLike = (code >= 45 && code <= 57) || code === 101 || code === 43; // -./0-9, e, +
      if (isDigitLike) continue;
      if (at > from && Number.isNaN(numbers[numbers.push(Number(text.slice(from, at))) - 1])) break;
      from = at + 1;
      if (text[at] === ']') {
        this.#moveTo(from);
        return numbers;
      }
      if (code > 32 && text[at] !== ',' && text[at] !== '(' && text[at] !== ')') break;
    }
    return undefined;
  }

  unexpected(wanted: string): InputError {
    return this.fault(
      this.next === '' ? 'the file is cut short' : `expected ${wanted}, but found ${quoted(this.next)}`,
    );
  }

  fault(problem: string): InputError {
    return new InputError(`line ${this.#text.slice(0, this.#start).split(/\r\n?|\n/).length}: ${problem}`);
  }

  #moveTo(position: number): void {
    this.#start = BLANK.lastIndex = position;
    while (BLANK.test(this.#text)) this.#start = BLANK.lastIndex;
    TOKEN.lastIndex = this.#start;
    this.next = TOKEN.exec(this.#text)?.[0] ?? '';
    if (this.next === '' && this.#start < this.#text.length)
      throw this.fault('a string or a path is not closed, so the file is damaged or cut short');
  }
}
