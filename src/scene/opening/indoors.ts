// Tells whether a file's own camera stands in a room.
import type { Camera } from '../../camera/camera.ts';
import { contains } from '../../math/bounds.ts';
import { share } from '../../math/statistics.ts';
import type { Probe } from '../survey/probe.ts';
import { findRooms, rangesAround } from '../survey/rooms.ts';

/** Of all directions from the eye. Artists often leave out the wall behind the camera. */
const MOST_SKY = 0.4;

export function standsIndoors(probe: Probe, { eye, projection }: Camera): boolean {
  return (
    projection === 'perspective' &&
    contains(probe.bounds, { min: eye, max: eye }) &&
    share(rangesAround(probe, eye), (range) => range === Infinity) < MOST_SKY &&
    findRooms(probe) !== undefined
  );
}
