// Finds what makes caustics: the glass and mirrors that photons are aimed at, and the lights that are sharp enough to
// need them.
import { FAR } from '../../kernels/geometry/ray.ts';
import { GLOSSY_ROUGHNESS, SHARP_ROUGHNESS } from '../../kernels/materials/bsdf.ts';
import { centerOf, EMPTY_BOUNDS, radiusOf, transformBounds, union, type Bounds } from '../../math/bounds.ts';
import { distance, length, sub, type Vec3 } from '../../math/vector.ts';
import type { Material } from '../../scene/material.ts';
import type { Batch } from '../geometry/arrangement.ts';
import { measuresOf } from '../geometry/measure.ts';
import { radianceOf } from '../lights/emitters.ts';

/** A sphere around some glass or mirror, in the packed scene's coordinates. */
export interface Caster {
  readonly center: Vec3;
  readonly radius: number;
  /** About how much of the light that meets it ends up in a caustic. */
  readonly strength: number;
}

/** Every photon is weighed against every sphere, so there are few. */
const MOST_CASTERS = 12;
/** Of a batch with more copies than this, runs of neighbours share a box. */
const MOST_BOXES = 256;
const TEXELS_LOOKED_AT = 4096;
/** A texture that is polished over less of its area than this only has worn edges. */
const LEAST_POLISHED_SHARE = 0.1;
/** A thin sheet focuses nothing, and reflects little. */
const SHEET_STRENGTH = 0.15;
/** In steradians, as the casters see it. Scattered rays find a larger light well enough. */
const LARGEST_SHARP_LIGHT = 0.5;

/** Whether enough of the material is glass or metal that is no rougher than `most`. */
function focusesLight({ unlit, transmission, metallic, roughness, textures }: Material, most: number): boolean {
  if (unlit || (transmission === 0 && metallic < 0.5)) return false;
  const image = textures.metallicRoughness?.image;
  if (!image) return roughness <= most;
  if (transmission > 0) return true;
  let polished = 0;
  for (let look = 0; look < TEXELS_LOOKED_AT; look++) {
    const at = 4 * Math.floor(((look * 0.6180339887) % 1) * image.width * image.height);
    if (roughness * image.data[at + 1] <= 255 * most && metallic * image.data[at + 2] >= 127.5) polished++;
  }
  return polished >= LEAST_POLISHED_SHARE * TEXELS_LOOKED_AT;
}

interface Box {
  readonly bounds: Bounds;
  /** Of the sphere around the box's middle that holds it all; less than the box's own for a round thing. */
  readonly radius: number;
  readonly strength: number;
}

function boxesOf(batch: Batch, { solid, transmission }: Material): Box[] {
  const strength = transmission > 0 && !solid ? SHEET_STRENGTH : 1;
  const run = Math.ceil(batch.count / MOST_BOXES);
  return Array.from({ length: Math.ceil(batch.count / run) }, (_, index) => {
    let bounds = EMPTY_BOUNDS;
    for (let copy = index * run; copy < Math.min((index + 1) * run, batch.count); copy++) {
      bounds = union(bounds, transformBounds(batch.placementOf(copy), batch.tree.bounds));
    }
    return {
      bounds,
      radius: run === 1 ? Math.min(reachOf(batch, index), radiusOf(bounds)) : radiusOf(bounds),
      strength,
    };
  });
}

const reaches = new WeakMap<Batch['tree'], number>();

/** From the middle of the mesh's box to its farthest vertex; no limit if the copy is not evenly scaled. */
function reachOf(batch: Batch, copy: number): number {
  const { tree } = batch;
  if (!reaches.has(tree)) {
    const { positions } = tree.mesh;
    const { x, y, z } = centerOf(tree.bounds);
    let farthest = 0;
    for (let at = 0; at < positions.length; at += 3) {
      const squared =
        (positions[at] - tree.origin.x - x) ** 2 +
        (positions[at + 1] - tree.origin.y - y) ** 2 +
        (positions[at + 2] - tree.origin.z - z) ** 2;
      if (squared > farthest) farthest = squared;
    }
    reaches.set(tree, Math.sqrt(farthest));
  }
  const placement = batch.placementOf(copy);
  const scales = [placement.x, placement.y, placement.z].map(length);
  return Math.max(...scales) < 1.001 * Math.min(...scales)
    ? 1.002 * Math.max(...scales) * reaches.get(tree)!
    : Infinity;
}

function sphereAround(boxes: readonly Box[]): Caster {
  const center = centerOf(boxes.reduce((all, { bounds }) => union(all, bounds), EMPTY_BOUNDS));
  const radius = boxes.reduce((most, box) => Math.max(most, distance(center, centerOf(box.bounds)) + box.radius), 0);
  return { center, radius, strength: boxes.reduce((most, { strength }) => Math.max(most, strength), 0) };
}

/** Cuts across the middle of the longest side of the boxes' centres. */
function halves(boxes: readonly Box[]): Box[][] {
  const centers = boxes.map(({ bounds }) => centerOf(bounds));
  const { min, max } = centers.reduce<Bounds>((all, point) => union(all, { min: point, max: point }), EMPTY_BOUNDS);
  const size = sub(max, min);
  const [axis] = (['x', 'y', 'z'] as const).toSorted((a, b) => size[b] - size[a]);
  const below = (index: number): boolean => centers[index][axis] < min[axis] + size[axis] / 2;
  return [boxes.filter((_, index) => below(index)), boxes.filter((_, index) => !below(index))].filter(
    (half) => half.length > 0,
  );
}

