// How much the browser stores for Raystep, and whether it has promised to keep it.

export interface Usage {
  /** In bytes, as the browser estimates them. The app's own offline copy counts too. */
  readonly used: number;
  readonly quota: number;
  /** Otherwise the browser may clear the storage when the disk fills up. */
  readonly persistent: boolean;
}

/** Undefined where the browser will not say. */
export async function storageUsage(): Promise<Usage | undefined> {
  try {
    const { usage = 0, quota = 0 } = await navigator.storage.estimate();
    return { used: usage, quota, persistent: await navigator.storage.persisted() };
  } catch {
    return undefined;
  }
}

/** Firefox asks the user, so call this when they save something, and do not wait for it. */
export async function requestPersistence(): Promise<boolean> {
  try {
    return await navigator.storage.persist();
  } catch {
    return false;
  }
}
