// A static host for the built app, on a free port.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { appHeaders } from '../../src/node/server/headers.ts';
import { folderHandler, listenOnLoopback, type RunningServer } from '../../src/node/server/static-server.ts';

export const APP_FOLDER = fileURLToPath(new URL('../../dist/app', import.meta.url));

export interface HostOptions {
  readonly folder?: string;
  /** The path to serve under, such as '/tools/raystep/'. */
  readonly base?: string;
  /** Sends none of the headers of `raystep serve`, like most static hosts. */
  readonly plain?: boolean;
  /** To come back on the origin of a server that was closed. */
  readonly port?: number;
}

/**
 * Closing the server also drops its open connections, so a page is truly offline afterwards. It may be closed twice.
 */
export async function startServer({
  folder = APP_FOLDER,
  base = '/',
  plain = false,
  port = 0,
}: HostOptions = {}): Promise<RunningServer> {
  if (!existsSync(folder)) throw new Error(`${folder} is missing: run "npm run build" first.`);
  const server = await listenOnLoopback(port, folderHandler(folder, plain ? () => ({}) : appHeaders, base));
  return { ...server, url: new URL(base, server.url).href };
}
