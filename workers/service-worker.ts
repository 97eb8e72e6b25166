// The service worker's entry point.
import type { PrecacheEntry } from 'workbox-precaching';
import { appHeaders, ISOLATION_HEADERS } from '../src/node/server/headers.ts';
import { READERS_FOLDER } from '../src/ui/pwa/messages.ts';
import { keepReaders } from '../src/ui/pwa/offline-readers.ts';
import { serveOffline, updateOnRequest } from '../src/ui/pwa/offline-worker.ts';

/** The build puts the list of the app's files here. */
declare const self: { readonly __WB_MANIFEST: PrecacheEntry[] };

const files = self.__WB_MANIFEST;
const isReader = ({ url }: PrecacheEntry): boolean => url.startsWith(READERS_FOLDER);

// The page carries its own policy, and whether it may be framed is for the host to say.
serveOffline(
  files.filter((file) => !isReader(file)),
  (path) => (path.endsWith('.js') ? appHeaders('.js') : ISOLATION_HEADERS),
);
keepReaders(files.filter(isReader).map(({ url }) => url));
updateOnRequest();
