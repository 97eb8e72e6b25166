// The kernel that the light field is learnt from. Each of its pixels is an explorer, which in each run follows its path
// to the next matte surface, and reports what it found on the way and there.
import { loadSlot, type Slots } from '../../math/records.ts';
import { MAX_COUNT, wrap } from '../../math/scalar.ts';
import { add, dot, luminance, mul, vec3, vec4, withW, xyz, type Vec3, type Vec4 } from '../../math/vector.ts';
import { rayFrom } from '../geometry/ray.ts';
import { NONE } from '../layouts.ts';
import { environmentToward } from '../lights/environment.ts';
import { ENVIRONMENT_LIGHT, NO_GLOSS } from '../lights/light.ts';
import { sourceFor } from '../lights/sample-lights.ts';
import { extendPath } from '../path/integrator.ts';
import { blankVertex, CHANNEL_DIMENSION, drawSamples, pathAlong, startPath, type Path } from '../path/path.ts';
import { samplerFor, shiftedPoint } from '../sampler.ts';
import type { PathSettings } from '../trace-inputs.ts';
import { openWorld, type World } from '../world.ts';
import { binOf, fromFace } from './directions.ts';
import { DISTANT_SOURCE, findRegion, FIRST_LOCAL_SOURCE, SKY_SOURCE } from './field.ts';
import { UTMOST_WORTH } from './worth.ts';

export const EXPLORERS_PER_ROW = 128;

export interface ExploreInputs {
  readonly settings: PathSettings;
  /** Of the whole picture. */
  readonly width: number;
  readonly height: number;
  /** Counts all runs, of every generation. */
  readonly run: number;
  /** The `place` of each explorer from the last run, and then the `turn` of each. */
  readonly last: Slots;
  readonly count: number;
}

/** Light is luminance. That of a surface is what it would reflect if it were white. */
export interface Report {
  /** Where the next ray starts; and the surface's face, or NONE if the path ended before it met one. */
  readonly place: Vec4;
  /** The next ray's direction; and its density, or 0 if the explorer starts again from the camera. */
  readonly turn: Vec4;
  /**
   * What the last ray found: light in all, the part of that which is the wide sky's, and how much of this surface's
   * light it brings. Then the next ray's cosine.
   */
  readonly found: Vec4;
  /** The light sample's value, its source, and that one's chance. For the sky, then its bin. */
  readonly sampled: Vec4;
}

/** Most paths go on, so that explorers spread about as the picture's own paths do. */
const SURVIVAL = 0.7;
/** Per steradian. Where the environment's own sampler is denser than this, as on a sun, it is left to that. */
const DENSE = 3;

const isWide = (world: World, direction: Vec3): boolean => environmentToward(world, direction).pdf < DENSE;

function pathFor(world: World, inputs: ExploreInputs, x: number, y: number): Path {
  const { settings, run, last, count } = inputs;
  const explorer = y * EXPLORERS_PER_ROW + x;
  const place = loadSlot(last, explorer);
  const turn = loadSlot(last, count + explorer);
  const sampler = samplerFor(world, y, run, x, wrap(settings.seed + 2, MAX_COUNT));
  const pixel = shiftedPoint(world, sampler, 0);
  const fresh = {
    ...startPath(world, settings, Math.floor(pixel.x * inputs.width), Math.floor(pixel.y * inputs.height), 0),
    sampler,
  };
  if (turn.w === 0) return fresh;
  const path = pathAlong(world, settings, sampler, rayFrom(xyz(place), xyz(turn)), 0);
  const normal = fromFace(place.w, vec3(0, 0, 1));
  const receiver = {
    position: xyz(place),
    normal,
    transmits: false,
    gloss: NO_GLOSS,
    region: findRegion(world, xyz(place), normal),
  };
  return { ...path, mis: { ...path.mis, origin: { ...path.mis.origin, receiver }, pdf: turn.w } };
}

export function exploreKernel(x: number, y: number, inputs: ExploreInputs): Report {
  const { settings } = inputs;
  const world = openWorld(settings.scene);
  const path = { ...pathFor(world, inputs, x, y) };
  const startPdf = path.mis.pdf;
  const report = {
    place: vec4(0, 0, 0, NONE),
    turn: vec4(0, 0, 1, 0),
    found: vec4(0, 0, 0, 0),
    sampled: vec4(0, 0, 0, NONE),
  };
  let going = true;
  while (going) {
    const vertex = blankVertex();
    const before = path.radiance;
    const heading = path.ray.direction;
    const pick = drawSamples(world, path).light.z;
    path.worth = UTMOST_WORTH;
    extendPath(world, settings, path, vertex);
    going = path.alive && vertex.face === NONE;
    const escaped = vertex.instance === NONE && !vertex.isParticle;
    const isSky = escaped || vertex.light.kind === ENVIRONMENT_LIGHT;
    const wide = isSky && isWide(world, escaped ? heading : vertex.light.wi);
    const found = luminance(add(before, vertex.emitted));
    // A shadow ray could not have found the sky in a mirror.
    report.found = vec4(found, escaped && wide && path.mis.pdf === startPdf ? luminance(vertex.emitted) : 0, 0, 0);
    if (vertex.face !== NONE) {
      const reflected = Math.max(luminance(mul(vertex.throughput, vertex.albedo)), 1e-6);
      const region = findRegion(world, vertex.position, fromFace(vertex.face, vec3(0, 0, 1)));
      const source = sourceFor(
        world,
        { position: vertex.position, normal: vertex.normal, transmits: false, gloss: NO_GLOSS, region },
        pick,
      );
      const goesOn =
        path.alive && path.mis.pdf > 0 && shiftedPoint(world, path.sampler, CHANNEL_DIMENSION).y < SURVIVAL;
      report.place = withW(goesOn ? path.ray.origin : vertex.position, vertex.face);
      report.turn = withW(path.ray.direction, goesOn ? path.mis.pdf : 0);
      report.found = vec4(found, 0, reflected, Math.max(dot(vertex.normal, path.ray.direction), 0));
      const local = source.index >= FIRST_LOCAL_SOURCE;
      report.sampled = vec4(
        luminance(vertex.direct) / reflected,
        local ? source.index : wide ? SKY_SOURCE : DISTANT_SOURCE,
        source.chance,
        wide ? binOf(vertex.face, vertex.light.wi) : NONE,
      );
    }
  }
  return report;
}
