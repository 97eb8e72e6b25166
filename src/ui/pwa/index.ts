// Raystep as an installed, offline app. This folder holds state and actions only, and draws nothing.
import { watchInstallOffers } from './install.ts';
import { startOffline } from './offline.ts';

export { canInstall, install, onLaunchFiles } from './install.ts';
export { applyUpdate, offlineState, readersState, reloadGivesThreads, saveAndReload, updateReady } from './offline.ts';

/**
 * Call once, early. `saveWork` stores this tab's work before an update, or rejects with why the tab must not reload
 * now.
 */
export function startPwa(saveWork: () => Promise<void>): void {
  watchInstallOffers();
  startOffline(saveWork);
}
