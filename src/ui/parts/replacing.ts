// Puts a revised file in the place of a model's.
import type { DroppedFile } from '../../render/live/page/live-view.ts';
import type { ModelObject } from '../../scene/document.ts';
import { pickFiles } from '../files/gather.ts';
import { importFiles } from '../files/importing.ts';
import { attempt } from '../notices/toasts.ts';
import { liveView } from '../state/renderer.ts';
import { edit, endGesture, offerUndo, scene, sitting } from '../state/scene.ts';
import { describeRevision } from '../../scene/parts/revision-text.ts';

async function replace({ id, name, source: old }: ModelObject, files: readonly DroppedFile[]): Promise<void> {
  if (files.length === 0) return;
  const [overtaken, own] = [new AbortController(), sitting.value];
  const stopWatching = sitting.subscribe((now) => now !== own && overtaken.abort());
  try {
    const imported = await importFiles(files, overtaken.signal);
    if (imported.kind !== 'model') throw new Error(`${imported.name} is not a model.`);
    const { source } = imported.addition.object;
    const wanted = imported.info.isMeshed && old.detail ? { ...source, detail: old.detail } : source;
    // An edit that is made meanwhile must not be lost, so the revision is then worked out again.
    for (;;) {
      const before = scene.value;
      const { document, ...changes } = await liveView().dress('revise', id, wanted);
      overtaken.signal.throwIfAborted();
      if (scene.value.objects !== before.objects || scene.value.colorways !== before.colorways) continue;
      endGesture();
      edit('Replace model', (now) => ({ ...now, objects: document.objects, colorways: document.colorways }));
      const details = describeRevision(changes);
      return offerUndo(`Replaced “${name}”`, details.length > 0 ? details : ['It has the same parts.']);
    }
  } finally {
    stopWatching();
  }
}

export function chooseRevision(model: ModelObject): void {
  const files = pickFiles();
  attempt('The model could not be replaced', async () => replace(model, await files));
}
