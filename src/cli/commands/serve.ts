// `raystep serve`: the built app, on loopback.
import { errorCode, reasonOf, UsageError } from '../../node/errors.ts';
import { whole } from '../../node/options/value-kinds.ts';
import { appHeaders } from '../../node/server/headers.ts';
import { builtFolder } from '../../node/server/package-folders.ts';
import { folderHandler, listenOnLoopback } from '../../node/server/static-server.ts';
import { defineCommand } from '../command.ts';

/** A browser keeps saved scenes by origin, so a busy port is an error: on another port they would seem lost. */
const DEFAULT_PORT = 7297;

export const command = defineCommand({
  introduction:
    'Usage: raystep serve [options]\n\nServes the app on 127.0.0.1, cross-origin isolated, until it is stopped.',
  flags: { port: { kind: whole(0, 65535), help: `The port, or 0 for any free one (${DEFAULT_PORT})` } },
  async run(files, { port = DEFAULT_PORT }) {
    if (files.length > 0) throw new UsageError('serve takes no file: open it in the app.');
    const server = await listenOnLoopback(port, folderHandler(builtFolder('app'), appHeaders)).catch(
      (error: unknown) => {
        const reason = errorCode(error) === 'EADDRINUSE' ? 'it is in use' : reasonOf(error);
        throw new Error(`Cannot listen on port ${port}: ${reason}. Choose another with --port.`);
      },
    );
    return { json: { url: server.url, port: server.port }, text: `Raystep is at ${server.url} (Ctrl-C stops it)` };
  },
});
