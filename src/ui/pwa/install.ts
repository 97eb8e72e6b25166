// Installing the app, and the files that the system opens with it once installed.
import { computed, signal } from '@preact/signals';

interface InstallOffer extends Event {
  prompt(): Promise<unknown>;
}

declare global {
  interface Window {
    readonly launchQueue?: {
      setConsumer(consumer: (launch: { files: readonly FileSystemFileHandle[] }) => void): void;
    };
  }
}

const offer = signal<InstallOffer | undefined>(undefined);

/** Only Chromium browsers let a page offer this. The others install from their own menus. */
export const canInstall = computed(() => offer.value !== undefined);

export async function install(): Promise<void> {
  const current = offer.value;
  // An offer works once. If the user declines, the browser makes another.
  offer.value = undefined;
  await current?.prompt();
}

export function watchInstallOffers(): void {
  window.addEventListener('beforeinstallprompt', (event) => {
    event.preventDefault();
    offer.value = event as InstallOffer;
  });
  window.addEventListener('appinstalled', () => (offer.value = undefined));
}

/** The browser holds launched files until this is called, so call it once the working scene is restored. */
export function onLaunchFiles(open: (files: File[]) => void): void {
  window.launchQueue?.setConsumer(({ files }) => {
    if (files.length > 0) void Promise.all(files.map((handle) => handle.getFile())).then(open);
  });
}
