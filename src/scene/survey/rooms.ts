// Finds where a person could stand in a model of a room or a building, the best view from there, and where lamps would
// light it.
import type { Camera } from '../../camera/camera.ts';
import { degrees, fract, radians, square } from '../../math/scalar.ts';
import { quantile, share, sum } from '../../math/statistics.ts';
import { addScaled, distance, dot, negate, normalize, sub, vec2, vec3, type Vec3 } from '../../math/vector.ts';
import { squareToCap } from '../../math/warp.ts';
import { EMPTY_DOCUMENT } from '../document.ts';
import type { Probe } from './probe.ts';
import { samplesOf, type Sample } from './sketch.ts';

export interface Spot {
  readonly eye: Vec3;
  /** How far one sees level in each of the `HEADINGS`; Infinity through an opening. */
  readonly ranges: readonly number[];
  readonly isRoofed: boolean;
}

export interface Rooms {
  /** From floor to ceiling, and to the eyes. */
  readonly height: number;
  readonly eyeHeight: number;
  readonly spots: readonly Spot[];
}

export interface Lamp {
  readonly position: Vec3;
  readonly intensity: number;
}

const UP = vec3(0, 1, 0);
const HEADINGS = Array.from({ length: 24 }, (_, index) =>
  vec3(Math.sin(radians(15 * index + 2)), 0, Math.cos(radians(15 * index + 2))),
);
const FLOOR_SAMPLES = 240;
const MOST_SPOTS = 40;
const MOST_LAMPS = 8;
/** Shares of the room's height. */
const EYE_LEVEL = 0.58;
const LAMP_LEVEL = 0.7;
/** With what the walls throw back, this much direct light shows a room well at an exposure of 0. */
const LAMP_IRRADIANCE = 0.8;

/** The floor is the level with the most free space over it, which tells it from tables and roofs. */
function standingPlaces(probe: Probe): { place: Vec3; headroom: number; isRoofed: boolean }[] {
  const level = probe.facets.filter(
    ({ normal, piece }) => (piece.appearance.doubleSided ? Math.abs(normal.y) : normal.y) > 0.95,
  );
  const places = samplesOf(level, FLOOR_SAMPLES).map((sample) => {
    const ceiling = probe.leave(sample, UP, (_, away) => away > 100 * probe.hair);
    return {
      place: sample.point,
      headroom: ceiling?.distance ?? probe.bounds.max.y - sample.point.y,
      isRoofed: ceiling !== undefined,
    };
  });
  const isLevelWith = (a: (typeof places)[number], b: (typeof places)[number]): boolean =>
    Math.abs(a.place.y - b.place.y) < 0.08 * a.headroom;
  const floors = places.map((each) => places.filter((other) => isLevelWith(each, other) && isLevelWith(other, each)));
  const volumes = floors.map((floor) => sum(floor, ({ headroom }) => headroom));
  return floors[volumes.indexOf(Math.max(...volumes))] ?? [];
}

/** Undefined unless there is a floor with upright walls all round, and room to turn between them. */
export function findRooms(probe: Probe): Rooms | undefined {
  const places = standingPlaces(probe);
  if (places.length === 0) return undefined;
  const height = quantile(
    places.map(({ headroom }) => headroom),
    0.6,
  );
  const eyeHeight = EYE_LEVEL * height;
  const clear = places.filter(({ headroom }) => headroom > 0.75 * height);
  const spots = clear
    .filter((_, index) => index % Math.ceil(clear.length / MOST_SPOTS) === 0)
    .flatMap(({ place, isRoofed }): Spot[] => {
      const eye = addScaled(place, UP, eyeHeight);
      const walls = HEADINGS.map((heading) => probe.cast(eye, heading));
      const ranges = walls.map((wall) => wall?.distance ?? Infinity);
      const isWalled = share(walls, (wall) => wall !== undefined && Math.abs(wall.facet.normal.y) < 0.3) > 0.6;
      // Within a solid, one is among the backs of its faces.
      const isBuried =
        share(
          [...walls.keys()],
          (index) =>
            walls[index]?.facet.piece.appearance.doubleSided === false &&
            dot(walls[index].facet.normal, HEADINGS[index]) > 0,
        ) > 0.6;
      return isWalled && !isBuried && Math.min(...ranges) > 0.1 * height && quantile(ranges, 0.75) > 0.5 * height
        ? [{ eye, ranges, isRoofed }]
        : [];
    });
  return spots.length > 0 ? { height, eyeHeight, spots } : undefined;
}

