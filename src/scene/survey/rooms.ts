// Finds where a person could stand in a model of a room or a building, the best view from there, and where lamps would
// light it.
import type { Camera } from '../../camera/camera.ts';
import { clamp, degrees, fract, GOLDEN, radians, square } from '../../math/scalar.ts';
import { quantile, share, sum } from '../../math/statistics.ts';
import { addScaled, distance, dot, negate, normalize, sub, vec2, vec3, type Vec3 } from '../../math/vector.ts';
import { squareToCap } from '../../math/warp.ts';
import { EMPTY_DOCUMENT } from '../document.ts';
import { TOUCHING, type Probe } from './probe.ts';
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
/** A floor's normal rises more than this, and a wall's less than that. */
const RISE = { floor: 0.95, wall: 0.3 };
/** Places are on one floor if they differ by less than this share of their headroom. */
const SAME_FLOOR = 0.08;
/** The room's height is this quantile of the headroom, which tables and beams lower. */
const HEIGHT_QUANTILE = 0.6;
/** What a person needs, in heights of the room: overhead, to the nearest wall, and in the most open quarter. */
const SPACE = { headroom: 0.75, elbow: 0.1, open: 0.5, openQuantile: 0.75 };
/** Of the headings: "most" meet a wall. */
const MOST = 0.6;
const DETAIL_SAMPLES = 160;
/**
 * Rooms are shut in if so many spots are roofed, so much detail is hidden from outside, and so much of that is seen from
 * the first few spots. Whatever the unit, a room is not under 1.5 of it high. The case of a gadget, in metres, is.
 */
const SHUT_IN = { leastHeight: 1.5, roofed: 0.7, hidden: 0.35, seen: 0.1, spots: 12 };
/** As wide as an estate agent's lens, and looking a little down. What is within the cosine `ahead` counts as in view. */
const LENS = { halfWidth: 0.7, leastFov: 55, mostFov: 90, dip: 0.14, ahead: 0.8 };
const AROUND_RAYS = 200;
/** In heights of the room: how far a lamp serves, and the farthest wall that it is made bright enough for. */
const LAMP_REACH = { served: 2, lit: 1.5 };

/** The floor is the level with the most free space over it, which tells it from tables and roofs. */
function standingPlaces(probe: Probe): { place: Vec3; headroom: number; isRoofed: boolean }[] {
  const level = probe.facets.filter(
    ({ normal, piece }) => (piece.appearance.doubleSided ? Math.abs(normal.y) : normal.y) > RISE.floor,
  );
  const places = samplesOf(level, FLOOR_SAMPLES).map((sample) => {
    const ceiling = probe.leave(sample, UP, (_, away) => away > TOUCHING * probe.hair);
    return {
      place: sample.point,
      headroom: ceiling?.distance ?? probe.bounds.max.y - sample.point.y,
      isRoofed: ceiling !== undefined,
    };
  });
  const isLevelWith = (a: (typeof places)[number], b: (typeof places)[number]): boolean =>
    Math.abs(a.place.y - b.place.y) < SAME_FLOOR * a.headroom;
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
    HEIGHT_QUANTILE,
  );
  const eyeHeight = EYE_LEVEL * height;
  const clear = places.filter(({ headroom }) => headroom > SPACE.headroom * height);
  const spots = clear
    .filter((_, index) => index % Math.ceil(clear.length / MOST_SPOTS) === 0)
    .flatMap(({ place, isRoofed }): Spot[] => {
      const eye = addScaled(place, UP, eyeHeight);
      const walls = HEADINGS.map((heading) => probe.cast(eye, heading));
      const ranges = walls.map((wall) => wall?.distance ?? Infinity);
      const isWalled = share(walls, (wall) => wall !== undefined && Math.abs(wall.facet.normal.y) < RISE.wall) > MOST;
      // Within a solid, one is among the backs of its faces.
      const isBuried =
        share(
          [...walls.keys()],
          (index) =>
            walls[index]?.facet.piece.appearance.doubleSided === false &&
            dot(walls[index].facet.normal, HEADINGS[index]) > 0,
        ) > MOST;
      return isWalled &&
        !isBuried &&
        Math.min(...ranges) > SPACE.elbow * height &&
        quantile(ranges, SPACE.openQuantile) > SPACE.open * height
        ? [{ eye, ranges, isRoofed }]
        : [];
    });
  return spots.length > 0 ? { height, eyeHeight, spots } : undefined;
}

