// Starts the workers.
import { proxy, transfer, type Remote } from 'comlink';
import type { ReadAsset } from '../../../scene/persistence/assets.ts';
import type { DecodeFinishing } from '../../finishing/files.ts';
import type { ImportService } from '../import-worker/import-service.ts';
import type { RenderEvent, RenderService } from '../render-worker/render-service.ts';
import type { Controls } from '../render-worker/renderer.ts';
import type { Preference } from '../types.ts';
import { WorkerLink } from '../worker-link.ts';

export type RenderLink = WorkerLink<typeof RenderService, Remote<RenderService>>;
export type ImportLink = WorkerLink<typeof ImportService, Remote<ImportService>>;

export function startRenderWorker(
  canvas: OffscreenCanvas,
  controls: Controls,
  preference: Preference,
  decode: DecodeFinishing,
  onEvent: (event: RenderEvent) => void,
  onCrash: (error: Error) => void,
  timeout: () => number,
): RenderLink {
  const worker = new Worker(new URL('../../../../workers/render.ts', import.meta.url), {
    type: 'module',
    name: 'render',
  });
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data }: MessageEvent<RenderEvent>): void => onEvent(data);
  return new WorkerLink(
    worker,
    (Service) => new Service(transfer(canvas, [canvas]), transfer(port2, [port2]), controls, preference, proxy(decode)),
    onCrash,
    timeout,
  );
}

export function startImportWorker(readAsset: ReadAsset, onCrash: (error: Error) => void): ImportLink {
  const worker = new Worker(new URL('../../../../workers/import.ts', import.meta.url), {
    type: 'module',
    name: 'import',
  });
  return new WorkerLink(worker, (Service) => new Service(proxy((hash: string) => readAsset(hash))), onCrash);
}

/** Has packed scenes go straight from one to the other. */
export function connect(importer: ImportLink, renderer: RenderLink): void {
  const { port1, port2 } = new MessageChannel();
  importer.send((service) => service.connect(transfer(port1, [port1])));
  renderer.send((service) => service.listen(transfer(port2, [port2])));
}
