// Reads the words and numbers of a line-based text format straight from its bytes, so a file may be longer than any
// string.
import { InputError, quoted } from '../errors.ts';
import { decodeNarrow, narrowed } from './text.ts';

const [LINE_FEED, RETURN, SPACE, HASH, PLUS, MINUS, POINT, ZERO, BACKSLASH, LOWER_E] = Array.from(
  '\n\r #+-.0\\e',
  (c) => c.charCodeAt(0),
);
const LONGEST_WORD = 400;
/** Up to here both the digits and the power of ten are exact, so their quotient is correctly rounded. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)([ed][+-]?\d+)?$/;
/** As C libraries print them, Microsoft's among them. */
const NOT_FINITE = /^[+-]?(nan(\(\w*\))?|inf(inity)?|1[.,]#(ind|inf|qnan|snan)\S*)$/;
const MAYBE_THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

/**
 * Lines end in LF, CRLF or CR. A word that begins with # begins a comment, and a backslash at a line's end joins the
 * next.
 */
export class TextScanner {
  line = 1;
  readonly #bytes: Uint8Array;
  #at = 0;
  #hasStarted = false;
  #hasPoints = false;
  #firstComma: { line: number; word: string } | undefined;
  #areCommasDecimal = false;

  constructor(bytes: Uint8Array) {
    this.#bytes = narrowed(bytes);
  }

  get fraction(): number {
    return this.#at / this.#bytes.length;
  }

  /** The bytes that have not been read yet. */
  get remainder(): Uint8Array {
    return this.#bytes.subarray(this.#at);
  }

  error(cause: string, line = this.line): InputError {
    return new InputError(`line ${line}: ${cause}`);
  }

  /** Moves to the next line with anything but a comment on it. False at the end of the file. */
  nextLine(): boolean {
    do {
      if (this.#hasStarted) {
        this.#at = this.#endOfLine();
        if (this.#at >= this.#bytes.length) return false;
        this.#passLineBreak();
      }
      this.#hasStarted = true;
    } while (!this.hasMore());
    return true;
  }

  /** Skips blanks, and tells whether another word follows on this line. */
  hasMore(): boolean {
    for (;;) {
      const blank = this.#blankLength(this.#at);
      if (blank > 0) this.#at += blank;
      else if (this.#bytes[this.#at] !== BACKSLASH || !this.#continues())
        return !this.#endsLine(this.#at) && this.#bytes[this.#at] !== HASH;
    }
  }

  /** The next word, in lower case; empty at the end of the line. For keywords, which are ASCII. */
  word(): string {
    if (!this.hasMore()) return '';
    let word = '';
    for (; !this.#endsWord(this.#at); this.#at++)
      if (word.length < LONGEST_WORD) word += String.fromCharCode(this.#bytes[this.#at]);
    return word.toLowerCase();
  }

  /** What is left of the line, with any comment, since names may hold a #. Tabs become spaces. */
  rest(): string {
    const start = this.#at;
    this.#at = this.#endOfLine();
    return decodeNarrow(this.#bytes.subarray(start, this.#at))
      .replace(/((?=\p{ASCII})\p{Cc})+/gu, ' ')
      .trim();
  }

  /** Whether this keyword comes next, in any letter case. */
  isAt(keyword: string): boolean {
    for (let i = 0; i < keyword.length; i++)
      if ((this.#bytes[this.#at + i] | SPACE) !== keyword.charCodeAt(i)) return false;
    return true;
  }

  /** Passes this very byte if it comes next. */
  skip(byte: number): boolean {
    if (this.#bytes[this.#at] !== byte) return false;
    this.#at++;
    return true;
  }

  /** A whole number that begins right here and may be followed by anything; undefined if there is none. */
  integer(): number | undefined {
    const bytes = this.#bytes;
    const first = this.#at + (bytes[this.#at] === MINUS || bytes[this.#at] === PLUS ? 1 : 0);
    let [at, value] = [first, 0];
    while (isDigit(bytes[at])) value = 10 * value + bytes[at++] - ZERO;
    if (at === first) return undefined;
    const isNegative = bytes[this.#at] === MINUS;
    this.#at = at;
    return isNegative ? -value : value;
  }

  get isAtWordEnd(): boolean {
    return this.#endsWord(this.#at) || this.#bytes[this.#at] === HASH;
  }

  /** The next word as a number. Common spellings are read here, without making a string. */
  number(): number {
    if (!this.hasMore())
      throw this.error(
        this.#at >= this.#bytes.length ? 'the file ends where a number should be' : 'a number is missing',
      );
    const bytes = this.#bytes;
    const start = this.#at;
    let at = start + (bytes[start] === MINUS || bytes[start] === PLUS ? 1 : 0);
    let mantissa = 0;
    let digits = 0;
    let power = 0;
    for (; isDigit(bytes[at]); at++, digits++) mantissa = 10 * mantissa + bytes[at] - ZERO;
    const hasPoint = bytes[at] === POINT;
    if (hasPoint) for (at++; isDigit(bytes[at]); at++, digits++, power--) mantissa = 10 * mantissa + bytes[at] - ZERO;
    const hasExponent = (bytes[at] | SPACE) === LOWER_E;
    this.#at = hasExponent ? at + 1 : at;
    if (hasExponent) power += this.integer() ?? NaN;

    if (
      digits === 0 ||
      digits > EXACT_DIGITS ||
      !(Math.abs(power) < POWERS_OF_TEN.length) ||
      !this.#endsWord(this.#at)
    ) {
      this.#at = start;
      return this.numberOf(this.word());
    }
    this.#hasPoints ||= hasPoint;
    const size = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
    return bytes[start] === MINUS ? -size : size;
  }

  /** A word of this line as a number. A comma counts as a decimal point for now; `checkCommas` has the last word. */
  numberOf(text: string): number {
    const word = text.toLowerCase();
    if (NOT_FINITE.test(word)) return NaN;
    const [spelled, ...comment] = word.split('#');
    const advice = word.includes(',') ? '; separate numbers with spaces, and write decimals with a point' : '';
    if (!DECIMAL.test(spelled)) throw this.error(`${quoted(word)} is not a number${advice}`);
    if (comment.length > 0) this.#at = this.#endOfLine();
    this.#hasPoints ||= spelled.includes('.');
    if (spelled.includes(',')) {
      if (!/,\d/.test(spelled)) throw this.error(`${quoted(word)} is not a number; separate numbers with spaces only`);
      this.#firstComma ??= { line: this.line, word };
      this.#areCommasDecimal ||= !MAYBE_THOUSANDS.test(spelled);
    }
    return Number(spelled.replace(',', '.').replace('d', 'e'));
  }

  /**
   * Call at the end. Decimal commas stand only if the file has no decimal points, and they cannot all be thousands
   * marks.
   */
  checkCommas(): void {
    if (!this.#firstComma || (this.#areCommasDecimal && !this.#hasPoints)) return;
    const doubt = this.#hasPoints
      ? 'has a comma where other numbers have a point'
      : 'could have a decimal comma or a thousands mark';
    throw this.error(`${quoted(this.#firstComma.word)} ${doubt}; write decimals with a point`, this.#firstComma.line);
  }

  #endsLine(at: number): boolean {
    return at >= this.#bytes.length || this.#bytes[at] === LINE_FEED || this.#bytes[at] === RETURN;
  }

  #endsWord(at: number): boolean {
    return this.#endsLine(at) || this.#blankLength(at) > 0 || (this.#bytes[at] === BACKSLASH && this.#endsLine(at + 1));
  }

  /** Control characters, no-break spaces, and the byte-order marks left where files were joined all count as blanks. */
  #blankLength(at: number): number {
    const bytes = this.#bytes;
    const byte = bytes[at];
    if (byte < 0xa0) return byte <= SPACE && byte !== LINE_FEED && byte !== RETURN ? 1 : 0;
    if (byte === 0xc2 && bytes[at + 1] === 0xa0) return 2;
    if (byte === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) return 3;
    return byte === 0xa0 ? 1 : 0;
  }

  #endOfLine(): number {
    let at = this.#at;
    while (!this.#endsLine(at)) at++;
    return at;
  }

  #passLineBreak(): void {
    this.#at += this.#bytes[this.#at] === RETURN && this.#bytes[this.#at + 1] === LINE_FEED ? 2 : 1;
    this.line++;
  }

  /** At a backslash: if only blanks follow it, moves to the start of the next line. */
  #continues(): boolean {
    let at = this.#at + 1;
    while (this.#blankLength(at) > 0) at += this.#blankLength(at);
    if (!this.#endsLine(at)) return false;
    this.#at = at;
    if (at < this.#bytes.length) this.#passLineBreak();
    return true;
  }
}
