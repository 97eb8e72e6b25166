// One sample of one pixel, interaction by interaction. The kernel and the ray inspector both take it through these
// steps.
import { lerp } from '../../math/scalar.ts';
import {
  add,
  luminance,
  mul,
  ONE,
  scale,
  splat,
  sub,
  vec4,
  withW,
  ZERO,
  type Vec3,
  type Vec4,
} from '../../math/vector.ts';
import { features } from '../features.ts';
import { FAR } from '../geometry/ray.ts';
import { NONE } from '../layouts.ts';
import { environmentToward } from '../lights/environment.ts';
import { backdropDirection, groundTint, hasGround } from '../lights/ground.ts';
import { LOBE } from '../materials/lobe.ts';
import type { PathSettings } from '../trace-inputs.ts';
import { instanceAt, type World } from '../world.ts';
import { backplateAlong, type BackplateView } from './backplate.ts';
import { lightFromSky } from './gather.ts';
import { extendPath } from './integrator.ts';
import { blankVertex, carried, type Path, type Vertex } from './path.ts';
import { fadeAt } from './shadow-floor.ts';

/** A shadow-catching floor shows what is behind it, dimmed by the part of its light that the objects take away. */
export interface ShadowCatch {
  caught: boolean;
  /**
   * The luminance that the path would have found with no objects there: by aiming at a light, and along the ray that
   * left the floor.
   */
  unshadowed: number;
  alongRay: number;
  leaving: boolean;
  behind: Vec3;
  /**
   * The part of the floor that shows through any glass in front of it, and the light that the path had found by then.
   */
  seen: Vec3;
  before: Vec3;
  /** The share of the shadow that is shown. */
  strength: number;
  backplate: BackplateView;
}

/** Light that objects throw onto the floor may brighten it, but only so far. */
const MOST_BRIGHTENING = 4;

export const noShadowCatch = (): ShadowCatch => ({
  caught: false,
  unshadowed: 0,
  alongRay: 0,
  leaving: false,
  behind: ZERO,
  seen: ZERO,
  before: ZERO,
  strength: 1,
  backplate: { color: ONE, bent: 0 },
});

export function nextVertex(world: World, settings: PathSettings, path: Path, floor: ShadowCatch): Vertex {
  const { fromCamera, ray, radiance, dispersed, steps } = path;
  const vertex = blankVertex();
  extendPath(world, settings, path, vertex);
  // The floor is matte, so a reflection in it is one that `mirrorsInFloor` made.
  const onFloor =
    features.shadowCatcher &&
    vertex.instance !== NONE &&
    instanceAt(world, vertex.instance).shadowCatcher === 1 &&
    !(features.floorReflection && vertex.lobe === LOBE.reflection);
  const seesSky = fromCamera && vertex.instance === NONE && !vertex.isParticle && settings.showEnvironment;
  if (features.backplate && world.header.backplate !== NONE && fromCamera && steps > 0 && (onFloor || !path.alive))
    floor.backplate = backplateAlong(world, settings, path, ray.direction);
  if (features.shadowCatcher && features.areaLights && floor.leaving) countLamp(world, floor, vertex);
  if (!((onFloor && fromCamera) || (hasGround(world) && (onFloor || seesSky)))) return vertex;

  const arriving = { ...path, dispersed };
  const behind = environmentToward(world, backdropDirection(world, ray)).radiance;
  if (features.ground && seesSky) {
    vertex.emitted = carried(arriving, mul(vertex.throughput, behind));
    path.radiance = add(radiance, vertex.emitted);
  } else if (features.ground && !fromCamera) {
    // In a reflection, and to the light that it throws back, the floor has the colours of the panorama's ground.
    const tint = groundTint(world, behind);
    path.radiance = add(radiance, mul(sub(path.radiance, radiance), tint));
    path.throughput = mul(path.throughput, tint);
    vertex.direct = mul(vertex.direct, tint);
    vertex.caustic = mul(vertex.caustic, tint);
  } else {
    floor.caught = true;
    floor.leaving = true;
    floor.seen = vertex.throughput;
    floor.before = radiance;
    floor.strength = world.header.floorShadow * fadeAt(world, settings, path);
    floor.behind = carried(arriving, behind);
    floor.alongRay = path.alive ? luminance(carried(arriving, lightFromSky(world, settings, path))) : 0;
    floor.unshadowed = luminance(carried(arriving, vertex.unshadowed));
  }
  return vertex;
}

/**
 * A user's lamp would be there with no objects, too. If the ray that left the floor met one, its light stands in for
 * the sky's.
 */
function countLamp(world: World, floor: ShadowCatch, vertex: Vertex): void {
  floor.leaving = false;
  if (vertex.instance !== NONE && instanceAt(world, vertex.instance).section === NONE)
    floor.alongRay = luminance(vertex.emitted);
}

/**
 * What shows of the backdrop in all three colours is left to alpha. What tinted glass shows beyond that has to be
 * light, and so has a backplate that glass has bent.
 */
function overBackdrop(settings: PathSettings, radiance: Vec3, backdrop: Vec3, { color, bent }: BackplateView): Vec4 {
  if (!features.transmission) return withW(radiance, 1 - backdrop.x);
  const clear = (1 - bent) * Math.min(backdrop.x, backdrop.y, backdrop.z);
  return withW(add(radiance, mul(sub(backdrop, splat(clear)), mul(settings.backdrop, color))), 1 - clear);
}

/** A finished path's premultiplied radiance and alpha. */
export function sampleValue(settings: PathSettings, path: Path, floor: ShadowCatch): Vec4 {
  // Light beyond all reason would spoil the pixel for good.
  const total = path.radiance.x + path.radiance.y + path.radiance.z;
  if (!Number.isFinite(total) || total < 0 || total >= FAR) return vec4(0, 0, 0, 1);
  if (!floor.caught) return overBackdrop(settings, path.radiance, path.backdrop, floor.backplate);

  const found = Math.max(luminance(sub(path.radiance, floor.before)), 0);
  const expected = floor.unshadowed + floor.alongRay;
  const lit = expected > 0 ? Math.min(found / expected, MOST_BRIGHTENING) : 1;
  const shown = scale(floor.seen, lerp(1, lit, floor.strength));
  return settings.showEnvironment
    ? withW(add(floor.before, mul(floor.behind, shown)), 1)
    : overBackdrop(settings, floor.before, shown, floor.backplate);
}
