// Stops the start, with a message, in a browser that lacks something. Import it before the modules that use those
// things as they load.
import { explainNoStart } from './no-start.ts';

const REQUIREMENTS: Readonly<Record<string, () => boolean>> = {
  'web workers': () => typeof Worker === 'function',
  'off-screen canvases': () =>
    typeof OffscreenCanvas === 'function' &&
    typeof HTMLCanvasElement.prototype.transferControlToOffscreen === 'function',
  'resize observers': () => typeof ResizeObserver === 'function',
  'broadcast channels': () => typeof BroadcastChannel === 'function',
  'dialogs and popovers': () =>
    typeof HTMLDialogElement === 'function' && typeof HTMLElement.prototype.togglePopover === 'function',
};

/** Why the app cannot run here, or undefined if it can. */
function unmetRequirement(): string | undefined {
  // Files are stored by their SHA-256, which browsers compute only for secure pages.
  if (!isSecureContext) return 'This page came over plain HTTP. Open it over HTTPS, or from localhost.';
  const missing = Object.keys(REQUIREMENTS).filter((name) => !REQUIREMENTS[name]());
  return missing.length > 0
    ? `This browser lacks ${missing.join(', ')}. A current Chrome, Edge, Firefox or Safari has all that Raystep needs.`
    : undefined;
}

const unmet = unmetRequirement();
if (unmet) {
  explainNoStart(unmet);
  throw new Error(unmet);
}
