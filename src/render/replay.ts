// Runs the kernels' own source directly, for one ray, to show what it did: the ray inspector and picking.
import type { CameraRays } from '../camera/viewport.ts';
import { cameraRay, viewportPoint } from '../kernels/camera.ts';
import { facetAt } from '../kernels/geometry/facet.ts';
import { FAR, RAY_START } from '../kernels/geometry/ray.ts';
import { surfaceAt } from '../kernels/geometry/surface.ts';
import { nextStop } from '../kernels/geometry/visibility.ts';
import { NONE } from '../kernels/layouts.ts';
import { AREA_LIGHT, DIRECTIONAL, ENVIRONMENT_LIGHT, POINT_LIGHT } from '../kernels/lights/light.ts';
import { iorIn } from '../kernels/media/medium.ts';
import { LOBE_NAMES } from '../kernels/materials/lobe-names.ts';
import { OPEN_AIR, OUTDOORS } from '../kernels/media/nesting.ts';
import { jitterOf, startPath, type Vertex } from '../kernels/path/path.ts';
import { nextVertex, noShadowCatch, sampleValue } from '../kernels/path/sample.ts';
import type { PathSettings } from '../kernels/trace-inputs.ts';
import { openWorld } from '../kernels/world.ts';
import { add, addScaled, maxComponent, vec2, type Vec2, type Vec3, type Vec4 } from '../math/vector.ts';
import type { InstanceOwner, PackedScene } from '../packing/packed-scene.ts';
import { copyAt } from '../scene/paths.ts';

const LIGHT_NAMES = {
  [ENVIRONMENT_LIGHT]: 'environment',
  [DIRECTIONAL]: 'directional',
  [POINT_LIGHT]: 'point',
  [AREA_LIGHT]: 'area',
} as const;

export interface ReplayedLight {
  readonly kind: (typeof LIGHT_NAMES)[keyof typeof LIGHT_NAMES];
  readonly direction: Vec3;
  /** Infinity for the environment and directional lights. */
  readonly distance: number;
  readonly pdf: number;
  /** Whether something stood in the way of light that would otherwise have counted. */
  readonly shadowed: boolean;
  /** How many surfaces of glass it came through. */
  readonly crossings: number;
  readonly contribution: Vec3;
}

/** One ray of a path, and what happened at its end. Positions are in the world. */
export interface ReplayedStep {
  readonly origin: Vec3;
  readonly direction: Vec3;
  /** The part of the light along this ray that reaches the camera. */
  readonly throughput: Vec3;
  /** The index of refraction that the ray runs through. */
  readonly ior: number;
  /** Set if the ray ended at a particle of fog, or of a solid such as milk. */
  readonly particle: 'fog' | 'solid' | undefined;
  /** Undefined if the ray left the scene. The floor and particles have no owner. */
  readonly hit:
    | {
        readonly position: Vec3;
        readonly normal: Vec3;
        readonly distance: number;
        readonly albedo: Vec3;
        readonly owner: InstanceOwner | undefined;
      }
    | undefined;
  /** What the surface or the sky itself added to the sample. */
  readonly emitted: Vec3;
  readonly light: ReplayedLight | undefined;
  /** What the photons that landed nearby added. */
  readonly caustic: Vec3;
  /** The lobe that the next ray was drawn from. */
  readonly lobe: string | undefined;
}

export interface PathReplay {
  /** ξ, p_ij and r_ij. */
  readonly jitter: Vec2;
  readonly p: Vec3;
  readonly r: Vec3;
  readonly steps: readonly ReplayedStep[];
  readonly ending: 'escaped' | 'absorbed' | 'roulette' | 'bounce limit';
  /** Premultiplied radiance and alpha, as the trace kernel returns them. */
  readonly value: Vec4;
}

export interface Picked {
  /** Undefined on the floor. */
  readonly owner: InstanceOwner | undefined;
  /** Which copy of the owner's part it is. */
  readonly copy: number;
  readonly position: Vec3;
  /** The smooth normal, on the side that is seen, and the direction in which it is seen. */
  readonly normal: Vec3;
  readonly sight: Vec3;
  readonly distance: number;
}

