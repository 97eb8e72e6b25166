#!/usr/bin/env node
// The `raystep` command: picks a subcommand, and turns every failure into one message and an exit code.
import { version } from '../../package.json';
import { describeError, UsageError } from '../node/errors.ts';
import type { Command } from './command.ts';
import { say } from './terminal/messages.ts';

const HELP = `Raystep ${version}, a progressive path tracer.

Usage:
  raystep serve                       Serve the app on this machine
  raystep render FILE --out IMAGE     Render a model or a saved scene
  raystep merge PART... --out IMAGE   Combine parts rendered on several machines
  raystep info FILE                   Describe a model, a saved scene or an environment map
  raystep materials                   List the library of materials

"raystep COMMAND --help" lists a command's options, and "raystep --version" prints the version.
The exit code is 0 on success, 1 for bad input and 2 for bad usage.`;

/** Loaded on demand, so that each starts without the code of the others. */
const COMMANDS = new Map<string, () => Promise<{ command: Command }>>([
  ['serve', () => import('./commands/serve.ts')],
  ['render', () => import('./commands/render.ts')],
  ['merge', () => import('./commands/merge.ts')],
  ['info', () => import('./commands/info.ts')],
  ['materials', () => import('./commands/materials.ts')],
]);

const asksForHelp = (word: string): boolean => word === '--help' || word === '-h';

async function main([name, ...args]: string[]): Promise<void> {
  if (!name) throw new UsageError('Name a command: serve, render, merge, info or materials.');
  if (name === '--version' || name === '-v') return console.log(version);
  if (name === 'help' && args.length > 0) return main([args[0], '--help']);
  if (name === 'help' || asksForHelp(name)) return console.log(HELP);
  const load = COMMANDS.get(name);
  if (!load)
    throw new UsageError(`There is no command "${name}". The commands are serve, render, merge, info and materials.`);
  const { command } = await load();
  return args.some(asksForHelp) ? console.log(command.help) : command.run(args);
}

function fail(error: unknown): never {
  const [name] = process.argv.slice(2);
  const message = describeError(error);
  const hint = error instanceof UsageError ? ` See "raystep ${COMMANDS.has(name) ? `${name} ` : ''}--help".` : '';
  say(`raystep: ${message}${hint}`);
  if (process.argv.includes('--json')) console.log(JSON.stringify({ error: message }));
  process.exit(process.exitCode ?? (error instanceof UsageError ? 2 : 1));
}

// A reader that has gone, such as `head` or a closed terminal, must not cost a render.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
process.on('uncaughtException', fail);
main(process.argv.slice(2)).catch(fail);
