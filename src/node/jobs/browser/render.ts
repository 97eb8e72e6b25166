// Hands renders to the app's worker in a headless browser, through a server on loopback.
import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Still, StillOutput } from '../../../render/stills/types.ts';
import { decodeContainer, encodeContainer } from '../../files/container.ts';
import { reasonOf } from '../../errors.ts';
import { appHeaders } from '../../server/headers.ts';
import type { JobRenderer, PreparedJob } from '../job.ts';
import { builtFolder } from '../../server/package-folders.ts';
import { folderHandler, listenOnLoopback, type Handler } from '../../server/static-server.ts';
import { adaptersToTry, launchBrowser, type Browser } from './launch.ts';
import type { PageEvent, PageJob } from './protocol.ts';

const PAGE =
  '<!doctype html><meta charset="utf-8"><title>Raystep</title><body><script type="module" src="command-page.js"></script>';
/** A GPU needs no shared memory, and to isolate the page the browser would start a second process for it. */
const PAGE_HEADERS = {
  ...appHeaders('.html'),
  'Cross-Origin-Opener-Policy': 'unsafe-none',
  'Content-Type': 'text/html',
};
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
  return new Promise((resolve) =>
    signal?.aborted ? resolve() : signal?.addEventListener('abort', () => resolve(), { once: true }),
  );
}

async function eventOf(request: IncomingMessage): Promise<PageEvent> {
  return decodeContainer(Buffer.concat(await request.toArray())) as PageEvent;
}

function stillOf(outcome: Still | Error): Still {
  if (outcome instanceof Error) throw outcome;
  return outcome;
}

/** A job, and how to say what came of it. */
interface Order {
  readonly job: PreparedJob;
  readonly finish: (outcome: Still | Error) => void;
}

/**
 * One page in one browser, which asks for the next job whenever it has none. The first job's signal cancels them all.
 */
class JobPage {
  #order: Order | undefined;
  #failure: Error | undefined;
  /** Answers the page's request for a job, if one is waiting. */
  #deliver: (() => void) | undefined;
  #closers: (() => Promise<void>)[] = [];
  #startTimer: NodeJS.Timeout | undefined;

  async start(browser: Browser, job: PreparedJob): Promise<Still> {
    this.#closers.push(() => browser.close());
    const outcome = this.#place(job);
    const base = `/${crypto.randomUUID()}/`;
    this.#startTimer = setTimeout(
      () => this.#fail('The browser did not load its page in two minutes.'),
      START_TIMEOUT_MS,
    ).unref();
    const server = await listenOnLoopback(0, this.#handler(base, job));
    this.#closers.push(() => server.close());
    browser.open(new URL(base, server.url).href);
    void browser.ended.then((reason) => this.#fail(reason));
    return stillOf(await outcome);
  }

  async render(job: PreparedJob): Promise<Still> {
    return stillOf(this.#failure ?? (await this.#place(job)));
  }

  async close(): Promise<void> {
    clearTimeout(this.#startTimer);
    for (const close of this.#closers.splice(0)) await close();
  }

  #place(job: PreparedJob): Promise<Still | Error> {
    return new Promise((finish) => {
      this.#order = { job, finish };
      this.#deliver?.();
    });
  }

  #finish(outcome: Still | Error): void {
    this.#order?.finish(outcome);
    this.#order = undefined;
  }

  #fail(reason: string): void {
    this.#finish((this.#failure ??= new Error(reason)));
  }

  async #hear(event: PageEvent): Promise<void> {
    const job = this.#order?.job;
    if (event.kind === 'warnings') job?.onWarnings(event.warnings);
    else if (event.kind === 'progress') job?.options.onProgress?.(event.progress);
    else if (event.kind === 'checkpoint') await job?.options.onCheckpoint?.(event.state);
    else if (event.kind === 'done') this.#finish(event.still);
    else this.#fail(event.message);
  }

  /**
   * Everything lies under `base`, which only our browser is told, so that no other program on the machine can read the
   * scene.
   */
  #handler(base: string, { scene, options }: PreparedJob): Handler {
    const scripts = folderHandler(builtFolder('browser'), appHeaders, base);
    return async (request, response) => {
      const route = request.url?.startsWith(base) ? request.url.slice(base.length) : undefined;
      if (route === '') return void response.writeHead(200, PAGE_HEADERS).end(PAGE);
      if (route === 'job') {
        clearTimeout(this.#startTimer);
        while (!this.#order) await new Promise<void>((resolve) => (this.#deliver = resolve));
        return pipeline(Readable.from(encodeContainer(pageJobOf(this.#order.job))), response);
      }
      if (route?.startsWith('files/')) return void response.end(await scene.readAsset(route.slice('files/'.length)));
      if (route === 'cancel') await whenAborted(options.signal);
      else if (route === 'event') await this.#hear(await eventOf(request));
      else return scripts(request, response);
      response.end();
    };
  }
}

/** Keeps to the first adapter that renders the first job. */
export class BrowserRenderer implements JobRenderer {
  #page: JobPage | undefined;
  /** Starts up while the scene is read. If it cannot, the first job tries again and says why. */
  #spare: Promise<Browser | undefined> | undefined = launchBrowser(adaptersToTry()[0]).catch(() => undefined);

  async render<Output extends StillOutput>(job: PreparedJob<Output>): Promise<Still<Output>> {
    if (this.#page) return this.#page.render(job);
    let failure: unknown;
    for (const adapter of adaptersToTry()) {
      this.#page = new JobPage();
      try {
        return await this.#page.start((await this.#takeSpare()) ?? (await launchBrowser(adapter)), job);
      } catch (error) {
        failure = error;
        await this.close();
      }
    }
    throw new Error(`Cannot render on ${job.backend}. ${reasonOf(failure)}`);
  }

  async close(): Promise<void> {
    await (await this.#takeSpare())?.close();
    await this.#page?.close();
    this.#page = undefined;
  }

  async #takeSpare(): Promise<Browser | undefined> {
    const spare = this.#spare;
    this.#spare = undefined;
    return spare;
  }
}