const ownerOf = (scene: PackedScene, instance: number): InstanceOwner | undefined =>
  scene.owners.find(({ firstInstance, count }) => instance >= firstInstance && instance < firstInstance + count);

function lightOf({ light, unshadowed, direct, crossings }: Vertex): ReplayedLight | undefined {
  if (light.pdf === 0) return undefined;
  return {
    kind: LIGHT_NAMES[light.kind as keyof typeof LIGHT_NAMES],
    direction: light.wi,
    distance: light.distance === FAR ? Infinity : light.distance,
    pdf: light.pdf,
    shadowed: maxComponent(unshadowed) > 0 && maxComponent(direct) === 0,
    crossings,
    contribution: direct,
  };
}

function endingOf(last: ReplayedStep, atLimit: boolean): PathReplay['ending'] {
  if (!last.hit) return 'escaped';
  if (last.lobe !== undefined) return 'roulette';
  return atLimit ? 'bounce limit' : 'absorbed';
}

/**
 * Pixel (x, y) counts from the bottom left, from 0. The replay is in double precision, so it differs from a device's by
 * rounding.
 */
export function replaySample(
  scene: PackedScene,
  settings: PathSettings,
  x: number,
  y: number,
  sample: number,
): PathReplay {
  const world = openWorld(settings.scene);
  const path = startPath(world, settings, x, y, sample);
  const jitter = jitterOf(world, path.sampler);
  const floor = noShadowCatch();
  const steps: ReplayedStep[] = [];
  while (path.alive) {
    const { ray, throughput, passed, media } = path;
    const vertex = nextVertex(world, settings, path, floor);
    const { instance, position, normal, distance, albedo, isParticle } = vertex;
    steps.push({
      origin: add(addScaled(ray.origin, ray.direction, passed.t), scene.origin),
      direction: ray.direction,
      throughput,
      ior: iorIn(world, media, path.channel),
      particle: isParticle ? (media.x === OPEN_AIR ? 'fog' : 'solid') : undefined,
      hit:
        instance === NONE && !isParticle
          ? undefined
          : {
              position: add(position, scene.origin),
              normal,
              distance: distance - passed.t,
              albedo,
              owner: ownerOf(scene, instance),
            },
      emitted: vertex.emitted,
      light: lightOf(vertex),
      caustic: vertex.caustic,
      lobe: vertex.lobe === NONE ? undefined : LOBE_NAMES[vertex.lobe],
    });
  }
  return {
    jitter,
    p: viewportPoint(settings.camera, x, y, jitter),
    r: steps[0].direction,
    steps,
    ending: endingOf(steps.at(-1)!, path.bounces >= settings.bounces),
    value: sampleValue(settings, path, floor),
  };
}

/** A surface must be at least this opaque to be picked. */
const PICKED_OPACITY = 0.05;

/** What the ray through the middle of the lens meets. (x, y) may lie between pixel centres. */
export function pickAt(scene: PackedScene, camera: CameraRays, x: number, y: number): Picked | undefined {
  const world = openWorld(scene.buffers);
  const ray = cameraRay(camera, x, y, vec2(0, 0), vec2(0.5, 0.5));
  const { hit } = nextStop(world, ray, {
    anyOpaque: false,
    fromCamera: true,
    after: RAY_START,
    camera,
    media: OUTDOORS,
    shadow: false,
    u: PICKED_OPACITY,
  });
  if (!hit.found) return undefined;
  const { position, normal } = surfaceAt(world, facetAt(world, hit), ray.direction);
  const owner = ownerOf(scene, hit.instance);
  return {
    owner,
    copy: owner ? copyAt(owner, hit.instance - owner.firstInstance) : 0,
    position: add(position, scene.origin),
    normal,
    sight: ray.direction,
    distance: hit.t,
  };
}
