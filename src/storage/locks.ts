// Web Locks tell tabs what the others are using. The browser lets go of a tab's locks however the tab ends.

export type Release = () => Promise<void>;

/** Browsers offer locks only to secure pages that may use storage. */
const manager = (): LockManager | undefined => globalThis.navigator?.locks;

/** Undefined if the lock was not granted, or if there are no locks. */
export function acquire(name: string, options: LockOptions): Promise<Release | undefined> {
  return new Promise((resolve) => {
    const request = manager()?.request(`raystep/${name}`, options, (lock) => {
      if (!lock) return resolve(undefined);
      return new Promise<void>((unlock) =>
        resolve(async () => {
          unlock();
          await request;
        }),
      );
    });
    if (request) request.catch(() => resolve(undefined));
    else resolve(undefined);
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
