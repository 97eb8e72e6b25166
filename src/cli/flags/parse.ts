// Reads a command line against a table of flags, and describes the table for --help.
import { parseArgs } from 'node:util';
import { UsageError } from '../../node/errors.ts';
import { bare, type ValueKind } from '../../node/options/value-kinds.ts';

export interface Flag<T> {
  readonly kind: ValueKind<T>;
  readonly help: string;
  readonly short?: string;
}

/** Keyed in camel case: `toneMap` is `--tone-map`. */
export type Flags = Readonly<Record<string, Flag<unknown>>>;
export type Values<Table extends Flags> = {
  readonly [Name in keyof Table]?: Table[Name] extends Flag<infer T> ? T : never;
};

export const SWITCH: ValueKind<true> = { placeholder: '', expected: 'no value', parse: () => true };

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

/**
 * A shell splits `--eye 1, 2, 3` or `--eye 1 2 3` into several words. This puts them together again, for flags that
 * take a list.
 */
function rejoinLists(args: readonly string[], table: Flags): string[] {
  const lists = new Map(
    Object.entries(table).flatMap(([name, { kind }]) =>
      kind.placeholder.includes(',') ? [[`--${dashed(name)}`, kind]] : [],
    ),
  );
  const words = args.flatMap((word) => (lists.has(word.split('=')[0]) ? word.split(/=(.*)/s, 2) : [word]));
  for (let at = 0; at < words.length; at++) {
    const kind = lists.get(words[at]);
    while (kind && NUMBERS.test(words[at + 2] ?? '') && kind.parse(words[at + 1]) === undefined)
      words.splice(at + 1, 2, `${words[at + 1]} ${words[at + 2]}`);
  }
  return words;
}

function unknownFlag(spelling: string, table: Flags): UsageError {
  const typed = bare(spelling.replace(/^-+/, ''));
  const meant = typed.length > 2 && Object.keys(table).find((name) => bare(name).startsWith(typed));
  return new UsageError(`There is no option ${spelling}.${meant ? ` Did you mean --${dashed(meant)}?` : ''}`);
}

export function parseFlags<Table extends Flags>(
  args: readonly string[],
  table: Table,
): { values: Values<Table>; files: string[] } {
  const options = Object.fromEntries(
    Object.entries(table).map(([name, { kind, short }]) => [
      dashed(name),
      { type: kind === SWITCH ? ('boolean' as const) : ('string' as const), ...(short && { short }) },
    ]),
  );
  const { tokens, positionals } = parseArgs({ args: rejoinLists(args, table), options, strict: false, tokens: true });
  const values: Record<string, unknown> = {};
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const name = Object.keys(table).find((key) => dashed(key) === token.name);
    if (!name) throw unknownFlag(token.rawName, table);
    const value = valueOf(table[name], token.rawName, token.value);
    values[name] = table[name].kind.repeats ? [values[name] ?? [], value].flat() : value;
  }
  return { values: values as Values<Table>, files: positionals };
}

const HELP_COLUMN = 28;

export function describeFlags(table: Flags): string {
  return Object.entries(table)
    .map(([name, { kind, help, short }]) => {
      const spelling = `  ${short ? `-${short}, ` : ''}--${dashed(name)} ${kind.placeholder}`;
      const lines = spelling.length < HELP_COLUMN ? help : `\n${help}`;
      return spelling.padEnd(HELP_COLUMN) + lines.replaceAll('\n', `\n${' '.repeat(HELP_COLUMN)}`);
    })
    .join('\n');
}
