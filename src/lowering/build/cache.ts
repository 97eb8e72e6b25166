// Keeps each module's lowered form on disk, since the app, the command, the library and the tests all need the same.
import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

export interface LoweredModule {
  readonly code: string;
  /** All that the code was made from. */
  readonly files: readonly string[];
}

/** Its `files` are relative to the project, which may move. */
interface Entry extends LoweredModule {
  readonly digest: string;
}

export class LoweringCache {
  private readonly root: string;

  constructor(root: string) {
    this.root = root;
  }

  /** What `lower` gave last time, unless `source` or one of its files has changed since. */
  get(path: string, source: string, lower: () => LoweredModule): LoweredModule {
    const place = join(
      this.root,
      'node_modules/.cache/lowered',
      `${encodeURIComponent(relative(this.root, path))}.json`,
    );
    const kept = this.read(place, source);
    if (kept) return kept;
    const { code, files } = lower();
    const names = files.map((file) => relative(this.root, file));
    this.write(place, { code, files: names, digest: this.digest(source, names) });
    return { code, files };
  }

  private digest(source: string, names: readonly string[]): string {
    const texts = names.map((name) => readFileSync(join(this.root, name), 'utf8'));
    return createHash('sha256')
      .update(JSON.stringify([source, texts]))
      .digest('hex');
  }

  private read(place: string, source: string): LoweredModule | undefined {
    try {
      const { code, files, digest } = JSON.parse(readFileSync(place, 'utf8')) as Entry;
      if (digest === this.digest(source, files)) return { code, files: files.map((name) => join(this.root, name)) };
    } catch {
      // There is no entry yet, or one of its files is gone.
    }
    return undefined;
  }

  /** Builds may run side by side, so an entry appears whole or not at all. */
  private write(place: string, entry: Entry): void {
    const draft = `${place}.${randomUUID()}`;
    mkdirSync(dirname(place), { recursive: true });
    writeFileSync(draft, JSON.stringify(entry));
    renameSync(draft, place);
  }
}
