// Runs the built `raystep` command, or any other program, as a user would.
import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = join(ROOT, 'dist/node/raystep.js');
export const reference = (name: string): string => join(ROOT, 'tests/references', name);

export interface Exit {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Running {
  readonly child: ChildProcess;
  /** What it has printed so far. */
  readonly printed: { stdout: string; stderr: string };
  readonly exit: Promise<Exit>;
}

type Args = readonly (string | number)[];

export function start(program: string, args: Args, options: SpawnOptions = {}): Running {
  const child = spawn(program, args.map(String), { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const printed = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const)
    child[stream]?.on('data', (chunk: Buffer) => (printed[stream] += chunk.toString()));
  const exit = new Promise<Exit>((resolve, reject) =>
    child.on('error', reject).on('close', (code) => resolve({ code, ...printed })),
  );
  return { child, printed, exit };
}

/** Returns standard output, or throws all that the program printed. */
export async function succeed({ exit, child }: Running): Promise<string> {
  const { code, stdout, stderr } = await exit;
  if (code !== 0) throw new Error(`"${child.spawnargs.join(' ')}" ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

export function startRaystep(args: Args, options?: SpawnOptions): Running {
  if (!existsSync(COMMAND)) throw new Error(`${COMMAND} is missing: run "npm run build" first.`);
  return start(process.execPath, [COMMAND, ...args], options);
}

export const runRaystep = (args: Args, options?: SpawnOptions): Promise<Exit> => startRaystep(args, options).exit;

/** Returns the JSON that the command prints. */
export async function raystep(args: Args, options?: SpawnOptions): Promise<Record<string, unknown>> {
  return JSON.parse(await succeed(startRaystep([...args, '--json'], options)));
}

/** An empty folder outside the checkout, removed by the given hook, such as `afterAll`. */
export function scratchFolder(after: (cleanUp: () => void) => void): string {
  const folder = mkdtempSync(join(tmpdir(), 'raystep-test-'));
  after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
