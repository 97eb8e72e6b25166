// Turns Ctrl-C into a request to stop.
import { constants } from 'node:os';

/** npx passes on the signal that the terminal has already sent us, so a repeat within this time is not the user's. */
const ECHO_MS = 1000;

const earlier: Partial<Record<NodeJS.Signals, () => void>> = {};

/**
 * The first Ctrl-C, or a scheduler's request to end, asks for the picture so far. A second leaves at once, as does one
 * with nothing to save.
 */
export function abortOnSignals(controller: AbortController, hasNewSamples: () => boolean): void {
  let firstAt: number | undefined;
  for (const name of ['SIGINT', 'SIGTERM'] as const) {
    // Only the render that is under way is asked.
    if (earlier[name]) process.off(name, earlier[name]);
    earlier[name] = () => {
      firstAt ??= performance.now();
      process.exitCode = 128 + constants.signals[name];
      if (hasNewSamples() && performance.now() - firstAt < ECHO_MS) return controller.abort();
      // Ends the process, through the handler for uncaught errors.
      throw new Error('Stopped without writing the picture.');
    };
    process.on(name, earlier[name]);
  }
}
