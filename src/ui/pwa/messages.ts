// What pages and the service worker say to each other. An old page talks to a new worker, so these must never change.

/** From a page to the waiting worker: have every tab save, then take over. */
export const UPDATE_REQUEST = 'raystep:update';

/** From the waiting worker to each tab. */
export const SAVE_REQUEST = 'raystep:save';

/** From a page to the active worker: fetch the large readers that are not on this device yet. */
export const READERS_REQUEST = 'raystep:readers';

/** Where the build puts them. Their names hold a hash of their content. */
export const READERS_FOLDER = 'readers/';

interface Answer {
  /** Absent on success. */
  readonly problem?: string;
}

export interface Recipient {
  postMessage(message: unknown, transfer: Transferable[]): void;
}

/** Rejects with the recipient's problem, or with `silence` if no answer comes within `timeout` milliseconds. */
export function ask(recipient: Recipient, type: string, timeout: number, silence: string): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve, reject) => {
    port1.onmessage = ({ data }: MessageEvent<Answer>) =>
      data.problem === undefined ? resolve() : reject(new Error(data.problem));
    setTimeout(() => reject(new Error(silence)), timeout);
    recipient.postMessage({ type }, [port2]);
  });
}

/** If `event` is a request of this type, does the work and answers with how it went. */
export async function answer(
  event: MessageEvent<{ type?: string } | null>,
  type: string,
  work: () => Promise<void>,
): Promise<void> {
  if (event.data?.type !== type) return;
  const reply: Answer = await work().then(
    () => ({}),
    (error: Error) => ({ problem: error.message }),
  );
  event.ports[0].postMessage(reply);
}
