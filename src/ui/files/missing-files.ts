// Which models lack files. That is read from the models themselves, and the notices that ask only show it.
import { computed, signal } from '@preact/signals';
import type { ModelObject } from '../../scene/document.ts';
import { dismiss, notify } from '../notices/toasts.ts';
import { infoOf } from '../state/renderer.ts';
import { objects, sitting } from '../state/scene.ts';
import { storage } from '../state/storage.ts';
import { baseName, type Purpose } from './importing.ts';
import type { Holdings, Listed } from './side-files.ts';

/** A model in the scene, or one that cannot be shown at all until it has more files. */
export type Claimant = Holdings & { readonly name: string } & (
    | { readonly object: ModelObject }
    | { readonly object?: undefined; readonly purpose: Purpose }
  );

const unread = signal<readonly Claimant[]>([]);

/** It takes the place of an earlier model of its name. */
export function awaitFiles(entry: Listed, all: readonly Listed[], missing: readonly string[], purpose: Purpose): void {
  const name = baseName(entry.path);
  const sideFiles = all.filter((file) => file !== entry);
  const waiting = { name, entry, sideFiles, missing, doubts: () => true, purpose };
  unread.value = [waiting, ...unread.value.filter((other) => other.name !== name)];
}

export function stopAwaiting(claimant: Claimant): void {
  unread.value = unread.value.filter((other) => other !== claimant);
}

function claimantOf(object: ModelObject): Claimant | undefined {
  const info = infoOf(object);
  if (!info) return undefined;
  const { entry, files } = object.source;
  const listed = (path: string): Listed => ({
    path,
    content: async () => new Blob([(await storage.assets.read(files[path])) as BlobPart]),
  });
  return {
    object,
    name: object.name,
    entry: listed(entry),
    sideFiles: Object.keys(files).flatMap((path) => (path === entry ? [] : listed(path))),
    missing: info.missingFiles,
    doubts: (path) => info.warnings.some((warning) => warning.includes(baseName(path))),
  };
}

/** The latest first. Copies of a model count once. */
export const claimants = computed(() => {
  const models = objects.value.filter((object) => object.kind === 'model');
  const distinct = new Map(models.toReversed().map((model) => [JSON.stringify(model.source), model]));
  return [...unread.value, ...[...distinct.values()].flatMap((model) => claimantOf(model) ?? [])];
});

/** `pick` brings up the picker for a model's files. */
export function askForMissingFiles(pick: (claimant: Claimant, what?: 'folder') => void): void {
  sitting.subscribe(() => (unread.value = []));
  let asked = new Set<string>();
  claimants.subscribe((all) => {
    const lacking = all.filter(({ missing }) => missing.length > 0);
    const requests = new Map(lacking.map((each) => [JSON.stringify([each.entry.path, each.missing]), each]));
    for (const topic of asked) if (!requests.has(topic)) dismiss(topic);
    for (const [topic, claimant] of requests) {
      if (asked.has(topic)) continue;
      const { name, missing } = claimant;
      notify({
        title: `“${name}” needs ${missing.length === 1 ? 'another file' : `${missing.length} more files`}`,
        details: [missing.join(', ')],
        tone: 'warning',
        stays: true,
        topic,
        actions: [
          { label: 'Add files…', run: () => pick(claimant), keepsNotice: true },
          { label: 'Add folder…', run: () => pick(claimant, 'folder'), keepsNotice: true },
        ],
      });
    }
    asked = new Set(requests.keys());
  });
}
