// Tells the user what the installed app is up to: ready offline, an update waiting, threads after a reload.
import { computed, effect } from '@preact/signals';
import { exporting } from '../export/exporting.ts';
import { attempt, notify } from '../notices/toasts.ts';
import {
  applyUpdate,
  offlineState,
  readersState,
  reloadGivesThreads,
  saveAndReload,
  startPwa,
  updateReady,
} from '../pwa/index.ts';
import { backend } from '../state/renderer.ts';
import { storage } from '../state/storage.ts';

async function saveWork(): Promise<void> {
  if (exporting.value) throw new Error('A picture is still being exported.');
  await storage.autosave.flush();
}

function offerUpdate(): void {
  const update = (): Promise<void> =>
    applyUpdate().catch((error: unknown) => {
      offerUpdate();
      throw error;
    });
  notify({
    title: 'A new version is ready',
    details: ['Your work is saved first, in every tab.'],
    stays: true,
    actions: [{ label: 'Update', run: () => attempt('Raystep was not updated', update) }],
  });
}

function offerThreads(): void {
  notify({
    title: 'Running on one thread',
    details: ['Reload once, and Raystep can use every core.'],
    stays: true,
    actions: [{ label: 'Reload', run: () => attempt('Raystep was not reloaded', saveAndReload) }],
  });
}

/**
 * On the visit that installs the app, once the large readers have arrived or failed to; and again if they arrive later.
 */
function announceOffline(): void {
  let wereAbsent = false;
  computed(() => (offlineState.value === 'installed' ? readersState.value : 'unknown')).subscribe((readers) => {
    if (readers === 'ready')
      notify({ title: wereAbsent ? 'STEP, IGES, IFC and Rhino files now open offline' : 'Ready to work offline' });
    if (readers !== 'absent') return;
    wereAbsent = true;
    notify({
      title: 'Ready to work offline',
      details: ['STEP, IGES, IFC and Rhino files still need the network: their readers have not arrived yet.'],
    });
  });
}

export function startAppNotices(): void {
  startPwa(saveWork);
  announceOffline();
  updateReady.subscribe((ready) => ready && offerUpdate());
  effect(() => {
    if (reloadGivesThreads.value && backend.value === 'webasm') offerThreads();
  });
}
