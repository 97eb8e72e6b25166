// What has happened to the renderer, and when, for a bug report. It is kept in the page, so that it outlives the
// workers.
import type { LiveStatus } from '../types.ts';

/** How a session began matters as much as how it ended, so it is the middle that is dropped. */
const FIRST_KEPT = 30;
const LAST_KEPT = 50;
const LONGEST_NOTE = 1000;

const WAITS: readonly LiveStatus['phase'][] = ['starting', 'loading', 'compiling', 'exporting'];
/** Shorter waits come with every edit. */
const NOTABLE_MS = 100;

export class Journal {
  readonly lines: string[] = [];
  private status: LiveStatus | undefined;
  private phaseSince = performance.now();
  private sampled = false;

  note(text: string): void {
    this.lines.push(`${(performance.now() / 1000).toFixed(2).padStart(7)} s  ${text.slice(0, LONGEST_NOTE)}`);
    if (this.lines.length > FIRST_KEPT + LAST_KEPT) this.lines.splice(FIRST_KEPT, 1);
  }

  /** Notes how long each wait took, and when the first picture and the first full sample came. */
  follow(status: LiveStatus): void {
    const { phase = 'starting', frames = 0 } = this.status ?? {};
    this.status = status;
    if (status.phase !== phase) {
      const ms = performance.now() - this.phaseSince;
      if (WAITS.includes(phase) && ms > NOTABLE_MS) this.note(`Was ${phase} for ${Math.round(ms)} ms.`);
      this.phaseSince = performance.now();
    }
    if (frames === 0 && status.frames > 0) this.note('First picture.');
    if (!this.sampled && status.samples > 0) this.note(`First sample at ${status.width} x ${status.height}.`);
    this.sampled ||= status.samples > 0;
  }
}
