// A virtual X display, for browsers that cannot do without one. Whatever draws on it gets Mesa's software driver.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';

export interface Display {
  /** The environment for a program that is to use it. */
  readonly env: Record<string, string>;
  close(): Promise<void>;
}

/** Rejects, with how to install it, if `program` is missing. */
export async function startProgram(
  program: string,
  args: string[],
  env: NodeJS.ProcessEnv = process.env,
): Promise<ChildProcess> {
  const child = spawn(program, args, { env, stdio: ['ignore', 'pipe', 'ignore'] });
  await once(child, 'spawn').catch(() =>
    Promise.reject(new Error(`${program} was not found. Run "node config/scripts/set-up.mjs --tests".`)),
  );
  return child;
}

export async function stopProgram(child: ChildProcess): Promise<void> {
  if (child.kill()) await once(child, 'exit');
}

export async function startDisplay(): Promise<Display> {
  const server = await startProgram('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1280x800x24']);
  const [number] = await Promise.race([
    once(server.stdout!, 'data'),
    once(server, 'exit').then(() => Promise.reject(new Error('Xvfb stopped.'))),
  ]);
  const { WAYLAND_DISPLAY: _, ...env } = process.env as Record<string, string>;
  return {
    env: { ...env, DISPLAY: `:${String(number).trim()}`, LIBGL_ALWAYS_SOFTWARE: '1' },
    close: () => stopProgram(server),
  };
}
