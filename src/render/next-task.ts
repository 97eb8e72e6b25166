// Lets waiting messages and signals in. Timers would be slowed, and animation frames stopped, in a background tab.

/** Node's, which browsers lack. */
const { setImmediate } = globalThis as { setImmediate?: (task: () => void) => void };

export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (setImmediate) {
      setImmediate(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
