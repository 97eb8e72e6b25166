// A light path, followed backwards from the camera or, for a photon, forwards from a light.
import { square, wrap } from '../../math/scalar.ts';
import { mul, ONE, splat, vec2, vec3, vec4, ZERO, type Vec2, type Vec3, type Vec4 } from '../../math/vector.ts';
import { cameraRay } from '../camera.ts';
import { features } from '../features.ts';
import { RAY_START, type Place, type Ray } from '../geometry/ray.ts';
import { UNKNOWN_WORTH, type Worth } from '../guiding/worth.ts';
import { NONE } from '../layouts.ts';
import { NO_SAMPLE, type LightSample } from '../lights/light.ts';
import { iorIn } from '../media/medium.ts';
import { OUTDOORS, type Media } from '../media/nesting.ts';
import { DARK_BANK, type Bank } from '../passes/bank.ts';
import { samplerFor, shiftedPoint, tabulatedPoint, type Sampler } from '../sampler.ts';
import type { PathSettings } from '../trace-inputs.ts';
import type { World } from '../world.ts';
import { toleranceAt } from './detour.ts';
import { misAtStart, type MisState } from './mis.ts';

export interface Path {
  sampler: Sampler;
  /** The colour channel that the path keeps to if it meets a surface that splits colours, and whether it has. */
  readonly channel: number;
  dispersed: boolean;
  /** The middle of its pixel, from the picture's bottom left corner, and the direction that it set out in. */
  readonly pixel: Vec2;
  readonly sight: Vec3;

  alive: boolean;
  ray: Ray;
  /** The last thin sheet that `ray` went through. */
  passed: Place;
  /** What `ray` is inside, and the colour of the texture that it went in by. */
  media: Media;
  mediumTint: Vec3;
  /** Whether there is nothing but clear glass between the camera and `ray`. */
  fromCamera: boolean;

  /** Interactions so far; those of them that count as bounces; and how many more may be glass without counting. */
  steps: number;
  bounces: number;
  glassBouncesLeft: number;

  /**
   * The part of the light coming along `ray` that reaches the camera. Refraction scales radiance by the squared ratio
   * of the indices, so what a path carries is radiance over the index squared, which refraction leaves as it is.
   */
  throughput: Vec3;
  radiance: Vec3;
  /** The light groups whose share of a caustic is wanted. */
  readonly groups: Vec4;
  /** The part of the backdrop that shows. */
  backdrop: Vec3;

  mis: MisState;
  worth: Worth;
  /**
   * In a room, what is left of the one random number that decides every roulette. With a number for each, the lengths of
   * a pixel's paths would be left to chance; so they are spread as evenly as its samples.
   */
  fate: number;
  /** Glass with an alpha below this counts as smooth. */
  smoothAlpha: number;
}

/**
 * What happened at one interaction, for the shadow catcher and the ray inspector. Lowering drops what a kernel does not
 * read.
 */
export interface Vertex {
  /** NONE at a particle, and where the path left the scene. */
  instance: number;
  isParticle: boolean;
  distance: number;
  position: Vec3;
  normal: Vec3;
  albedo: Vec3;
  /** Which way it faces, if it is a surface that the light field serves; or NONE. */
  face: number;
  /** The path's, on arriving. */
  throughput: Vec3;
  /** What the surface or sky itself added to the sample. */
  emitted: Vec3;
  light: LightSample;
  /**
   * What that light would add with nothing in its way, what it did add, and how many surfaces of glass it came through.
   */
  unshadowed: Vec3;
  direct: Vec3;
  crossings: number;
  /** What photons added, and the part of that which is from each of the path's groups. */
  caustic: Vec3;
  causticShares: Bank;
  /** The lobe that the next ray was drawn from, or NONE. */
  lobe: number;
}

/**
 * Each dimension of the sampler is four numbers. After these two, each step takes one for light and one for scattering,
 * and one from the far end for its medium.
 */
