// The IndexedDB database: one key-value store, so that any set of changes can be one transaction.
import { createStore, promisifyRequest } from 'idb-keyval';
import { StorageError } from './storage-error.ts';

/** A key is its kind, a slash, and a name. */
type KeyKind = 'scene' | 'draft' | 'bin' | 'asset' | 'export' | 'export-part' | 'material';

const useStore = createStore('raystep', 'entries');
const under = (kind: KeyKind): IDBKeyRange => IDBKeyRange.bound(`${kind}/`, `${kind}/\uffff`);

export class Transaction {
  private readonly store: IDBObjectStore;

  constructor(store: IDBObjectStore) {
    this.store = store;
  }

  get<T>(key: string): Promise<T | undefined> {
    return promisifyRequest<T | undefined>(this.store.get(key));
  }

  /** Without reading the value, which may be large. */
  async has(key: string): Promise<boolean> {
    return (await promisifyRequest(this.store.count(key))) > 0;
  }

  async keys(kind: KeyKind): Promise<string[]> {
    return (await promisifyRequest(this.store.getAllKeys(under(kind)))) as string[];
  }

  async entries<T>(kind: KeyKind): Promise<[string, T][]> {
    const range = under(kind);
    const [keys, values] = await Promise.all([
      promisifyRequest(this.store.getAllKeys(range)),
      promisifyRequest<T[]>(this.store.getAll(range)),
    ]);
    return values.map((value, index) => [keys[index] as string, value]);
  }

  set(key: string, value: unknown): void {
    this.store.put(value, key);
  }

  delete(key: string): void {
    this.store.delete(key);
  }
}

function explain(error: unknown): StorageError {
  if (error instanceof StorageError) return error;
  return new StorageError(
    error instanceof DOMException && error.name === 'QuotaExceededError' ? 'full' : 'failed',
    error,
  );
}

/** How to take back each transaction that is under way. */
const underWay = new Set<() => void>();
let suspension: Promise<void> | undefined;

function abort(transaction: IDBTransaction): void {
  try {
    transaction.abort();
  } catch {
    // It has already ended.
  }
}

/**
 * Safari freezes a page that is left, for the Back button, and a frozen transaction would block every other page for
 * good. This takes them all back; they run again, with those asked for meanwhile, once `resumed` resolves.
 */
export function suspendDatabase(resumed: Promise<unknown>): void {
  suspension = resumed.then(() => (suspension = undefined));
  for (const takeBack of underWay) takeBack();
}

async function run<T>(store: IDBObjectStore, work: (transaction: Transaction) => Promise<T> | T): Promise<T> {
  const { transaction } = store;
  // The error event comes before the transaction knows its error, so the outcome is read when it ends.
  const committed = new Promise<boolean>((resolve) => {
    transaction.oncomplete = () => resolve(true);
    transaction.onabort = () => resolve(false);
  });
  try {
    const result = await work(new Transaction(store));
    if (await committed) return result;
  } catch (error) {
    if (!transaction.error) {
      abort(transaction);
      throw error;
    }
  }
  throw transaction.error;
}

/**
 * All of `work` takes effect, or none. It may await only its own transaction, which otherwise commits early, and may be
 * run again. Rejects with a StorageError.
 */
export async function transact<T>(
  mode: 'readonly' | 'readwrite',
  work: (transaction: Transaction) => Promise<T> | T,
): Promise<T> {
  let transaction: IDBTransaction | undefined;
  let takenBack = false;
  const takeBack = (): void => {
    takenBack = true;
    if (transaction) abort(transaction);
  };
  if (suspension) await suspension;
  underWay.add(takeBack);
  try {
    return await useStore(mode, (store) => {
      transaction = store.transaction;
      if (takenBack) abort(transaction);
      return run(store, work);
    });
  } catch (error) {
    if (takenBack) return transact(mode, work);
    const explained = explain(error);
    throw transaction || explained.reason === 'full' ? explained : new StorageError('blocked', error);
  } finally {
    underWay.delete(takeBack);
  }
}

/** Safari's private mode refuses Blobs, so bytes are stored as an ArrayBuffer of exactly their size. */
export function toArrayBuffer(bytes: Uint8Array): ArrayBuffer {
  const { buffer } = bytes;
  return buffer instanceof ArrayBuffer && buffer.byteLength === bytes.length ? buffer : new Uint8Array(bytes).buffer;
}
