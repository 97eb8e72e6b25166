// What to do about a render worker that has stopped answering, as one does when a driver's compiler or a new thread
// blocks it.
import type { Backend } from '../../device.ts';
import type { LiveStatus, Preference } from '../types.ts';

/** In seconds. An emulated GPU compiles slowly, and a large file takes long to encode. */
const TIMEOUT = 60;
const LONG_TIMEOUT = 300;

export const timeoutFor = ({ software }: LiveStatus, exporting: boolean): number =>
  software || exporting ? LONG_TIMEOUT : TIMEOUT;

/** What the next worker should try, after one stalled on `backend`. A back end that was asked for is tried again. */
export function afterStall(preference: Preference, backend: Backend | undefined): Preference {
  if (backend === 'webasm' && preference.threads !== 1) return { ...preference, threads: 1 };
  return backend && !preference.only ? { ...preference, exclude: [...preference.exclude, backend] } : preference;
}
