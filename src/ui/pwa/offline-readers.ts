// The service worker's store of the large readers. They are not part of installing, so the app is ready before they
// arrive.
import { registerRoute } from 'workbox-routing';
import { answer, READERS_REQUEST } from './messages.ts';

interface WorkerScope {
  readonly registration: { readonly scope: string };
  addEventListener(
    type: 'message' | 'activate',
    listener: (event: MessageEvent & { waitUntil(work: Promise<unknown>): void }) => void,
  ): void;
}

declare const self: WorkerScope;

const openStore = (): Promise<Cache> => caches.open(`raystep-readers-${self.registration.scope}`);

/** A host that answers every address with its front page must not have that kept as a reader. */
const isReader = (response: Response): boolean =>
  response.ok && !response.headers.get('Content-Type')?.startsWith('text/html');

/** With no room to keep it, a reader is still served. */
async function readerAt(url: string): Promise<Response> {
  const store = await openStore();
  const kept = await store.match(url, { ignoreVary: true });
  if (kept) return kept;
  const response = await fetch(url);
  if (isReader(response)) await store.put(url, response.clone()).catch(() => undefined);
  return response;
}

async function fetchAbsent(urls: readonly string[]): Promise<void> {
  const store = await openStore();
  for (const url of urls) {
    if (await store.match(url, { ignoreVary: true })) continue;
    const response = await fetch(url, { priority: 'low' });
    if (!isReader(response)) throw new Error(`${url} could not be fetched.`);
    await store.put(url, response);
  }
}

async function dropOutdated(urls: readonly string[]): Promise<void> {
  const store = await openStore();
  for (const request of await store.keys()) if (!urls.includes(request.url)) await store.delete(request);
}

export function keepReaders(paths: readonly string[]): void {
  const urls = paths.map((path) => new URL(path, self.registration.scope).href);
  registerRoute(
    ({ url }) => urls.includes(url.href),
    ({ url }) => readerAt(url.href),
  );
  // Tabs that ask at once share one download.
  let fetching: Promise<void> | undefined;
  const fetchOnce = (): Promise<void> => (fetching ??= fetchAbsent(urls).finally(() => (fetching = undefined)));
  self.addEventListener('message', (event) => event.waitUntil(answer(event, READERS_REQUEST, fetchOnce)));
  self.addEventListener('activate', (event) => event.waitUntil(dropOutdated(urls)));
}
