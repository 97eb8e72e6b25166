// Hands a render to the app's worker in a headless browser, through a server on loopback.
import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Still, StillOutput } from '../../render/stills/types.ts';
import { decodeContainer, encodeContainer } from '../container.ts';
import { reasonOf } from '../errors.ts';
import { appHeaders } from '../headers.ts';
import { builtFolder } from '../package-folders.ts';
import type { PreparedJob } from '../render-job.ts';
import { folderHandler, listenOnLoopback, type Handler } from '../static-server.ts';
import { adaptersToTry, openPage, type Adapter } from './launch.ts';
import type { PageEvent, PageJob } from './protocol.ts';

const PAGE = '<!doctype html><meta charset="utf-8"><title>Raystep</title><body><script type="module" src="command-page.js"></script>';
const START_TIMEOUT_MS = 120_000;

function pageJobOf({ backend, scene, settings, options }: PreparedJob): PageJob {
  const { outputs, resume, checkpointMs, sceneId, onCheckpoint, startedAt = performance.now() } = options;
  return {
    backend,
    document: scene.document,
    settings,
    options: { outputs, resume, checkpointMs, sceneId },
    checkpoints: onCheckpoint !== undefined,
    startTime: performance.timeOrigin + startedAt,
  };
}

function whenAborted(signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => (signal?.aborted ? resolve() : signal?.addEventListener('abort', () => resolve(), { once: true })));
}

async function eventOf(request: IncomingMessage): Promise<PageEvent> {
  return decodeContainer(Buffer.concat(await request.toArray())) as PageEvent;
}

/** Everything lies under `base`, which only our browser is told, so that no other program on the machine can read the scene. */
function jobHandler(job: PreparedJob, base: string, onStart: () => void, onEvent: (event: PageEvent) => Promise<void>): Handler {
  const scripts = folderHandler(builtFolder('browser'), appHeaders, base);
  return async (request, response) => {
    const route = request.url?.startsWith(base) ? request.url.slice(base.length) : undefined;
    if (route === '') return void response.writeHead(200, { ...appHeaders('.html'), 'Content-Type': 'text/html' }).end(PAGE);
    if (route === 'job') {
      onStart();
      return pipeline(Readable.from(encodeContainer(pageJobOf(job))), response);
    }
    if (route?.startsWith('files/')) return void response.end(await job.scene.readAsset(route.slice('files/'.length)));
    if (route === 'cancel') await whenAborted(job.options.signal);
    else if (route === 'event') await onEvent(await eventOf(request));
    else return scripts(request, response);
    response.end();
  };
}

async function renderOn(adapter: Adapter, job: PreparedJob): Promise<Still> {
  let finish: (outcome: Still | Error) => void = () => undefined;
  const outcome = new Promise<Still | Error>((resolve) => (finish = resolve));
  async function onEvent(event: PageEvent): Promise<void> {
    if (event.kind === 'warnings') job.onWarnings(event.warnings);
    else if (event.kind === 'progress') job.options.onProgress?.(event.progress);
    else if (event.kind === 'checkpoint') await job.options.onCheckpoint?.(event.state);
    else finish(event.kind === 'done' ? event.still : new Error(event.message));
  }

  const base = `/${crypto.randomUUID()}/`;
  const startTimer = setTimeout(() => finish(new Error('The browser did not load its page in two minutes.')), START_TIMEOUT_MS).unref();
  const server = await listenOnLoopback(0, jobHandler(job, base, () => clearTimeout(startTimer), onEvent));
  try {
    const page = await openPage(new URL(base, server.url).href, adapter);
    void page.ended.then((reason) => finish(new Error(reason)));
    const result = await outcome;
    await page.close();
    if (result instanceof Error) throw result;
    return result;
  } finally {
    await server.close();
  }
}

export async function renderInBrowser<Output extends StillOutput>(job: PreparedJob<Output>): Promise<Still<Output>> {
  let failure: unknown;
  for (const adapter of adaptersToTry()) {
    try {
      return await renderOn(adapter, job);
    } catch (error) {
      failure = error;
    }
  }
  throw new Error(`Cannot render on ${job.backend}. ${reasonOf(failure)}`);
}
