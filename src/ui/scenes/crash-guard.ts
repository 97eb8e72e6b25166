// Notices that the last start died while showing a scene, so that the next does not walk into the same one.
import { acquire, heldLocks } from '../../storage/locks.ts';
import { randomId } from '../../storage/scene-record.ts';
import { readPreference, writePreference } from '../state/preferences.ts';

const KEY = 'showing';
/** This tab holds a lock of this name while it lives, which tells its mark from a dead tab's. */
const MARK = `${KEY}/${randomId()}`;

export async function lastStartCrashed(): Promise<boolean> {
  const mark = readPreference(KEY);
  await acquire(MARK, {});
  if (mark === undefined || (await heldLocks())(mark)) return false;
  writePreference(KEY, undefined);
  return true;
}

export const markRisk = (): void => writePreference(KEY, MARK);

export function clearRisk(): void {
  if (readPreference(KEY) === MARK) writePreference(KEY, undefined);
}
