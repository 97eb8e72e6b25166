// What exports of all kinds share: they run one at a time, on files that are kept for them.
import { computed, signal } from '@preact/signals';
import type { SceneDocument } from '../../scene/document.ts';
import { assetHashes } from '../../scene/persistence/asset-hashes.ts';
import { paused } from '../state/renderer.ts';
import { storage } from '../state/storage.ts';

const count = signal(0);
let queue: Promise<unknown> = Promise.resolve();

export const exporting = computed(() => count.value > 0);

export const assetsOf = (documents: readonly SceneDocument[]): string[] => [...new Set(documents.flatMap(assetHashes))];

/** `work` can call `restLivePicture`, which leaves the device to it until it ends. */
export async function runExport(
  documents: readonly SceneDocument[],
  work: (restLivePicture: () => void) => Promise<void>,
): Promise<void> {
  let isResting = false;
  const rest = (): void => {
    isResting ||= !paused.peek();
    paused.value = true;
  };
  const earlier = queue;
  const result = storage.assets.holding(assetsOf(documents), () => earlier.then(() => work(rest)));
  queue = result.catch(() => undefined);
  count.value++;
  try {
    await result;
  } finally {
    count.value--;
    if (isResting) paused.value = false;
  }
}
