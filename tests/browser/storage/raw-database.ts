// Reads and writes the database without Raystep's code, as JSON in which an ArrayBuffer is { "bytes": base64 }.
import type { Page } from '@playwright/test';

export type Entries = Record<string, Record<string, unknown>>;

/** Puts `entries`, creating the database as version 1 did if there is none, and returns all that it then holds. */
export async function rawDatabase(page: Page, entries: Entries = {}): Promise<Entries> {
  const json = await page.evaluate(async (text) => {
    const done = <T>(request: IDBRequest<T>): Promise<T> =>
      new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const opening = indexedDB.open('raystep', 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore('entries');
    const transaction = (await done(opening)).transaction('entries', 'readwrite');
    const store = transaction.objectStore('entries');
    const decoded = JSON.parse(text, (_, value) =>
      value?.bytes ? Uint8Array.from(atob(value.bytes), (c) => c.charCodeAt(0)).buffer : value,
    );
    for (const [key, value] of Object.entries(decoded)) store.put(value, key);
    const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
    await new Promise((resolve) => (transaction.oncomplete = resolve));
    const encode = (buffer: ArrayBuffer): string =>
      btoa(Array.from(new Uint8Array(buffer), (byte) => String.fromCharCode(byte)).join(''));
    const all = Object.fromEntries(keys.map((key, index) => [key, values[index]]));
    return JSON.stringify(all, (_, value) => (value instanceof ArrayBuffer ? { bytes: encode(value) } : value));
  }, JSON.stringify(entries));
  return JSON.parse(json);
}

export async function storedKeys(page: Page, kind: string): Promise<string[]> {
  return Object.keys(await rawDatabase(page)).filter((key) => key.startsWith(`${kind}/`));
}
