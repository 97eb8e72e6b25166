// Turns a tally into the tables that kernels sample by.
import { BINS } from '../../kernels/guiding/directions.ts';
import {
  BOUNCED_HISTOGRAM,
  DISTANT_SOURCE,
  FIELD,
  fieldAddress,
  FIRST_LOCAL_SOURCE,
  REGION,
  REGION_SLOTS,
  SKY_HISTOGRAM,
  SKY_SOURCE,
  SOURCE_CHANCES,
  SOURCE_COUNT,
} from '../../kernels/guiding/field.ts';
import { LIGHT_CLUSTER, NONE } from '../../kernels/layouts.ts';
import type { World } from '../../kernels/world.ts';
import { read, write, type RecordOf, type Slots } from '../../math/records.ts';
import { lerp } from '../../math/scalar.ts';
import { splat, vec3, vec4 } from '../../math/vector.ts';
import { blur, SOLID_ANGLES, total, writeHistogram } from './histogram.ts';
import type { Regions } from './regions.ts';
import type { Tally } from './tally.ts';

/** The share of each kind of sample that is spread evenly, for what a region's explorers missed. */
const EVEN = { sources: 0.08, sky: 0.08, bounced: 0.02 };
/** The faintest cluster of lamps gets this much of an even part of that share. */
const LEAST_PRIOR = 0.1;
/** A region counts as having sent this many more rays, which found even light. */
const PRIOR_RAYS = 60;
/**
 * The sky's light is known as a mean, and that of other sources as a root mean square, which is about this much more.
 */
const SKY_SPREAD = 2;

interface Cluster extends RecordOf<typeof LIGHT_CLUSTER> {
  readonly address: number;
}

/** A cut through the light tree, in the order of its lights, with the brightest and widest clusters opened. */
function clustersOf({ scene, header }: World): Cluster[] {
  if (header.lightTree === NONE) return [];
  const at = (address: number): Cluster => ({ ...read(LIGHT_CLUSTER, scene.tables, address), address });
  const need = ({ children, intensity, radius }: Cluster): number =>
    children === NONE ? -1 : Math.sqrt(intensity) * radius;
  const cut = [at(header.lightTree)];
  while (cut.length < SOURCE_COUNT - FIRST_LOCAL_SOURCE) {
    const widest = cut.reduce((best, cluster) => (need(cluster) > need(best) ? cluster : best));
    if (widest.children === NONE) break;
    cut.splice(cut.indexOf(widest), 1, at(widest.children), at(widest.children + LIGHT_CLUSTER.slots));
  }
  return cut;
}

function lightCountOf({ scene, header }: World): number {
  if (header.lightTree === NONE) return 0;
  let last = read(LIGHT_CLUSTER, scene.tables, header.lightTree);
  while (last.children !== NONE) last = read(LIGHT_CLUSTER, scene.tables, last.children + LIGHT_CLUSTER.slots);
  return last.firstLight + 1;
}

/** How much each source is worth looking at where nothing is known: 0 if it is not there, and 1 on average. */
function priorsOf({ header }: World, cut: readonly Cluster[]): number[] {
  const strengths = cut.map(({ intensity }) => Math.sqrt(intensity) + 1e-15);
  return Array.from({ length: SOURCE_COUNT }, (_, source) => {
    if (source === DISTANT_SOURCE) return Number(header.distantImportance > 0);
    if (source === SKY_SOURCE) return Number(header.environmentWidth > 0);
    const strength = strengths.at(source - FIRST_LOCAL_SOURCE);
    return strength ? lerp((cut.length * strength) / total(strengths), 1, LEAST_PRIOR) : 0;
  });
}

function writeRegions(
  world: World,
  regions: Regions,
  sums: Tally,
  cut: readonly Cluster[],
  lookup: Slots,
  first: number,
): void {
  const priors = priorsOf(world, cut);
  regions.list.forEach(({ face }, region) => {
    const address = first + region * REGION_SLOTS;
    const doubt = PRIOR_RAYS / (PRIOR_RAYS + sums.rays[region]);
    const sky = blur(sums.sky.subarray(region * BINS, (region + 1) * BINS));
    const bounced = blur(sums.bounced.subarray(region * BINS, (region + 1) * BINS));
    for (let bin = 0; bin < BINS; bin++) bounced[bin] = Math.sqrt(bounced[bin] * SOLID_ANGLES[bin]);
    writeHistogram(bounced, doubt + (1 - doubt) * EVEN.bounced, lookup, address + BOUNCED_HISTOGRAM);
    writeHistogram(sky, doubt + (1 - doubt) * EVEN.sky, lookup, address + SKY_HISTOGRAM);

    const worths = priors.map(
      (prior, source) =>
        Math.sign(prior) *
        (source === SKY_SOURCE ? SKY_SPREAD * total(sky) : Math.sqrt(sums.sources[region * SOURCE_COUNT + source])),
    );
    const direct = total(worths);
    const even = direct > 0 && direct < Infinity ? doubt + (1 - doubt) * EVEN.sources : 1;
    const chances = worths.map(
      (worth, source) =>
        (even < 1 ? ((1 - even) * worth) / direct : 0) + (even * priors[source]) / Math.max(total(priors), 1),
    );
    lookup.set(chances, 4 * (address + SOURCE_CHANCES));
    const [x, y, z, w] = [0, 4, 8, 12].map((from) => total(chances.slice(from, from + 4)));
    const unsure = (value: number): number => Math.min(value + doubt * doubt * sums.ambient, 1e30) || 0;
    write(REGION, lookup, address, {
      face,
      light: unsure(sums.light[region]),
      direct: unsure(direct),
      indirect: unsure(total(bounced)),
      quarters: vec4(x, y, z, w),
    });
  });
}

/** Returns the scene's `lookup`, with the field. */
export function writeField(world: World, regions: Regions, sums: Tally): Slots {
  const { header } = world;
  const cut = clustersOf(world);
  const lightCount = lightCountOf(world);
  const clusters = world.scene.lookup.length / 4;
  const sources = clusters + SOURCE_COUNT / 4;
  const cells = sources + Math.ceil(lightCount / 4);
  const first = 4 * Math.ceil((cells + regions.ofCell.length / 4) / 4);
  const lookup = new Float32Array(4 * (first + regions.list.length * REGION_SLOTS));
  lookup.set(world.scene.lookup);
  const [low, size] = [regions.low, regions.size].map(([x, y, z]) => vec3(x, y, z));
  write(FIELD, lookup, fieldAddress(header), {
    low,
    size,
    cellsPerUnit: splat(regions.cellsPerUnit),
    cells,
    clusters,
    sources,
  });
  cut.forEach(({ address, firstLight }, index) => {
    lookup[4 * clusters + FIRST_LOCAL_SOURCE + index] = address;
    lookup.fill(FIRST_LOCAL_SOURCE + index, 4 * sources + firstLight, 4 * sources + lightCount);
  });
  for (let cell = 0; cell < regions.ofCell.length; cell++)
    lookup[4 * cells + cell] = first + regions.ofCell[cell] * REGION_SLOTS;

  writeRegions(world, regions, sums, cut, lookup, first);
  return lookup;
}
