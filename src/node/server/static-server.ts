// An HTTP server on loopback for the files of one folder.
import { readFile, realpath } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.webp': 'image/webp',
  '.ico': 'image/x-icon',
  '.woff2': 'font/woff2',
};

export type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

export interface RunningServer {
  /** Ends in a slash. */
  readonly url: string;
  readonly port: number;
  close(): Promise<void>;
}

export function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { 'Content-Type': CONTENT_TYPES['.txt'] }).end(`${reason}\n`);
}

/** The file that a URL's path names, unless it is missing or, once links are followed, outside `folder`. */
async function fileWithin(folder: string, urlPath: string): Promise<{ bytes: Buffer; extension: string } | undefined> {
  try {
    const path = await realpath(join(folder, decodeURIComponent(urlPath), urlPath.endsWith('/') ? 'index.html' : ''));
    if (!path.startsWith((await realpath(folder)) + sep)) return undefined;
    return { bytes: await readFile(path), extension: extname(path) };
  } catch {
    return undefined;
  }
}

/** Serves `folder` at the path `base`, which starts and ends with a slash. */
export function folderHandler(
  folder: string,
  headersFor: (extension: string) => Record<string, string>,
  base = '/',
): Handler {
  return async (request, response) => {
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return refuse(response.setHeader('Allow', 'GET, HEAD'), 405, 'Method not allowed');
    const [path] = (request.url ?? '').split('?');
    const file = path.startsWith(base) ? await fileWithin(folder, path.slice(base.length - 1)) : undefined;
    if (!file) return refuse(response, 404, 'Not found');
    response.writeHead(200, {
      ...headersFor(file.extension),
      'Content-Type': CONTENT_TYPES[file.extension] ?? 'application/octet-stream',
      'Content-Length': file.bytes.length,
      'Cache-Control': 'no-cache',
    });
    response.end(file.bytes);
  };
}

/** Port 0 takes any free one. */
export async function listenOnLoopback(port: number, handler: Handler): Promise<RunningServer> {
  const server = createServer((request, response) => void handler(request, response).catch(() => response.destroy()));
  await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, '127.0.0.1', resolve));
  const bound = (server.address() as AddressInfo).port;
  return {
    url: `http://127.0.0.1:${bound}/`,
    port: bound,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}
