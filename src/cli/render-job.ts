// Renders an opened scene on any back end: in this process, or in a browser for those that need a GPU.
import type { Backend } from '../render/device.ts';
import { sceneIdOf } from '../render/stills/fingerprint.ts';
import type { Still, StillOptions, StillOutput, StillSettings } from '../render/stills/types.ts';
import type { OpenScene } from './open-scene.ts';

export interface RenderJob<Output extends StillOutput> {
  readonly scene: OpenScene;
  readonly size: Pick<StillSettings, 'width' | 'height'>;
  readonly firstSample?: number;
  /** webasm by default. */
  readonly backend?: Backend;
  readonly threads?: number;
  readonly options: StillOptions<Output>;
  /** Told what the packer had to say, before rendering starts. */
  readonly onWarnings: (warnings: readonly string[]) => void;
}

export interface PreparedJob<Output extends StillOutput = StillOutput> extends RenderJob<Output> {
  readonly backend: Backend;
  readonly settings: StillSettings;
}

async function renderHere<Output extends StillOutput>(job: PreparedJob<Output>): Promise<Still<Output>> {
  const { scene, backend, threads, settings, options, onWarnings } = job;
  const [{ ScenePacker }, { applyUpdate }, { openDevice }, { renderStill }] = await Promise.all([
    import('../packing/scene-packer.ts'), import('../packing/packed-scene.ts'), import('../render/devices/open.ts'), import('../render/still.ts'),
  ]);
  const assets = await scene.loader.load(scene.document);
  const packed = applyUpdate(undefined, new ScenePacker().pack(scene.document, assets));
  onWarnings(packed.warnings);
  const device = await openDevice(backend, { threads });
  try {
    return await renderStill(device, packed, settings, options);
  } finally {
    device.dispose();
  }
}

export async function renderJob<Output extends StillOutput>(job: RenderJob<Output>): Promise<Still<Output>> {
  const { scene: { document }, size, firstSample, backend = 'webasm', options } = job;
  const { camera, background, display, sampling } = document;
  const settings = { camera, background, display, sampling, firstSample, ...size };
  const prepared = { ...job, backend, settings, options: { ...options, sceneId: sceneIdOf(document) } };
  if (backend === 'webasm' || backend === 'cpu') return renderHere(prepared);
  const { renderInBrowser } = await import('./browser/render.ts');
  return renderInBrowser(prepared);
}
