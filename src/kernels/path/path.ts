// A light path, followed backwards from the camera.
import { ONE, vec2, ZERO, type Vec2, type Vec3 } from '../../math/vector.ts';
import { cameraRay } from '../camera.ts';
import { features } from '../features.ts';
import type { Ray } from '../geometry/ray.ts';
import { NONE } from '../layouts.ts';
import { NO_SAMPLE, type LightSample, type Receiver } from '../lights/light.ts';
import { samplerFor, tabulatedPoint, type Sampler } from '../sampler.ts';
import type { PathSettings } from '../trace-inputs.ts';
import type { World } from '../world.ts';

export interface Path {
  readonly sampler: Sampler;
  readonly jitter: Vec2;
  /** The colour channel that the path keeps to if it meets a surface that splits colours, and whether it has. */
  readonly channel: number;
  dispersed: boolean;

  alive: boolean;
  ray: Ray;
  /** Scattering events so far. */
  bounces: number;
  /** The part of the light coming along `ray` that reaches the camera. */
  throughput: Vec3;
  radiance: Vec3;
  alpha: number;
  /** Per unit length, of the volume that `ray` is in. */
  absorption: Vec3;
  /** Where `ray` was scattered, and with what density; 0 if light sampling could not have found what it finds. */
  receiver: Receiver;
  scatterPdf: number;
}

/** What happened at one vertex, for the denoiser's guides and the ray inspector. Lowering drops what a kernel does not read. */
export interface Vertex {
  /** NONE where the path left the scene. */
  instance: number;
  distance: number;
  cost: number;
  position: Vec3;
  normal: Vec3;
  albedo: Vec3;
  /** Whether it is a clear mirror or glass. */
  specular: boolean;
  /** What the surface or sky itself added to the sample. */
  emitted: Vec3;
  light: LightSample;
  /** What that light would add with nothing in its way, and what it did add. */
  unshadowed: Vec3;
  direct: Vec3;
  /** The lobe that the next ray was drawn from, or NONE. */
  lobe: number;
}

/** Each dimension of the sampler is four numbers. After these two, each bounce takes one for light and one for scattering. */
const CAMERA_DIMENSION = 0;
const CHANNEL_DIMENSION = 1;
export const lightDimension = (path: Path): number => 2 + 2 * path.bounces;
export const scatterDimension = (path: Path): number => 3 + 2 * path.bounces;

/** The middle colour channel, which bends as light does where there is no dispersion. */
export const GREEN = 1;

export function startPath(world: World, settings: PathSettings, x: number, y: number, sample: number): Path {
  const sampler = samplerFor(world, x, y, sample, settings.seed);
  const u = tabulatedPoint(world, sampler, CAMERA_DIMENSION);
  const jitter = vec2(u.x - 0.5, u.y - 0.5);
  return {
    sampler,
    jitter,
    channel: features.dispersion ? Math.floor(3 * tabulatedPoint(world, sampler, CHANNEL_DIMENSION).x) : GREEN,
    dispersed: false,
    alive: true,
    ray: cameraRay(settings.camera, x, y, jitter, vec2(u.z, u.w)),
    bounces: 0,
    throughput: ONE,
    radiance: ZERO,
    alpha: 1,
    absorption: ZERO,
    receiver: { position: ZERO, normal: ZERO, transmits: false },
    scatterPdf: 0,
  };
}

export function blankVertex(): Vertex {
  return {
    instance: NONE,
    distance: 0,
    cost: 0,
    position: ZERO,
    normal: ZERO,
    albedo: ONE,
    specular: false,
    emitted: ZERO,
    light: NO_SAMPLE,
    unshadowed: ZERO,
    direct: ZERO,
    lobe: NONE,
  };
}
