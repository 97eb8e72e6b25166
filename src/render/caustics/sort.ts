// Sorts the photons that the kernel returned into a map. A kernel cannot scatter, so this runs on the processor between
// dispatches.
import { bucketOf, levelAt, NO_PHOTONS, PHOTON, radiusAt, type PhotonMap } from '../../kernels/caustics/map.ts';
import type { PhotonPixels } from '../../kernels/caustics/photon.ts';
import { FAR } from '../../kernels/geometry/ray.ts';
import { write, type Slots } from '../../math/records.ts';
import { fract } from '../../math/scalar.ts';
import { distance, scale, vec3, type Vec3 } from '../../math/vector.ts';
import type { PhotonPlan } from './plan.ts';

export interface SortedPhotons {
  readonly map: PhotonMap;
  /** The scene's own, followed by the map. */
  readonly lookup: Slots;
}

/** At the focus of a lens thousands share a cell. A few, made brighter, stand for them all. */
const MOST_IN_A_BUCKET = 24;
const LEAST_BUCKETS = 4096;

/** The images that the kernel filled. */
export type TracedPhotons = Readonly<Record<keyof PhotonPixels, Float32Array>>;

const vectorAt = (data: Float32Array, at: number): Vec3 => vec3(data[at], data[at + 1], data[at + 2]);
const brightness = ({ power }: TracedPhotons, at: number): number => power[at] + power[at + 1] + power[at + 2];

/**
 * Few photons find a room's glossy metal, and its glints are soft. So their discs are widened until together they have
 * this many times the area of the view, lest each show as a spot; but each only to this share of the view's radius.
 */
const GLINT_COVER = 10;
const WIDEST_GLINT = 0.05;

function radiusOf(traced: TracedPhotons, plan: PhotonPlan, generation: number): number {
  let landed = 1;
  if (plan.glossy) for (let at = 0; at < traced.power.length; at += 4) landed += Number(brightness(traced, at) > 0);
  const widened = plan.glossy ? plan.reach * Math.min(Math.sqrt(GLINT_COVER / landed), WIDEST_GLINT) : 0;
  // Blur and noise both vanish if the area shrinks as the cube root of the number of maps.
  return Math.fround(Math.max(plan.radius, widened) * (generation + 1) ** (-1 / 6));
}

interface Entries {
  /** For each, where its photon starts in what the kernel returned, and its level. */
  readonly photons: number[];
  readonly levels: number[];
}

/** A photon near the edge of a level is entered in the next too, so that a search never has to cross. */
function entriesOf(traced: TracedPhotons, map: PhotonMap): Entries {
  const entries: Entries = { photons: [], levels: [] };
  for (let at = 0; at < traced.position.length; at += 4) {
    if (!(brightness(traced, at) > 0 && brightness(traced, at) < FAR)) continue;
    const position = vectorAt(traced.position, at);
    const range = distance(position, map.center);
    const own = levelAt(map, position);
    const first = own > 0 && range - radiusAt(map, own) < map.reach * (2 ** own - 1) ? own - 1 : own;
    const last = range + radiusAt(map, own + 1) > map.reach * (2 ** (own + 1) - 1) ? own + 1 : own;
    for (let level = first; level <= last; level++) {
      entries.photons.push(at);
      entries.levels.push(level);
    }
  }
  return entries;
}

/** A counting sort. Bucket b holds the entries `order[starts[b]]` up to `order[starts[b + 1]]`. */
function bucketed(
  { position }: TracedPhotons,
  { photons, levels }: Entries,
  map: PhotonMap,
): { starts: Uint32Array; order: Uint32Array } {
  const starts = new Uint32Array(map.bucketCount + 1);
  const buckets = photons.map((at, entry) => {
    const cells = 0.5 / radiusAt(map, levels[entry]);
    return bucketOf(
      map,
      Math.floor(position[at] * cells),
      Math.floor(position[at + 1] * cells),
      Math.floor(position[at + 2] * cells),
      levels[entry],
    );
  });
  for (const bucket of buckets) starts[bucket + 1]++;
  for (let bucket = 0; bucket < map.bucketCount; bucket++) starts[bucket + 1] += starts[bucket];
  const next = starts.slice();
  const order = new Uint32Array(photons.length);
  buckets.forEach((bucket, entry) => (order[next[bucket]++] = entry));
  return { starts, order };
}

/** The scene's tables are megabytes, and a small map takes less time to make than fresh memory for them. */
function roomAfter(sceneLookup: Slots, slots: number, spent: Slots | undefined): Slots {
  if (spent && spent.buffer.byteLength >= 16 * slots) return new Float32Array(spent.buffer);
  const room = new Float32Array(4 * Math.ceil(1.1 * slots));
  room.set(sceneLookup);
  return room;
}

/** The result takes the place of `spent`, an earlier one for the same `sceneLookup`, if that has the room. */
export function sortPhotons(
  traced: TracedPhotons,
  plan: PhotonPlan,
  generation: number,
  sceneLookup: Slots,
  spent?: Slots,
): SortedPhotons {
  const grid = {
    ...NO_PHOTONS,
    radius: radiusOf(traced, plan, generation),
    center: plan.focus,
    reach: 1.5 * plan.reach,
    glossy: plan.glossy,
  };
  const entries = entriesOf(traced, grid);
  const bucketCount = Math.max(2 ** Math.ceil(Math.log2(2 * entries.photons.length)), LEAST_BUCKETS);
  const buckets = sceneLookup.length / 4;
  const map = { ...grid, bucketCount, buckets, list: buckets + bucketCount / 4 + 1 };
  const { starts, order } = bucketed(traced, entries, map);

  const lookup = roomAfter(sceneLookup, map.list + (order.length + MOST_IN_A_BUCKET + 1) * PHOTON.slots, spent);
  let count = 0;
  const keep = (entry: number, gain: number): void => {
    const at = entries.photons[entry];
    write(PHOTON, lookup, map.list + count++ * PHOTON.slots, {
      position: vectorAt(traced.position, at),
      level: entries.levels[entry],
      power: scale(vectorAt(traced.power, at), gain),
      wi: vectorAt(traced.wi, at),
      bounces: traced.wi[at + 3],
      glassBounces: traced.power[at + 3],
    });
  };
  for (let place = 0; place <= bucketCount; place++) {
    lookup[4 * buckets + place] = count;
    const bucket = place % bucketCount;
    if (starts[bucket] === starts[bucket + 1]) continue;
    const members = order.subarray(starts[bucket], starts[bucket + 1]);
    if (members.length <= MOST_IN_A_BUCKET) for (const entry of members) keep(entry, 1);
    else
      thin(
        members,
        (entry) => brightness(traced, entries.photons[entry]),
        fract(0.618034 * bucket + 0.414214 * generation),
        keep,
      );
  }
  lookup[4 * buckets + bucketCount + 1] = count;
  return { map, lookup: lookup.subarray(0, 4 * (map.list + (count + 1) * PHOTON.slots)) };
}

/**
 * Lays the members' weights end to end and keeps those under evenly spaced marks, so that on average each keeps its
 * weight.
 */
function thin(
  members: Uint32Array,
  weightOf: (entry: number) => number,
  offset: number,
  keep: (entry: number, gain: number) => void,
): void {
  const step = members.reduce((sum, entry) => sum + weightOf(entry), 0) / MOST_IN_A_BUCKET;
  let reached = offset;
  for (const entry of members) {
    const before = Math.floor(reached);
    reached += weightOf(entry) / step;
    if (Math.floor(reached) > before) keep(entry, ((Math.floor(reached) - before) * step) / weightOf(entry));
  }
}
