// Reads a command line against a table of flags, and describes the table for --help.
import { parseArgs } from 'node:util';
import { linearOf } from '../../math/srgb.ts';
import { vec3, type Vec3 } from '../../math/vector.ts';

/** The command line itself is wrong, rather than a file that it names. */
export class UsageError extends Error {}

export interface ValueKind<T> {
  /** Stands for the value in the help; empty for a switch. */
  readonly placeholder: string;
  /** Completes "--flag takes ...". */
  readonly expected: string;
  /** Undefined if the text is no such value. */
  parse(text: string): T | undefined;
}

export interface Flag<T> {
  readonly kind: ValueKind<T>;
  readonly help: string;
  readonly short?: string;
}

/** Keyed in camel case: `toneMap` is `--tone-map`. */
export type Flags = Readonly<Record<string, Flag<unknown>>>;
export type Values<Table extends Flags> = { readonly [Name in keyof Table]?: Table[Name] extends Flag<infer T> ? T : never };

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** Text that was copied from a page may have a typographer's minus. */
const tidy = (text: string): string => text.trim().replace(/^[−–]/, '-');
const decimal = (text: string): number => (DECIMAL.test(tidy(text)) ? Number(tidy(text)) : NaN);

/** The units that may follow a number, by its placeholder, and what each multiplies it by. */
const UNITS: Readonly<Partial<Record<string, Readonly<Record<string, number>>>>> = {
  DEGREES: { '°': 1, deg: 1, degrees: 1 },
  SECONDS: { ms: 0.001, s: 1, sec: 1, seconds: 1, m: 60, min: 60, minutes: 60, h: 3600, hours: 3600 },
  STOPS: { ev: 1, stop: 1, stops: 1 },
  N: { px: 1 },
  X: { '%': 0.01 },
};

/** A lone comma is a decimal point, except in the likes of 1,000: that is a thousand as a whole number, and otherwise could be either. */
function measure(text: string, placeholder: string): number {
  const [, digits, unit] = /^(.*?)\s*([a-z°%]*)$/s.exec(tidy(text).toLowerCase())!;
  const factor = unit ? Number(UNITS[placeholder]?.[unit]) : 1;
  if (!/^[-+]?[1-9]\d{0,2}([,_]\d{3})+$/.test(digits)) return factor * decimal(digits.replace(',', '.'));
  return placeholder === 'N' ? factor * decimal(digits.replace(/[,_]/g, '')) : NaN;
}

export const SWITCH: ValueKind<true> = { placeholder: '', expected: 'no value', parse: () => true };
export const text = (placeholder: string): ValueKind<string> => ({ placeholder, expected: 'a value', parse: (value) => value || undefined });

export function number(low: number, high: number, placeholder = 'X'): ValueKind<number> {
  const parse = (value: string): number | undefined => [measure(value, placeholder)].find((found) => found >= low && found <= high);
  return { placeholder, expected: `a number from ${low} to ${high}`, parse };
}

export function whole(low: number, high: number): ValueKind<number> {
  const parse = (value: string): number | undefined => [number(low, high, 'N').parse(value)].find(Number.isInteger);
  return { placeholder: 'N', expected: `a whole number from ${low} to ${high}`, parse };
}

/** Letter case, and the spaces, dashes and underscores between words, do not count. */
const bare = (name: string): string => name.trim().toLowerCase().replace(/(?<=\w)[-_ ]+(?=\w)/g, '');

export function oneOf<const Choice extends string>(choices: readonly Choice[], otherNames: Readonly<Record<string, NoInfer<Choice>>> = {}): ValueKind<Choice> {
  const names = new Map([...choices.map((choice) => [bare(choice), choice] as const), ...Object.entries(otherNames)]);
  return { placeholder: 'NAME', expected: `one of ${choices.join(', ')}`, parse: (value) => names.get(bare(value)) };
}

/** Finite numbers between commas, semicolons or spaces, perhaps in brackets. Undefined unless there are `count`. */
export function numberList(value: string, count: number): number[] | undefined {
  const parts = value.trim().replace(/^[([](.*)[)\]]$/, '$1').trim().split(/\s*[,;]\s*|\s+/).map(decimal);
  return parts.length === count && parts.every(Number.isFinite) ? parts : undefined;
}

export const VECTOR: ValueKind<Vec3> = {
  placeholder: 'X,Y,Z',
  expected: 'three numbers such as 0,1.5,-4',
  parse(value) {
    const parts = numberList(value, 3);
    return parts && vec3(parts[0], parts[1], parts[2]);
  },
};

