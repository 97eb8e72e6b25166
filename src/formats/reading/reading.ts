// What a reader works with during one import: side files, warnings, running limits, progress and cancellation.
import type { MeshDetail } from '../../scene/meshes/mesh-detail.ts';
import { nameOf, normalizePath, readWhole, type FileSet } from '../files/file-set.ts';
import { CURRENT_RULES, hasFault, type Fault, type Rules } from '../legacy/faults.ts';
import { checkLimit, type Limit } from './limits.ts';
import { findSideFile, percentDecoded, type SideFileKind } from '../files/side-files.ts';

export interface ReadProgress {
  /** For the user, such as "Reading geometry". */
  readonly stage: string;
  /** Of this stage, from 0 to 1. */
  readonly fraction: number;
}

export interface ReadOptions {
  readonly onProgress?: (progress: ReadProgress) => void;
  readonly signal?: AbortSignal;
  readonly detail?: MeshDetail;
  readonly subdivision?: number;
  /** For a model in a scene that an earlier version saved. */
  readonly rules?: Rules;
}

/** Lines, faces or the like that a tight loop handles between two calls of `progress`. */
export const BATCH = 16_384;
const MILLISECONDS_BETWEEN_PAUSES = 50;

/** Lets waiting messages in. A timer would too, but a background tab slows those to one a second. */
function pause(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

export class Reading {
  readonly entry: string;
  readonly warnings = new Set<string>();
  readonly missingFiles = new Set<string>();
  readonly usedFiles = new Set<string>();
  readonly #files: FileSet;
  readonly #options: ReadOptions;
  readonly #totals = new Map<Limit, number>();
  #lastPause = -Infinity;

  constructor(files: FileSet, entry: string, options: ReadOptions) {
    this.entry = entry;
    this.#files = files;
    this.#options = options;
  }

  get detail(): MeshDetail {
    return this.#options.detail ?? 'normal';
  }

  /** Whether the model is read for an old scene, whose picture depends on a fault that has since been mended. */
  repeats(fault: Fault): boolean {
    return hasFault(this.#options.rules ?? CURRENT_RULES, fault);
  }

  warn(message: string): void {
    this.warnings.add(message);
  }

  /** Adds to the import's total of something, and refuses if that passes its limit. Call it before allocating. */
  spend(limit: Limit, amount: number): void {
    const total = (this.#totals.get(limit) ?? 0) + amount;
    checkLimit(limit, total);
    this.#totals.set(limit, total);
  }

  /** Now and then reports, and pauses so that a request to cancel can arrive. Throws if one has. */
  async progress(stage: string, fraction: number): Promise<void> {
    if (performance.now() - this.#lastPause >= MILLISECONDS_BETWEEN_PAUSES) {
      this.#options.onProgress?.({ stage, fraction });
      await pause();
      this.#lastPause = performance.now();
    }
    this.#options.signal?.throwIfAborted();
  }

  find(reference: string, kind: SideFileKind, referrer = this.entry): Promise<string | undefined> {
    return findSideFile(this.#files, referrer, reference, kind);
  }

  /** Reads the entry, or a file that `find` gave. */
  async read(path: string): Promise<Uint8Array | undefined> {
    const file = await this.#files.get(path);
    if (file) this.usedFiles.add(path);
    return file && readWhole(file);
  }

  /** Notes a side file to ask the user for, and gives the name to ask by. */
  missing(reference: string): string {
    const name = nameOf(normalizePath(percentDecoded(reference)));
    this.missingFiles.add(name);
    return name;
  }
}
