// Deadlines for what may never answer. They count timer ticks, not the clock, so that sleep, a frozen tab or a busy
// thread uses none up.

/** Something hung, which calls for another remedy than if it had failed. */
export class TimeoutError extends Error {}

export const silenceFor = (seconds: number): string => `it did not answer for ${seconds} seconds`;

/** Calls `onTick` each second with the count so far, until the function that it returns is called. */
export function everySecond(onTick: (seconds: number) => void): () => void {
  let seconds = 0;
  const timer = setInterval(() => onTick(++seconds), 1000);
  return () => clearInterval(timer);
}

/** Settles as `work` does, or else, after `seconds`, as `instead` does. */
export function within<Result>(seconds: number, work: Promise<Result>, instead: () => Result): Promise<Result> {
  let stop: () => void;
  const late = new Promise<void>((resolve) => (stop = everySecond((waited) => waited >= seconds && resolve())));
  return Promise.race([work, late.then(instead)]).finally(() => stop());
}
