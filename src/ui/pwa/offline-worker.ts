// What the service worker does: serves the app from its cache, and takes over from an older one only once every tab has
// saved.
import { clientsClaim } from 'workbox-core';
import { addPlugins, cleanupOutdatedCaches, precacheAndRoute, type PrecacheEntry } from 'workbox-precaching';
import { answer, ask, SAVE_REQUEST, UPDATE_REQUEST, type Recipient } from './messages.ts';

/** The part of a service worker's global scope used here. TypeScript cannot load its full types beside the DOM's. */
interface WorkerScope {
  readonly registration: { readonly scope: string };
  readonly clients: {
    matchAll(options: { type: 'window'; includeUncontrolled: true }): Promise<(Recipient & { url: string })[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener(
    type: 'message',
    listener: (event: MessageEvent & { waitUntil(work: Promise<void>): void }) => void,
  ): void;
}

declare const self: WorkerScope;

/** Adds the headers that a plain static host leaves out. Those that the host did send stay. */
function withHeaders(response: Response, extra: Readonly<Record<string, string>>): Response {
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(extra)) if (!headers.has(name)) headers.set(name, value);
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

export function serveOffline(
  files: PrecacheEntry[],
  headersFor: (path: string) => Readonly<Record<string, string>>,
): void {
  addPlugins([
    {
      handlerWillRespond: async ({ request, response }) =>
        withHeaders(response, headersFor(new URL(request.url).pathname)),
    },
  ]);
  precacheAndRoute(files, { ignoreURLParametersMatching: [/./] });
  cleanupOutdatedCaches();
  clientsClaim();
}

/** Taking over deletes the old version's files, so no tab may be left that still needs them. */
async function takeOver(): Promise<void> {
  const { scope } = self.registration;
  const windows = await self.clients.matchAll({ type: 'window', includeUncontrolled: true });
  const tabs = windows.filter(({ url }) => [scope, `${scope}index.html`].includes(url.replace(/[?#].*/, '')));
  await Promise.all(
    tabs.map((tab) => ask(tab, SAVE_REQUEST, 20_000, 'Another Raystep tab is not answering. Visit it or close it.')),
  );
  await self.skipWaiting();
}

export function updateOnRequest(): void {
  self.addEventListener('message', (event) => event.waitUntil(answer(event, UPDATE_REQUEST, takeOver)));
}
