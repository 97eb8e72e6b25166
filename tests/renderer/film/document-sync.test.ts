// Which edits are packed, and when a view reaches the renderer.
import { expect, test } from 'vitest';
import { orbit } from '../../../src/camera/orbit.ts';
import { DocumentSync } from '../../../src/render/live/page/document-sync.ts';
import type { SceneInfo } from '../../../src/render/live/types.ts';
import type { View } from '../../../src/render/stills/types.ts';
import type { SceneDocument } from '../../../src/scene/document.ts';
import { BOX, shape } from '../../support/stills.ts';

interface Pack {
  readonly document: SceneDocument;
  readonly view: View | undefined;
  end(error?: Error): Promise<void>;
}

async function started(): Promise<{ sync: DocumentSync; packs: Pack[]; views: View[]; failures: unknown[] }> {
  const [packs, views, failures]: [Pack[], View[], unknown[]] = [[], [], []];
  const sync = new DocumentSync({
    pack: (document, view) =>
      new Promise((resolve, reject) => {
        packs.push({
          document,
          view,
          end: (error) => new Promise((next) => setImmediate(next, error ? reject(error) : resolve({} as SceneInfo))),
        });
      }),
    setView: (view) => views.push(view),
    onFailed: (error) => failures.push(error),
    onPacked: () => undefined,
    onBusy: () => undefined,
  });
  sync.set(BOX);
  await packs.pop()!.end();
  views.length = 0;
  return { sync, packs, views, failures };
}

const withBoxAt = (x: number): SceneDocument => ({ ...BOX, objects: [shape('box', 'box', {}, x)] });
const turned = (document: SceneDocument, angle: number): SceneDocument => ({
  ...document,
  camera: orbit(BOX.camera, angle, 0),
});

test('camera, display and sampling edits pack nothing', async () => {
  const { sync, packs, views } = await started();
  sync.set(structuredClone(turned(BOX, 1)));
  sync.set({ ...BOX, display: { ...BOX.display, exposure: 1 } });
  sync.set({ ...BOX, sampling: { ...BOX.sampling, bounces: 1 } });
  expect([packs.length, views.length]).toEqual([0, 3]);
});

test('of many quick edits only the first and last are packed, and the camera moves meanwhile', async () => {
  const { sync, packs, views } = await started();
  for (let x = 1; x <= 50; x++) sync.set(withBoxAt(x));
  sync.set(turned(withBoxAt(50), 1));
  expect(views).toHaveLength(1);
  await packs[0].end();
  await packs[1].end();
  expect(packs.map(({ document }) => document.objects[0].transform.position.x)).toEqual([1, 50]);
  expect(sync.busy).toBe(false);
});

test('the camera of a scene that is opening is never used on the old one', async () => {
  const { sync, packs, views } = await started();
  sync.set(turned(withBoxAt(1), 1));
  sync.set(turned(withBoxAt(1), 2));
  expect([packs[0].view?.camera, views]).toEqual([turned(BOX, 1).camera, []]);
  await packs[0].end();
  expect(views.map(({ camera }) => camera)).toEqual([turned(BOX, 2).camera]);
});

test('a failure is reported unless the document has moved on, and the last scene stays', async () => {
  const { sync, packs, failures } = await started();
  sync.set(withBoxAt(1));
  sync.set(withBoxAt(2));
  await packs[0].end(new Error('first'));
  await packs[1].end(new Error('second'));
  await expect(sync.ready()).rejects.toThrow('second');
  expect([failures, sync.shown]).toEqual([[new Error('second')], BOX]);
});
