// The file beside an output that lets a killed render carry on.
import { existsSync, renameSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { StillState } from '../../render/stills/types.ts';
import { describeError } from '../errors.ts';
import { readPart, writePart, type Part } from '../files/part-file.ts';
import type { Listener } from '../listener.ts';

export class Checkpoint {
  readonly path: string;
  private readonly look: Part['look'];
  private readonly listener: Listener;

  constructor(outputPath: string, look: Part['look'], listener: Listener) {
    this.path = `${outputPath}.checkpoint`;
    this.look = look;
    this.listener = listener;
  }

  async read(): Promise<StillState | undefined> {
    if (!existsSync(this.path)) return undefined;
    try {
      return (await readPart(this.path)).state;
    } catch (error) {
      this.setAside(describeError(error));
      return undefined;
    }
  }

  /** One mistyped option must not wipe out hours of work. */
  setAside(reason: string): void {
    renameSync(this.path, `${this.path}.old`);
    this.listener.onNotice(`${reason} Starting afresh; it is kept as ${this.path}.old.`);
  }

  /** A full disk is no reason to stop rendering. */
  async write(state: StillState): Promise<void> {
    await writePart(this.path, { state, look: this.look }).catch((error: unknown) =>
      this.listener.onWarning(describeError(error)),
    );
  }

  remove(): Promise<void> {
    return rm(this.path, { force: true });
  }
}
