// The two ends of a worker that may crash or hang. Comlink's calls would wait for ever on one that has; these reject.
import { expose, wrap, type Remote } from 'comlink';
import { everySecond, silenceFor, TimeoutError } from '../timeouts.ts';

const ALIVE = 'alive';
const BEAT = 'beat';
const BEAT_MS = 5000;

/** In seconds, for fetching the script and making the service. */
const STARTING_TIMEOUT = 45;

/**
 * The worker's end: it offers a class. It also holds a lock for life, since a worker that is killed, or closes itself,
 * sends no event, but does let go of its locks. And it sends a beat, which stops if its thread is blocked.
 */
export function serve(service: unknown): void {
  expose(service);
  setInterval(() => postMessage({ type: BEAT }), BEAT_MS);
  const name = `raystep-worker-${Math.random()}`;
  void navigator.locks
    ?.request(name, () => new Promise(() => postMessage({ type: ALIVE, name })))
    .catch(() => undefined);
}

/** The page's end, for a worker that serves the class `Class`. */
export class WorkerLink<Class, Service> {
  private readonly waiting = new Set<(error: unknown) => void>();
  readonly whenEnded = new Promise<void>((resolve) => this.waiting.add(() => resolve()));
  private readonly worker: Worker;
  private readonly service: Promise<Service>;
  private readonly onCrash: (error: Error) => void;
  private readonly stopWatching: () => void;
  private started = false;
  private silentSeconds = 0;
  private ended: { readonly reason: unknown } | undefined;

  /**
   * `timeout` gives the seconds for which the worker's thread may be blocked just now. Work that the user can cancel
   * needs no limit.
   */
  constructor(
    worker: Worker,
    create: (remote: Remote<Class>) => Promise<Service>,
    onCrash: (error: Error) => void,
    timeout = () => Infinity,
  ) {
    this.worker = worker;
    this.onCrash = onCrash;
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      this.crash(event.message || 'its script could not be loaded');
    });
    worker.addEventListener('message', ({ data }: MessageEvent<{ type?: string; name: string }>) => {
      if (this.started) this.silentSeconds = 0;
      if (data.type === ALIVE)
        navigator.locks.request(data.name, () => this.crash('it ended without a word')).catch(() => undefined);
    });
    this.service = create(wrap<Class>(worker));
    this.service.then(
      () => this.start(),
      (error: Error) => this.crash(error.message),
    );
    this.stopWatching = everySecond(() => {
      const most = this.started ? timeout() : STARTING_TIMEOUT;
      if (++this.silentSeconds >= most) this.crash(silenceFor(most), TimeoutError);
    });
  }

  /** Calls reach the worker in the order they were made. */
  call<Result>(action: (service: Service) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.ended) throw this.ended.reason;
      this.waiting.add(reject);
      void this.service
        .then(action)
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    });
  }

  /** For calls that have no answer, and whose loss in a crash the restart makes good. */
  send(action: (service: Service) => Promise<void>): void {
    this.call(action).catch(() => undefined);
  }

  /** Calls under way reject with `reason`. */
  end(reason: unknown): void {
    this.ended ??= { reason };
    this.stopWatching();
    this.worker.terminate();
    for (const reject of this.waiting) reject(this.ended.reason);
  }

  /** Ends the worker, and tells its owner why. */
  crash(cause: string, Kind: new (message: string) => Error = Error): void {
    if (this.ended) return;
    const error = new Kind(`A worker stopped (${cause.replace(/\.$/, '')}).`);
    this.end(error);
    this.onCrash(error);
  }

  private start(): void {
    this.started = true;
    this.silentSeconds = 0;
  }
}