const seenFrom = (probe: Probe, eye: Vec3, samples: readonly Sample[]): Sample[] =>
  samples.filter((sample) => probe.isVisible(sample, normalize(sub(eye, sample.point)), distance(eye, sample.point)));

/** Whether most of what there is to see is shut away from the outside, in rooms of a size for people. */
export function isShutIn(probe: Probe, { spots, height }: Rooms): boolean {
  const samples = samplesOf(probe.facets, DETAIL_SAMPLES, 'detail');
  const hidden = samples.filter((sample) =>
    [sample.facet.normal, negate(sample.facet.normal)].every((way) => !probe.isOpen(sample, way)),
  );
  const inSight = new Set(spots.slice(0, SHUT_IN.spots).flatMap(({ eye }) => seenFrom(probe, eye, hidden)));
  return (
    height > SHUT_IN.leastHeight &&
    share(spots, ({ isRoofed }) => isRoofed) > SHUT_IN.roofed &&
    hidden.length > SHUT_IN.hidden * samples.length &&
    inSight.size > SHUT_IN.seen * hidden.length
  );
}

/** The view that takes in the most, with depth to it and no wall close before the eye. */
export function viewInside(probe: Probe, { spots, height }: Rooms, aspect: number): Camera {
  const samples = samplesOf(probe.facets, DETAIL_SAMPLES, 'detail');
  const views = spots.flatMap(({ eye, ranges }) => {
    const ways = seenFrom(probe, eye, samples)
      .filter(({ point }) => distance(point, eye) > SPACE.open * height)
      .map(({ point }) => normalize(sub(point, eye)));
    return HEADINGS.map((heading, index) => {
      // A look out of the window counts as a look at a near wall.
      const ahead = [-2, -1, 0, 1, 2]
        .map((step) => ranges.at((index + step) % ranges.length)!)
        .map((range) => (range < Infinity ? range : height / 2));
      const depth = Math.exp(sum(ahead, Math.log) / ahead.length);
      return { eye, heading, depth, worth: depth * (2 + ways.filter((way) => dot(way, heading) > LENS.ahead).length) };
    });
  });
  const { eye, heading, depth } = views.reduce((best, view) => (view.worth > best.worth ? view : best));
  const fov = clamp(degrees(2 * Math.atan(LENS.halfWidth / aspect)), LENS.leastFov, LENS.mostFov);
  return {
    ...EMPTY_DOCUMENT.camera,
    eye,
    target: addScaled(eye, addScaled(heading, UP, -LENS.dip), Math.min(depth / 2, height)),
    fov,
  };
}

/** How far one sees in directions spread evenly over the sphere. */
export function rangesAround(probe: Probe, point: Vec3): number[] {
  return Array.from(
    { length: AROUND_RAYS },
    (_, ray) =>
      probe.cast(point, squareToCap(vec2((ray + 0.5) / AROUND_RAYS, fract(ray * GOLDEN)), 2))?.distance ?? Infinity,
  );
}

/**
 * Enough that every roofed spot has one in sight and near. They hang where there is the most room. The last spot is
 * never left dark.
 */
export function lampsFor(probe: Probe, spots: readonly Spot[], height: number): Lamp[] {
  const lamps: Lamp[] = [];
  const lights = ({ position }: Lamp, eye: Vec3): boolean =>
    distance(position, eye) < LAMP_REACH.served * height &&
    !probe.cast(eye, normalize(sub(position, eye)), undefined, distance(position, eye));
  for (const spot of spots
    .filter(({ isRoofed }) => isRoofed)
    .toSorted((a, b) => Math.min(...b.ranges) - Math.min(...a.ranges))) {
    if ((lamps.length >= MOST_LAMPS && spot !== spots.at(-1)) || lamps.some((lamp) => lights(lamp, spot.eye))) continue;
    const headroom = probe.cast(spot.eye, UP)?.distance ?? Infinity;
    const position = addScaled(spot.eye, UP, Math.min((LAMP_LEVEL - EYE_LEVEL) * height, headroom / 2));
    const ranges = rangesAround(probe, position);
    const meanSquare = sum(ranges, (range) => square(Math.min(range, LAMP_REACH.lit * height))) / ranges.length;
    lamps.push({ position, intensity: Number((LAMP_IRRADIANCE * meanSquare).toPrecision(2)) });
  }
  return lamps;
}
