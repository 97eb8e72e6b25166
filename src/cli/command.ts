// What a subcommand is, and how it speaks.
import { describeDecisions } from '../scene/decisions.ts';
import { describeFlags, parseFlags, SWITCH, UsageError, type Flags, type Values } from './flags/parse.ts';

export interface Outcome {
  /** Printed with --json. */
  readonly json: object;
  /** Printed without. */
  readonly text: string;
}

export interface Command {
  readonly help: string;
  run(args: readonly string[]): Promise<void>;
}

interface Definition<Table extends Flags> {
  /** How to call it and what it does. */
  readonly introduction: string;
  readonly flags: Table;
  readonly run: (files: string[], values: Values<Table>) => Promise<Outcome>;
}

const COMMON_FLAGS = {
  json: { kind: SWITCH, help: 'Print the result as one JSON object' },
  help: { kind: SWITCH, short: 'h', help: 'Print this help' },
};

/** Names in a file may hold escape sequences, which must not reach a terminal. */
const printable = (message: string): string => message.replace(/[^\P{Cc}\n]/gu, '\uFFFD');

/** Messages go to standard error, so that standard output holds only the result. */
export function say(message: string): void {
  const clearLine = process.stderr.isTTY ? '\r\x1b[K' : '';
  process.stderr.write(`${clearLine}${printable(message)}\n`);
}

export function warnOnce(said: Set<string>, warnings: readonly string[]): void {
  for (const warning of warnings) {
    if (!said.has(warning)) say(`Warning: ${warning}`);
    said.add(warning);
  }
}

export function sayDecisions(decisions: readonly string[]): void {
  if (decisions.length > 0) say(`${describeDecisions(decisions)} --as-is leaves the model as it is.`);
}

export function defineCommand<Table extends Flags>({ introduction, flags, run }: Definition<Table>): Command {
  const table = { ...flags, ...COMMON_FLAGS };
  return {
    help: `${introduction}\n\nOptions:\n${describeFlags(table)}`,
    async run(args) {
      const { values, files } = parseFlags(args, table);
      const { json, text } = await run(files, values as Values<Table>);
      console.log(values.json ? JSON.stringify(json) : printable(text));
    },
  };
}

export function oneFile(files: readonly string[]): string {
  if (files.length === 0) throw new UsageError('Name the file to open.');
  if (files.length > 1) throw new UsageError(`Name one file, not ${files.length} (${files.join(', ')}). A model's side files are found for it.`);
  return files[0];
}
