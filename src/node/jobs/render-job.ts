// Renders an opened scene on any back end: in this process, or in a browser for those that need a GPU.
import { invert } from '../../math/matrix.ts';
import type { Backend } from '../../render/device.ts';
import { sceneIdOf } from '../../render/stills/fingerprint.ts';
import type { Still, StillOutput } from '../../render/stills/types.ts';
import type { JobRenderer, RenderJob } from './job.ts';

export type Render = <Output extends StillOutput>(job: RenderJob<Output>) => Promise<Still<Output>>;

async function openRenderer(backend: Backend, threads: number | undefined): Promise<JobRenderer> {
  if (backend === 'webasm' || backend === 'cpu')
    return new (await import('./node-renderer.ts')).NodeRenderer(backend, threads);
  return new (await import('./browser/render.ts')).BrowserRenderer();
}

export async function withRenderer<Result>(
  { backend = 'webasm', threads }: Pick<RenderJob<StillOutput>, 'backend' | 'threads'>,
  work: (render: Render) => Promise<Result>,
): Promise<Result> {
  const renderer = await openRenderer(backend, threads);
  try {
    return await work((job) => {
      const {
        scene: { document, fileToWorld },
        size,
        firstSample,
        options,
      } = job;
      const { camera, background, display, sampling } = document;
      const { pass, passes } = document.output ?? {};
      const passSpace = invert(fileToWorld);
      const settings = { camera, background, display, sampling, pass, passes, passSpace, firstSample, ...size };
      return renderer.render({ ...job, backend, settings, options: { ...options, sceneId: sceneIdOf(document) } });
    });
  } finally {
    await renderer.close();
  }
}

export const renderJob: Render = (job) => withRenderer(job, (render) => render(job));
