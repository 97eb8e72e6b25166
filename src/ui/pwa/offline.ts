// The page's side of the service worker: working offline, and updating without losing work.
import { signal } from '@preact/signals';
import { answer, ask, READERS_REQUEST, SAVE_REQUEST, UPDATE_REQUEST } from './messages.ts';

const UPDATE_CHECK_INTERVAL = 60 * 60 * 1000;
const READERS_TIMEOUT = 3 * 60 * 1000;

/** `installed` is `ready` on the visit that made it so, which is the time to tell the user. */
export const offlineState = signal<'unavailable' | 'preparing' | 'installed' | 'ready'>('unavailable');
/** Whether the large readers are on this device too. They are fetched once the rest is. */
export const readersState = signal<'unknown' | 'absent' | 'ready'>('unknown');
export const updateReady = signal(false);

/**
 * The host sent no isolation headers, but the service worker now will, so after a reload WebAssembly can use threads.
 */
export const reloadGivesThreads = signal(false);

let saveWork: () => Promise<void> = async () => {};

export async function saveAndReload(): Promise<void> {
  await saveWork();
  location.reload();
}

/**
 * Has every tab save, then reloads them all as the new version. Rejects with the reason, and changes nothing, if one
 * cannot save.
 */
export async function applyUpdate(): Promise<void> {
  const waiting = (await navigator.serviceWorker.getRegistration())?.waiting;
  // With no worker waiting, the new version is in place already and this tab stayed behind.
  await (waiting
    ? ask(waiting, UPDATE_REQUEST, 30_000, 'The new version is not answering. Try again.')
    : saveAndReload());
}

function followUpdates(workers: ServiceWorkerContainer): void {
  let nextWorkerIsUpdate = workers.controller !== null;
  workers.addEventListener(
    'message',
    (event) =>
      void answer(event, SAVE_REQUEST, () => {
        nextWorkerIsUpdate = true;
        return saveWork();
      }),
  );
  workers.addEventListener('controllerchange', () => {
    // Saves again, for edits made since the worker asked. If that fails the tab stays as it is, and keeps offering the
    // update.
    if (nextWorkerIsUpdate) saveAndReload().catch(() => (updateReady.value = true));
    else reloadGivesThreads.value = !crossOriginIsolated && window === window.top;
    nextWorkerIsUpdate = true;
  });
}

function followInstallation(registration: ServiceWorkerRegistration): void {
  const worker = registration.installing;
  worker?.addEventListener('statechange', () => {
    if (offlineState.value !== 'preparing')
      updateReady.value ||= worker.state === 'installed' && registration.active !== null;
    else if (worker.state === 'activated') offlineState.value = 'installed';
    else if (worker.state === 'redundant') offlineState.value = 'unavailable';
  });
}

/** The worker fetches only those that it lacks, so this is asked on every visit, and whenever the network is back. */
async function fetchReaders(): Promise<void> {
  const { active } = await navigator.serviceWorker.ready;
  if (!active || readersState.value === 'ready') return;
  readersState.value = await ask(active, READERS_REQUEST, READERS_TIMEOUT, 'No answer.').then(
    () => 'ready' as const,
    () => 'absent' as const,
  );
}

async function register(): Promise<void> {
  followUpdates(navigator.serviceWorker);
  const { Workbox } = await import('workbox-window');
  const workbox = new Workbox('./service-worker.js');
  workbox.addEventListener('waiting', () => (updateReady.value = true));
  const registration = await workbox.register();
  if (!registration) return;
  offlineState.value = registration.installing && !registration.active ? 'preparing' : 'ready';
  followInstallation(registration);
  // Workbox stops watching after the first update that it did not start, and an installed app may stay open for weeks.
  registration.addEventListener('updatefound', () => followInstallation(registration));
  void fetchReaders();
  window.addEventListener('online', () => void fetchReaders());
  setInterval(() => void workbox.update().catch(() => undefined), UPDATE_CHECK_INTERVAL);
}

/** `save` stores this tab's work, or rejects with why the tab must not reload now. */
export function startOffline(save: () => Promise<void>): void {
  saveWork = save;
  // The development server has no service worker. Registering fails on insecure pages and where storage is blocked.
  if (import.meta.env.PROD) register().catch(() => (offlineState.value = 'unavailable'));
}