/** Splits the group that gains most by it, for as long as that shrinks what photons must cover. */
function castersOf(boxes: readonly Box[]): Caster[] {
  if (boxes.length === 0) return [];
  const cover = (group: readonly Box[]): number => sphereAround(group).radius ** 2;
  const option = (group: readonly Box[]): { group: readonly Box[]; parts: Box[][]; gain: number } => {
    const parts = halves(group);
    return { group, parts, gain: parts.length < 2 ? 0 : cover(group) - 0.75 * (cover(parts[0]) + cover(parts[1])) };
  };
  const groups = [option(boxes)];
  while (groups.length < MOST_CASTERS && groups.sort((a, b) => b.gain - a.gain)[0].gain > 0)
    groups.splice(0, 1, ...groups[0].parts.map(option));
  return groups.map(({ group }) => sphereAround(group));
}

/** About the solid angle that one copy of an emitter fills, from the far side of the casters. */
function apparentSize(batch: Batch, casters: readonly Caster[]): number {
  const placement = batch.placementOf(0);
  const center = centerOf(transformBounds(placement, batch.tree.bounds));
  const range = casters.reduce((most, caster) => Math.max(most, distance(center, caster.center) + caster.radius), 0);
  return measuresOf(batch.tree, placement).area / range ** 2;
}

/**
 * Light lands about as far from a piece of glass as the piece is large, and spreads on the way by the angle of its
 * source.
 */
function blurOf(boxes: readonly Box[], casters: readonly Caster[], emitters: readonly Batch[]): number {
  const narrowest = emitters.reduce((least, batch) => Math.min(least, apparentSize(batch, casters)), Infinity);
  return Math.sqrt(narrowest) * boxes.reduce((least, { radius }) => Math.min(least, radius), Infinity);
}

export interface PlannedCaustics {
  readonly casters: readonly Caster[];
  /** About the width of the finest detail in any caustic; 0 under a light that may have no size. */
  readonly blur: number;
  readonly focusing: ReadonlySet<Batch>;
  /** In a room, glossy metal gets photons too. These are the casters with it, if there is any, and the batches of that metal. */
  readonly roomCasters: readonly Caster[];
  readonly glossy: ReadonlySet<Batch>;
  readonly sharpEmitters: ReadonlySet<Batch>;
  /** The radiance of the brightest of them; FAR if any other light is sharp too. */
  readonly brightest: number;
  /** Of the panorama, before its strength; undefined if none of it is sharp. */
  readonly sharpRadiance: number | undefined;
}

interface Lights {
  /** The emissive instances that are sampled. */
  readonly firstRuns: ReadonlyMap<number, number>;
  readonly punctual: boolean;
  sharpRadiance(): number | undefined;
}

const NO_CAUSTICS: PlannedCaustics = {
  casters: [],
  blur: 0,
  focusing: new Set(),
  roomCasters: [],
  glossy: new Set(),
  sharpEmitters: new Set(),
  brightest: 0,
  sharpRadiance: undefined,
};

/** Caustics need both something to focus light and a sharp light. Without either, scattered rays find all there is. */
export function planCaustics(
  batches: readonly Batch[],
  materialOf: (batch: Batch) => Material,
  lights: Lights,
): PlannedCaustics {
  const madeOf = (test: (material: Material) => boolean): Batch[] => {
    const materials = new Set([...new Set(batches.map(materialOf))].filter(test));
    return batches.filter((batch) => materials.has(materialOf(batch)));
  };
  const focusing = madeOf((material) => focusesLight(material, SHARP_ROUGHNESS));
  const glossy = madeOf(
    (material) =>
      material.transmission === 0 &&
      focusesLight(material, GLOSSY_ROUGHNESS) &&
      !focusesLight(material, SHARP_ROUGHNESS),
  );
  if (focusing.length + glossy.length === 0) return NO_CAUSTICS;
  const [boxes, glossyBoxes] = [focusing, glossy].map((some) =>
    some.flatMap((batch) => boxesOf(batch, materialOf(batch))),
  );
  const casters = castersOf(boxes);
  const roomCasters = glossy.length > 0 ? castersOf([...boxes, ...glossyBoxes]) : [];
  const nearest = casters.length > 0 ? casters : roomCasters;
  const sharpEmitters = batches.filter(
    (batch) =>
      lights.firstRuns.has(batch.firstInstance) && apparentSize(batch, nearest) * batch.count < LARGEST_SHARP_LIGHT,
  );
  const sharpRadiance = lights.sharpRadiance();
  const onlyEmitters = !lights.punctual && sharpRadiance === undefined;
  if (onlyEmitters && sharpEmitters.length === 0) return NO_CAUSTICS;
  const blur = onlyEmitters && boxes.length > 0 ? blurOf(boxes, casters, sharpEmitters) : 0;
  return {
    casters,
    blur,
    focusing: new Set(focusing),
    roomCasters,
    glossy: new Set(glossy),
    sharpEmitters: new Set(sharpEmitters),
    brightest: onlyEmitters
      ? sharpEmitters.reduce((most, batch) => Math.max(most, radianceOf(materialOf(batch))), 0)
      : FAR,
    sharpRadiance,
  };
}
