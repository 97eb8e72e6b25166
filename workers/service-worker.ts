// The service worker's entry point.
import type { PrecacheEntry } from 'workbox-precaching';
import { appHeaders, ISOLATION_HEADERS } from '../src/cli/headers.ts';
import { serveOffline, updateOnRequest } from '../src/ui/pwa/offline-worker.ts';

/** The build puts the list of the app's files here. */
declare const self: { readonly __WB_MANIFEST: PrecacheEntry[] };

// The page carries its own policy, and whether it may be framed is for the host to say.
serveOffline(self.__WB_MANIFEST, (path) => (path.endsWith('.js') ? appHeaders('.js') : ISOLATION_HEADERS));
updateOnRequest();
