// Reads a command line against a table of flags, and describes the table for --help.
import { parseArgs } from 'node:util';
import { vec3, type Vec3 } from '../math/vector.ts';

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
const decimal = (text: string): number => (DECIMAL.test(text.trim()) ? Number(text) : NaN);

export const SWITCH: ValueKind<true> = { placeholder: '', expected: 'no value', parse: () => true };
export const text = (placeholder: string): ValueKind<string> => ({ placeholder, expected: 'a value', parse: (value) => value || undefined });

export function number(low: number, high: number, placeholder = 'X'): ValueKind<number> {
  const parse = (value: string): number | undefined => (decimal(value) >= low && decimal(value) <= high ? decimal(value) : undefined);
  return { placeholder, expected: `a number from ${low} to ${high}`, parse };
}

export function whole(low: number, high: number): ValueKind<number> {
  const parse = (value: string): number | undefined => (Number.isInteger(decimal(value)) ? number(low, high).parse(value) : undefined);
  return { placeholder: 'N', expected: `a whole number from ${low} to ${high}`, parse };
}

export function oneOf<const Choice extends string>(choices: readonly Choice[]): ValueKind<Choice> {
  return { placeholder: 'NAME', expected: `one of ${choices.join(', ')}`, parse: (value) => choices.find((choice) => choice === value) };
}

export const VECTOR: ValueKind<Vec3> = {
  placeholder: 'X,Y,Z',
  expected: 'three numbers such as 0,1.5,-4',
  parse(value) {
    const parts = value.split(',').map(decimal);
    return parts.length === 3 && parts.every(Number.isFinite) ? vec3(parts[0], parts[1], parts[2]) : undefined;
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

export function parseFlags<Table extends Flags>(args: readonly string[], table: Table): { values: Values<Table>; files: string[] } {
  const options = Object.fromEntries(Object.entries(table).map(([name, { kind, short }]) => (
    [dashed(name), { type: kind === SWITCH ? 'boolean' as const : 'string' as const, ...(short && { short }) }]
  )));
  const { tokens, positionals } = parseArgs({ args: [...args], options, strict: false, tokens: true });
  const values: Record<string, unknown> = {};
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const name = Object.keys(table).find((key) => dashed(key) === token.name);
    if (!name) throw new UsageError(`There is no option ${token.rawName}.`);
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
