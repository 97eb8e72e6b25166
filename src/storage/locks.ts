// Web Locks tell tabs what the others are using. The browser lets go of a tab's locks however the tab ends.

export type Release = () => Promise<void>;

/** How long to wait for a lock that a page on its way out may still hold. */
export const HANDOVER_MS = 500;

/** Browsers offer locks only to secure pages that may use storage. */
const manager = (): LockManager | undefined => globalThis.navigator?.locks;

/**
 * Safari takes a page's locks away when it freezes it for the Back button. This asks for one again when the page
 * returns.
 */
function retake(name: string, mode: LockMode, released: AbortSignal): void {
  let granted = false;
  manager()
    ?.request(name, { mode, signal: released }, () => {
      granted = true;
      return until(released);
    })
    .catch(() => granted && retake(name, mode, released));
}

const until = (signal: AbortSignal): Promise<unknown> =>
  new Promise((resolve) => (signal.aborted ? resolve(undefined) : signal.addEventListener('abort', resolve)));

/** Undefined if the lock was not granted, or if there are no locks. */
export function acquire(name: string, options: LockOptions): Promise<Release | undefined> {
  return new Promise((resolve) => {
    const releasing = new AbortController();
    let held: Lock | null = null;
    const ended = manager()
      ?.request(`raystep/${name}`, options, (lock) => {
        held = lock;
        if (!lock) return resolve(undefined);
        resolve(async () => {
          releasing.abort();
          await ended;
        });
        return until(releasing.signal);
      })
      .catch(() => (held ? retake(held.name, held.mode, releasing.signal) : resolve(undefined)));
    if (!ended) resolve(undefined);
  });
}

/** Tells whether any tab, this one included, holds a lock. */
export async function heldLocks(): Promise<(name: string) => boolean> {
  const snapshot = await manager()
    ?.query()
    .catch(() => undefined);
  const names = new Set(snapshot?.held?.map(({ name }) => name));
  return (name) => names.has(`raystep/${name}`);
}
