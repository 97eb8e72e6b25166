// Says what a revised model changed.
import type { Revision } from './revision.ts';

const MOST_LISTED = 20;

/** One sentence for the parts that are new, and one for those that are gone. */
export function describeRevision({ added, gone }: Omit<Revision, 'document'>): string[] {
  const listed = (paths: readonly string[]): string =>
    paths.slice(0, MOST_LISTED).join(', ') +
    (paths.length > MOST_LISTED ? ` and ${paths.length - MOST_LISTED} more` : '');
  return [
    ...(added.length > 0 ? [`New parts: ${listed(added)}.`] : []),
    ...(gone.length > 0 ? [`Parts that are gone: ${listed(gone)}.`] : []),
  ];
}
