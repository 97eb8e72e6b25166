// A still's passes in main memory. Like its picture, they can be stored, resumed and merged.
import type { Affine } from '../../math/matrix.ts';
import type { PackedScene } from '../../packing/packed-scene.ts';
import { MATTE_KINDS, type MatteKind, type PassKind, type SurfaceKind } from '../../scene/passes.ts';
import type { KeptGroup } from './groups.ts';

/** How many things one pixel of a matte tells apart. Cryptomatte's usual number. */
export const RANKS = 6;

/**
 * The floats in a pixel of each. All are sums over samples: `samples` counts those, and `hits` the ones that met
 * something. A matte has, for each rank, the index of a name and how many samples met that.
 */
export const PLANE_FLOATS = {
  samples: 1,
  hits: 1,
  albedo: 3,
  normal: 3,
  depth: 1,
  position: 3,
  parts: 2 * RANKS,
  materials: 2 * RANKS,
} satisfies Record<SurfaceKind | MatteKind | 'samples' | 'hits', number>;

export type Plane = keyof typeof PLANE_FLOATS;
export type Planes = Readonly<Partial<Record<Plane, Float32Array>>>;

export interface PassState {
  /** Each has the mean of its light, in three floats a pixel. */
  readonly lights: readonly { readonly name: string; readonly mean: Float32Array }[];
  readonly planes: Planes;
  readonly names: Readonly<Partial<Record<MatteKind, readonly string[]>>>;
  /** From the packed scene's coordinates to those that positions and normals are written in. */
  readonly space: Affine;
}

export const planesIn = (planes: Planes): [Plane, Float32Array][] => Object.entries(planes) as [Plane, Float32Array][];

export const mapPlanes = (planes: Planes, change: (data: Float32Array, plane: Plane) => Float32Array): Planes =>
  Object.fromEntries(planesIn(planes).map(([plane, data]) => [plane, change(data, plane)]));

export interface PassPlan extends Pick<PassState, 'space'> {
  readonly groups: readonly KeptGroup[];
  readonly planes: readonly Plane[];
}

export function planPasses(
  kinds: readonly PassKind[],
  groups: readonly KeptGroup[],
  space: Affine,
): PassPlan | undefined {
  const planes = kinds.filter((kind) => kind !== 'lights');
  if (planes.length + groups.length === 0) return undefined;
  return { groups, space, planes: planes.length > 0 ? ['samples', 'hits', ...planes] : [] };
}

export const serves = (state: PassState | undefined, { groups, planes }: PassPlan): boolean =>
  groups.every(({ name }) => state?.lights.some((light) => light.name === name)) &&
  planes.every((plane) => state?.planes[plane]);

/** Takes its arrays from `earlier`, if that is given, which must serve the plan. */
export function passesFor(plan: PassPlan, scene: PackedScene, pixels: number, earlier?: PassState): PassState {
  const mattes = MATTE_KINDS.filter((kind) => plan.planes.includes(kind));
  if (mattes.length > 0 && !scene.mattes) throw new Error('The scene was packed without the names that masks need.');
  return {
    lights: plan.groups.map(
      ({ name }) =>
        earlier?.lights.find((light) => light.name === name) ?? { name, mean: new Float32Array(3 * pixels) },
    ),
    planes: Object.fromEntries(
      plan.planes.map((plane) => [plane, earlier?.planes[plane] ?? new Float32Array(PLANE_FLOATS[plane] * pixels)]),
    ),
    names: Object.fromEntries(mattes.map((kind) => [kind, scene.mattes![kind].names])),
    space: plan.space,
  };
}

export const fitsPixels = ({ lights, planes }: PassState, pixels: number): boolean =>
  lights.every(({ mean }) => mean.length === 3 * pixels) &&
  planesIn(planes).every(([plane, data]) => data.length === PLANE_FLOATS[plane] * pixels);

/** Keeps the ranks in order, most samples first. A newcomer to a full pixel gets in only past the last one's count. */
export function tally(matte: Float32Array, pixel: number, name: number, samples: number): void {
  const first = 2 * RANKS * pixel;
  const last = first + 2 * RANKS - 2;
  let at = first;
  while (at < last && matte[at + 1] > 0 && matte[at] !== name) at += 2;
  const count = matte[at] === name ? matte[at + 1] + samples : samples;
  if (count <= matte[at + 1]) return;
  for (; at > first && matte[at - 1] < count; at -= 2) matte.copyWithin(at, at - 2, at);
  matte[at] = name;
  matte[at + 1] = count;
}

const contentsOf = (state: PassState | undefined): string =>
  JSON.stringify([state?.lights.map(({ name }) => name), Object.keys(state?.planes ?? {})]);

export const samePasses = (a: PassState | undefined, b: PassState | undefined): boolean =>
  contentsOf(a) === contentsOf(b);

export const blankLike = (state: PassState): PassState => ({
  ...state,
  lights: state.lights.map(({ name, mean }) => ({ name, mean: new Float32Array(mean.length) })),
  planes: mapPlanes(state.planes, (data) => new Float32Array(data.length)),
});

/** `shareAt` gives the part of a pixel's light samples, in all, that `part` brings. */
export function addPasses(sum: PassState, part: PassState, shareAt: (pixel: number) => number): void {
  sum.lights.forEach(({ mean }, group) => {
    const added = part.lights[group].mean;
    for (let i = 0; i < mean.length; i++) mean[i] += (added[i] - mean[i]) * shareAt(Math.floor(i / 3));
  });
  for (const [plane, data] of planesIn(sum.planes)) {
    const added = part.planes[plane]!;
    if (!(plane in sum.names)) for (let i = 0; i < data.length; i++) data[i] += added[i];
    else
      for (let i = 0; i < data.length; i += 2)
        if (added[i + 1] > 0) tally(data, Math.floor(i / (2 * RANKS)), added[i], added[i + 1]);
  }
}
