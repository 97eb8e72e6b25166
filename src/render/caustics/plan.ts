// Decides, for one view of a scene, how many photons to send, where to aim them, and how finely to gather them.
import type { Camera } from '../../camera/camera.ts';
import type { PHOTON_TARGET } from '../../kernels/caustics/emit.ts';
import { PHOTONS_PER_ROW } from '../../kernels/caustics/photon.ts';
import { radiusOf } from '../../math/bounds.ts';
import type { RecordOf } from '../../math/records.ts';
import { clamp, radians } from '../../math/scalar.ts';
import type { Size } from '../../math/size.ts';
import { sum } from '../../math/statistics.ts';
import { add, distance, splat, sub, type Vec3 } from '../../math/vector.ts';
import type { Caster } from '../../packing/glass/casters.ts';
import { SHARP_CONTRAST } from '../../packing/lights/sharp-sky.ts';
import type { SceneSummary } from '../../packing/packed-scene.ts';

export interface PhotonPlan {
  /** For each map. */
  readonly count: number;
  /** Whether glossy metal is among the targets. */
  readonly glossy: boolean;
  /** The radiance of the brightest sharp light. */
  readonly brightest: number;
  readonly targets: readonly RecordOf<typeof PHOTON_TARGET>[];
  /** The middle of the view, and about half of its width there. */
  readonly focus: Vec3;
  readonly reach: number;
  /** Of the first map. */
  readonly radius: number;
  /** A box around the objects. */
  readonly low: Vec3;
  readonly high: Vec3;
}

/**
 * Between these, a map has a photon for every two pixels. The processor sorts them, so more would keep a GPU waiting.
 */
const LEAST_PHOTONS = 2 ** 12;
const MOST_PHOTONS = 2 ** 18;
/** In pixels. */
const LEAST_RADIUS = 0.75;
const MOST_RADIUS = 4;
/**
 * A wide lamp's caustics are soft anyway, so gathering over this much of their blur takes away noise and hardly any
 * detail.
 */
const SHARE_OF_BLUR = 1 / 3;
/** Spheres around the view grow by this factor. */
const NESTING = 2.5;
const MOST_NESTED = 6;
/** Light that a mirror turns into the view may have set out in any direction, so the casters keep the rest. */
const MOST_VIEW_SHARE = 0.7;

/**
 * A pool or a wall of mirror is much larger than the view, and most of its caustics lie out of sight. Spheres around
 * the view draw photons in.
 */
function viewSpheres(casters: readonly Caster[], focus: Vec3, reach: number): Caster[] {
  const large = casters.filter(({ radius }) => radius > 1.5 * reach);
  const widest = Math.max(0, ...large.map(({ radius }) => radius));
  const strength = Math.max(0, ...large.map((caster) => caster.strength));
  const count = Math.min(Math.ceil(Math.log(widest / reach) / Math.log(NESTING)), MOST_NESTED);
  return Array.from({ length: Math.max(count, 0) }, (_, level) => ({
    center: focus,
    radius: reach * NESTING ** level,
    strength: strength * (level < 3 ? 2 : 1),
  }));
}

export function planPhotons(
  scene: SceneSummary,
  camera: Camera,
  { width, height }: Size,
  inRoom: boolean,
): PhotonPlan | undefined {
  const { causticBlur, bounds, origin } = scene;
  const glossy = inRoom && scene.roomCasters.length > 0;
  const casters = glossy ? scene.roomCasters : scene.casters;
  if (casters.length === 0) return undefined;
  const focus = sub(camera.target, origin);
  const size = radiusOf(bounds);
  const pixel = Math.max(
    (2 * Math.tan(radians(camera.fov) / 2) * distance(camera.eye, camera.target)) / height,
    1e-6 * size,
  );
  const reach = (pixel * Math.hypot(width, height)) / 2;

  // A sphere's worth is about how large it looks from the view.
  const worthOf = ({ center, radius, strength }: Caster): number =>
    strength * (radius / Math.hypot(reach, radius, distance(center, focus))) ** 1.5;
  const sharing = (spheres: readonly Caster[], share: number): PhotonPlan['targets'] =>
    spheres.map((sphere) => ({
      center: sphere.center,
      radius: sphere.radius,
      share: (share * worthOf(sphere)) / sum(spheres, worthOf),
    }));
  const aroundView = viewSpheres(casters, focus, reach);
  const viewShare = Math.min(sum(aroundView, worthOf) / sum([...aroundView, ...casters], worthOf), MOST_VIEW_SHARE);
  const targets = [...sharing(casters, 1 - viewShare), ...sharing(aroundView, viewShare)];

  const count = PHOTONS_PER_ROW * Math.ceil(clamp((width * height) / 2, LEAST_PHOTONS, MOST_PHOTONS) / PHOTONS_PER_ROW);
  const spacing = 1 / sum(targets, ({ radius, share }) => (share * Math.sqrt((count * share) / Math.PI)) / radius);
  const margin = splat(0.01 * size);
  return {
    count,
    glossy,
    brightest: scene.brightestSharpLight,
    targets,
    focus,
    reach,
    radius: clamp(Math.max(1.5 * spacing, SHARE_OF_BLUR * causticBlur), LEAST_RADIUS * pixel, MOST_RADIUS * pixel),
    low: sub(sub(bounds.min, origin), margin),
    high: add(sub(bounds.max, origin), margin),
  };
}

/**
 * A scattered ray that runs into a lamp which is not much brighter than the room around it makes no firefly, and
 * photons would only cost time and leave blotches.
 */
export const standsOut = ({ brightest }: PhotonPlan, ambient: number): boolean => brightest > SHARP_CONTRAST * ambient;
