// The image files that a video's frames are rendered to, and the note that lets a killed render carry on after the last
// of them.
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { writeAtomically } from '../files/atomic-file.ts';
import type { Listener } from '../listener.ts';
import type { FrameRange } from '../options/options.ts';
import { isVideoFile } from './video-file.ts';

const NUMBER_MARK = /^(.*)(?:(?<!#)(#+)|%0?(\d?)d)(.*)$/s;

/** A run of #, or the likes of %04d, stands for the number. A name with neither gets it before its extension. */
export function numbered(pattern: string, frame: number): string {
  const name = basename(pattern);
  const [, before, hashes, width, after] =
    NUMBER_MARK.exec(name) ?? NUMBER_MARK.exec(name.replace(/(\.[^.]*)?$/, '-####$1'))!;
  return pattern.slice(0, -name.length) + before + String(frame).padStart(hashes?.length ?? Number(width), '0') + after;
}

export class FrameFiles {
  readonly paths: readonly string[];
  /** For numbered images, the note. For a video, a folder that holds the note and the frames. */
  readonly checkpoint: string;
  readonly #note: string;
  readonly #fingerprint: string;

  /** `isShare` says that other machines may be writing other ranges under the same name. */
  constructor(out: string, { first, last }: FrameRange, isShare: boolean, fingerprint: string) {
    this.checkpoint = `${out}${isShare ? `.${first}-${last}` : ''}.checkpoint`;
    this.#note = isVideoFile(out) ? join(this.checkpoint, 'progress') : this.checkpoint;
    this.#fingerprint = fingerprint;
    const pattern = isVideoFile(out) ? join(this.checkpoint, '######.png') : out;
    this.paths = Array.from({ length: last - first + 1 }, (_, index) => numbered(pattern, first + index));
  }

  /** Gives the number of frames that are there already. Those of another render are set aside. */
  async open(listener: Listener): Promise<number> {
    const [fingerprint, done] = (await readFile(this.#note, 'utf8').catch(() => '')).split(' ');
    const fits = fingerprint === this.#fingerprint;
    if (!fits && existsSync(this.checkpoint)) {
      await rm(`${this.checkpoint}.old`, { recursive: true, force: true });
      await rename(this.checkpoint, `${this.checkpoint}.old`);
      listener.onNotice(
        `${this.checkpoint} is of another scene or other settings. Starting afresh; it is kept as ${this.checkpoint}.old.`,
      );
    }
    if (this.#note !== this.checkpoint) await mkdir(this.checkpoint, { recursive: true });
    const lacking = this.paths.findIndex((path, index) => !(fits && index < Number(done) && existsSync(path)));
    const kept = lacking < 0 ? this.paths.length : lacking;
    await this.note(kept);
    return kept;
  }

  note(done: number): Promise<void> {
    return writeAtomically(this.#note, [new TextEncoder().encode(`${this.#fingerprint} ${done}\n`)]);
  }

  close(): Promise<void> {
    return rm(this.checkpoint, { recursive: true, force: true });
  }
}
