// Groups local lights into a tree of clusters.
import { LIGHT_CLUSTER, NONE, type LOCAL_LIGHT } from '../../kernels/layouts.ts';
import { centerOf, EMPTY_BOUNDS, radiusOf, union, type Bounds } from '../../math/bounds.ts';
import { write, type RecordOf, type Slots } from '../../math/records.ts';
import { addScaled, distance, dot, scale, ZERO, type Vec3 } from '../../math/vector.ts';

/** What the tree knows of one light, or of several. */
export interface Glow {
  readonly bounds: Bounds;
  /** Luminous intensity in the brightest direction. */
  readonly intensity: number;
  /** As in LIGHT_CLUSTER. */
  readonly axis: Vec3;
  readonly twoSided: number;
}

export interface LocalLight extends Glow {
  readonly record: RecordOf<typeof LOCAL_LIGHT>;
  /** Its entry in `lightIndices`, or NONE for a light that rays cannot hit. */
  readonly run: number;
}

export function mergeGlows(glows: readonly Glow[]): Glow {
  let bounds = EMPTY_BOUNDS;
  let intensity = 0;
  let twoSided = 0;
  let axis = ZERO;
  for (const glow of glows) {
    bounds = union(bounds, glow.bounds);
    intensity += glow.intensity;
    twoSided += glow.twoSided * glow.intensity;
    // A two-sided light's axis may be taken either way round.
    axis = addScaled(
      axis,
      glow.axis,
      glow.twoSided > 0.5 && dot(axis, glow.axis) < 0 ? -glow.intensity : glow.intensity,
    );
  }
  return { bounds, intensity, axis: scale(axis, 1 / intensity), twoSided: twoSided / intensity };
}

/**
 * Cuts across the longest side, where the two halves' intensity times size is least: bright lights soon get clusters of
 * their own.
 */
function split(lights: readonly LocalLight[], { min, max }: Bounds): [LocalLight[], LocalLight[]] {
  const [axis] = (['x', 'y', 'z'] as const).toSorted((a, b) => max[b] - min[b] - (max[a] - min[a]));
  const middle = ({ bounds }: Glow): number => bounds.min[axis] + bounds.max[axis];
  const sorted = lights.toSorted((a, b) => middle(a) - middle(b));
  const runningCosts = (sequence: readonly Glow[]): number[] => {
    let bounds = EMPTY_BOUNDS;
    let intensity = 0;
    return sequence.map((glow) => {
      bounds = union(bounds, glow.bounds);
      intensity += glow.intensity;
      return intensity * radiusOf(bounds) ** 2;
    });
  };
  const below = runningCosts(sorted);
  const above = runningCosts(sorted.toReversed()).reverse();
  const costAt = (cut: number): number => below[cut - 1] + above[cut];

  // Each half keeps an eighth at least, so that the tree stays shallow.
  const least = Math.ceil(sorted.length / 8);
  let best = sorted.length >> 1;
  for (let cut = least; cut <= sorted.length - least; cut++) if (costAt(cut) < costAt(best)) best = cut;
  return [sorted.slice(0, best), sorted.slice(best)];
}

export const lightTreeSlots = (lightCount: number): number => Math.max(2 * lightCount - 1, 0) * LIGHT_CLUSTER.slots;

/** Returns the lights in the order of the tree's leaves. */
export function writeLightTree(lights: readonly LocalLight[], buffer: Slots, root: number): LocalLight[] {
  const ordered: LocalLight[] = [];
  let free = root + LIGHT_CLUSTER.slots;
  const visit = (members: readonly LocalLight[], slot: number): void => {
    const { bounds, intensity, axis, twoSided } = mergeGlows(members);
    const center = members.reduce(
      (sum, light) => addScaled(sum, centerOf(light.bounds), light.intensity / intensity),
      ZERO,
    );
    const radius = members.reduce(
      (reach, light) => Math.max(reach, distance(center, centerOf(light.bounds)) + radiusOf(light.bounds)),
      0,
    );
    const children = members.length > 1 ? free : NONE;
    write(LIGHT_CLUSTER, buffer, slot, {
      center,
      radius,
      axis,
      intensity,
      twoSided,
      children,
      firstLight: ordered.length,
    });
    if (children === NONE) {
      ordered.push(members[0]);
      return;
    }
    free += 2 * LIGHT_CLUSTER.slots;
    split(members, bounds).forEach((half, i) => visit(half, children + i * LIGHT_CLUSTER.slots));
  };
  if (lights.length > 0) visit(lights, root);
  return ordered;
}