const seenFrom = (probe: Probe, eye: Vec3, samples: readonly Sample[]): Sample[] =>
  samples.filter((sample) => probe.isVisible(sample, normalize(sub(eye, sample.point)), distance(eye, sample.point)));

/** Whether most of what there is to see is shut away from the outside, in rooms of a size for people. */
export function isShutIn(probe: Probe, { spots, height }: Rooms): boolean {
  const samples = samplesOf(probe.facets, 160, 'detail');
  const hidden = samples.filter((sample) =>
    [sample.facet.normal, negate(sample.facet.normal)].every((way) => !probe.isOpen(sample, way)),
  );
  const inSight = new Set(spots.slice(0, 12).flatMap(({ eye }) => seenFrom(probe, eye, hidden)));
  // Whatever the unit, a room is not under 1.5 of it high. The case of a gadget, in metres, is.
  return (
    height > 1.5 &&
    share(spots, ({ isRoofed }) => isRoofed) > 0.7 &&
    hidden.length > 0.35 * samples.length &&
    inSight.size > 0.1 * hidden.length
  );
}

/** The view that takes in the most, with depth to it and no wall close before the eye. */
export function viewInside(probe: Probe, { spots, height }: Rooms, aspect: number): Camera {
  const samples = samplesOf(probe.facets, 160, 'detail');
  const views = spots.flatMap(({ eye, ranges }) => {
    const ways = seenFrom(probe, eye, samples)
      .filter(({ point }) => distance(point, eye) > 0.5 * height)
      .map(({ point }) => normalize(sub(point, eye)));
    return HEADINGS.map((heading, index) => {
      // A look out of the window counts as a look at a near wall.
      const ahead = [-2, -1, 0, 1, 2]
        .map((step) => ranges.at((index + step) % ranges.length)!)
        .map((range) => (range < Infinity ? range : height / 2));
      const depth = Math.exp(sum(ahead, Math.log) / ahead.length);
      return { eye, heading, depth, worth: depth * (2 + ways.filter((way) => dot(way, heading) > 0.8).length) };
    });
  });
  const { eye, heading, depth } = views.reduce((best, view) => (view.worth > best.worth ? view : best));
  // As wide as an estate agent's lens, and looking a little down.
  const fov = Math.min(Math.max(55, degrees(2 * Math.atan(0.7 / aspect))), 90);
  return {
    ...EMPTY_DOCUMENT.camera,
    eye,
    target: addScaled(eye, addScaled(heading, UP, -0.14), Math.min(depth / 2, height)),
    fov,
  };
}

/** How far one sees in directions spread evenly over the sphere. */
export function rangesAround(probe: Probe, point: Vec3): number[] {
  return Array.from(
    { length: 200 },
    (_, ray) => probe.cast(point, squareToCap(vec2((ray + 0.5) / 200, fract(ray * 0.618034)), 2))?.distance ?? Infinity,
  );
}

/**
 * Enough that every roofed spot has one in sight and near. They hang where there is the most room. The last spot is
 * never left dark.
 */
export function lampsFor(probe: Probe, spots: readonly Spot[], height: number): Lamp[] {
  const lamps: Lamp[] = [];
  const lights = ({ position }: Lamp, eye: Vec3): boolean =>
    distance(position, eye) < 2 * height &&
    !probe.cast(eye, normalize(sub(position, eye)), undefined, distance(position, eye));
  for (const spot of spots
    .filter(({ isRoofed }) => isRoofed)
    .toSorted((a, b) => Math.min(...b.ranges) - Math.min(...a.ranges))) {
    if ((lamps.length >= MOST_LAMPS && spot !== spots.at(-1)) || lamps.some((lamp) => lights(lamp, spot.eye))) continue;
    const headroom = probe.cast(spot.eye, UP)?.distance ?? Infinity;
    const position = addScaled(spot.eye, UP, Math.min((LAMP_LEVEL - EYE_LEVEL) * height, headroom / 2));
    const ranges = rangesAround(probe, position);
    const meanSquare = sum(ranges, (range) => square(Math.min(range, 1.5 * height))) / ranges.length;
    lamps.push({ position, intensity: Number((LAMP_IRRADIANCE * meanSquare).toPrecision(2)) });
  }
  return lamps;
}