/** As in CSS. */
const COLOR_NAMES = new Map(Object.entries({
  white: 'fff', black: '000', grey: '808080', gray: '808080', silver: 'c0c0c0', red: 'f00', green: '008000', blue: '00f', yellow: 'ff0', orange: 'ffa500',
}));

function colorBytes(value: string): number[] | undefined {
  const hex = /^(?:#|0x)?([\da-f]{3}|[\da-f]{6})$/.exec(COLOR_NAMES.get(value) ?? value)?.[1];
  if (hex) return (hex.length === 3 ? hex.replace(/./g, '$&$&') : hex).match(/../g)?.map((pair) => parseInt(pair, 16));
  const bytes = value.startsWith('rgb') ? numberList(value.slice(3), 3) : undefined;
  return bytes?.every((byte) => byte >= 0 && byte <= 255) ? bytes : undefined;
}

/** Given in sRGB, and returned linear. A shell takes a bare # for the start of a comment, so the message shows the quotes. */
export const COLOR: ValueKind<Vec3> = {
  placeholder: 'COLOUR',
  expected: "a colour such as ffffff, white or '#fff' (with the quotes)",
  parse(value) {
    const channels = colorBytes(value.trim().toLowerCase())?.map((byte) => linearOf(byte / 255));
    return channels && vec3(channels[0], channels[1], channels[2]);
  },
};

const dashed = (name: string): string => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

function valueOf({ kind }: Flag<unknown>, spelling: string, given: string | undefined): unknown {
  if (kind === SWITCH && given === undefined) return true;
  // A negative number may follow a flag, but another flag means that the value was left out.
  if (given === undefined || given.startsWith('--')) throw new UsageError(`${spelling} takes ${kind.expected}.`);
  const value = kind === SWITCH ? undefined : kind.parse(given);
  if (value === undefined) throw new UsageError(`${spelling} takes ${kind.expected}, not "${given}".`);
  return value;
}

const NUMBERS = /^[-+−]?[\d.,][-+\d.,e]*$/;

/** A shell splits `--eye 1, 2, 3` or `--eye 1 2 3` into several words. This puts them together again, for flags that take a list. */
function rejoinLists(args: readonly string[], table: Flags): string[] {
  const lists = new Map(Object.entries(table).flatMap(([name, { kind }]) => (kind.placeholder.includes(',') ? [[`--${dashed(name)}`, kind]] : [])));
  const words = args.flatMap((word) => (lists.has(word.split('=')[0]) ? word.split(/=(.*)/s, 2) : [word]));
  for (let at = 0; at < words.length; at++) {
    const kind = lists.get(words[at]);
    while (kind && NUMBERS.test(words[at + 2] ?? '') && kind.parse(words[at + 1]) === undefined) words.splice(at + 1, 2, `${words[at + 1]} ${words[at + 2]}`);
  }
  return words;
}

function unknownFlag(spelling: string, table: Flags): UsageError {
  const typed = bare(spelling.replace(/^-+/, ''));
  const meant = typed.length > 2 && Object.keys(table).find((name) => bare(name).startsWith(typed));
  return new UsageError(`There is no option ${spelling}.${meant ? ` Did you mean --${dashed(meant)}?` : ''}`);
}

export function parseFlags<Table extends Flags>(args: readonly string[], table: Table): { values: Values<Table>; files: string[] } {
  const options = Object.fromEntries(Object.entries(table).map(([name, { kind, short }]) => (
    [dashed(name), { type: kind === SWITCH ? 'boolean' as const : 'string' as const, ...(short && { short }) }]
  )));
  const { tokens, positionals } = parseArgs({ args: rejoinLists(args, table), options, strict: false, tokens: true });
  const values: Record<string, unknown> = {};
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const name = Object.keys(table).find((key) => dashed(key) === token.name);
    if (!name) throw unknownFlag(token.rawName, table);
    values[name] = valueOf(table[name], token.rawName, token.value);
  }
  return { values: values as Values<Table>, files: positionals };
}

const HELP_COLUMN = 28;

export function describeFlags(table: Flags): string {
  return Object.entries(table).map(([name, { kind, help, short }]) => {
    const spelling = `  ${short ? `-${short}, ` : ''}--${dashed(name)} ${kind.placeholder}`;
    return spelling.padEnd(HELP_COLUMN) + help.replaceAll('\n', `\n${' '.repeat(HELP_COLUMN)}`);
  }).join('\n');
}