export const CAMERA_DIMENSION = 0;
export const CHANNEL_DIMENSION = 1;
const LAST_DIMENSION = 255;

/** A long walk would use up the dimensions, so after this many steps it starts on others. */
export const STEPS_PER_SHUFFLE = 64;

export const stepInShuffle = ({ steps }: Path): number =>
  features.scattering ? wrap(steps, STEPS_PER_SHUFFLE) : steps;

/** The random numbers for one step. */
export interface StepSamples {
  readonly travel: Vec4;
  readonly light: Vec4;
  readonly scatter: Vec4;
}

export function drawSamples(world: World, path: Path): StepSamples {
  const step = stepInShuffle(path);
  const light = shiftedPoint(world, path.sampler, 2 + 2 * step);
  const medium = shiftedPoint(world, path.sampler, LAST_DIMENSION - step);
  return {
    travel: { ...medium, w: light.w },
    light: { ...light, w: medium.w },
    scatter: shiftedPoint(world, path.sampler, 3 + 2 * step),
  };
}

/** The middle colour channel, which bends as light does where there is no dispersion. */
export const GREEN = 1;

/**
 * Each colour bends its own way, so from the first dispersive surface on a path carries one of the three, at three
 * times the weight.
 */
export function carried({ dispersed, channel }: Path, light: Vec3): Vec3 {
  return features.dispersion && dispersed
    ? mul(light, vec3(channel === 0 ? 3 : 0, channel === 1 ? 3 : 0, channel === 2 ? 3 : 0))
    : light;
}

export function pathAlong(world: World, settings: PathSettings, sampler: Sampler, ray: Ray, sample: number): Path {
  return {
    sampler,
    channel: features.dispersion ? Math.floor(3 * tabulatedPoint(world, sampler, CHANNEL_DIMENSION).x) : GREEN,
    dispersed: false,
    pixel: vec2(0, 0),
    sight: ray.direction,
    alive: true,
    ray,
    passed: RAY_START,
    media: OUTDOORS,
    mediumTint: ONE,
    fromCamera: false,
    steps: 0,
    bounces: 0,
    glassBouncesLeft: settings.glassBounces,
    throughput: ONE,
    radiance: ZERO,
    groups: vec4(NONE, NONE, NONE, NONE),
    backdrop: ZERO,
    mis: misAtStart(toleranceAt(sample)),
    worth: UNKNOWN_WORTH,
    fate: features.guiding ? shiftedPoint(world, sampler, CHANNEL_DIMENSION).z : 0,
    smoothAlpha: 0,
  };
}

/** ξ: where in its pixel a path starts. */
export function jitterOf(world: World, sampler: Sampler): Vec2 {
  const u = tabulatedPoint(world, sampler, CAMERA_DIMENSION);
  return vec2(u.x - 0.5, u.y - 0.5);
}

export function startPath(world: World, settings: PathSettings, x: number, y: number, sample: number): Path {
  const sampler = samplerFor(world, x, y, sample, settings.seed);
  const u = tabulatedPoint(world, sampler, CAMERA_DIMENSION);
  const media = features.media ? settings.media : OUTDOORS;
  return {
    ...pathAlong(
      world,
      settings,
      sampler,
      cameraRay(settings.camera, x, y, jitterOf(world, sampler), vec2(u.z, u.w)),
      sample,
    ),
    pixel: vec2(x + 0.5, y + 0.5),
    media,
    fromCamera: true,
    throughput: splat(square(iorIn(world, media, GREEN))),
  };
}

export function blankVertex(): Vertex {
  return {
    instance: NONE,
    isParticle: false,
    distance: 0,
    position: ZERO,
    normal: ZERO,
    albedo: ONE,
    face: NONE,
    throughput: ZERO,
    emitted: ZERO,
    light: NO_SAMPLE,
    unshadowed: ZERO,
    direct: ZERO,
    crossings: 0,
    caustic: ZERO,
    causticShares: DARK_BANK,
    lobe: NONE,
  };
}
