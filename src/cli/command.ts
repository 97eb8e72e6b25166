// What a subcommand is.
import { UsageError } from '../node/errors.ts';
import { describeFlags, parseFlags, SWITCH, type Flags, type Values } from './flags/parse.ts';
import { printable } from './terminal/messages.ts';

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
  if (files.length > 1)
    throw new UsageError(
      `Name one file, not ${files.length} (${files.join(', ')}). A model's side files are found for it.`,
    );
  return files[0];
}
