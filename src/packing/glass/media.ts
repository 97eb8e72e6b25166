// Lists what the scene's solids are filled with, in the order in which they displace one another.
import type { Feature } from '../../kernels/features.ts';
import { NONE } from '../../kernels/layouts.ts';
import { addScaled, length, maxComponent, ZERO } from '../../math/vector.ts';
import type { Material } from '../../scene/material.ts';
import type { Batch } from '../geometry/arrangement.ts';
import { measuresOf, type Measures } from '../geometry/measure.ts';
import { mediumOf, type Medium } from '../material-record.ts';

export interface PlannedMedia {
  readonly list: readonly Medium[];
  readonly features: readonly Feature[];
  /** An instance's `medium` and `insideOut`. */
  boundedBy(material: Material): { readonly medium: number; readonly insideOut: number };
}

interface Body extends Measures {
  readonly count: number;
}

/**
 * Of these batches together. A batch's copies are taken to be like its first. A solid that is cut is measured whole,
 * and so without its caps.
 */
function bodyOf(batches: readonly Batch[]): Body {
  return batches
    .filter(({ isCap }) => !isCap)
    .reduce<Body>(
      (sum, batch) => {
        const { area, facing, volume } = measuresOf(batch.tree, batch.placementOf(0));
        const { count } = batch;
        return {
          area: sum.area + area * count,
          facing: addScaled(sum.facing, facing, count),
          volume: sum.volume + volume * count,
          count: sum.count + count,
        };
      },
      { area: 0, facing: ZERO, volume: 0, count: 0 },
    );
}

const openness = ({ area, facing }: Measures): number => length(facing) / area;

function grouped<Key>(batches: readonly Batch[], keyOf: (batch: Batch) => Key | undefined): Map<Key, Batch[]> {
  const groups = new Map<Key, Batch[]>();
  for (const batch of batches) {
    const key = keyOf(batch);
    if (key !== undefined) (groups.get(key) ?? groups.set(key, []).get(key)!).push(batch);
  }
  return groups;
}

/**
 * The solid materials that are on a mere sheet, as a window of one quad is. A level sheet is left alone: it is the top
 * of a liquid.
 */
export function sheetMaterials(batches: readonly Batch[], materialOf: (batch: Batch) => Material): Material[] {
  const groups = grouped(batches, (batch) => (mediumOf(materialOf(batch)) ? materialOf(batch) : undefined));
  return [...groups].flatMap(([material, members]) => {
    const body = bodyOf(members);
    return openness(body) > 0.9 && Math.abs(body.facing.y) < 0.9 * length(body.facing) ? [material] : [];
  });
}

/** Materials with the same inside are one medium, so that glass in glass vanishes and an inward mesh makes a hollow. */
export function planMedia(batches: readonly Batch[], materialOf: (batch: Batch) => Material): PlannedMedia {
  const keyOf = (material: Material): string | undefined => JSON.stringify(mediumOf(material));
  const media = [...grouped(batches, (batch) => keyOf(materialOf(batch)))]
    .map(([key, members]) => {
      const body = bodyOf(members);
      const closed = openness(body) < 0.1;
      // An open mesh, such as the top of a lake, holds whatever is under it.
      const size = closed ? Math.abs(body.volume) / body.count : Number.MAX_VALUE;
      return {
        key,
        medium: mediumOf(materialOf(members[0]))!,
        size,
        count: body.count,
        insideOut: Number(closed && body.volume < 0),
      };
    })
    .sort((a, b) => a.size - b.size);

  const list = media.map(({ medium }) => medium);
  const places = new Map<string | undefined, number>(media.map(({ key }, index) => [key, index]));
  const needs = {
    media: list.length > 0,
    nestedMedia: list.length > 1 || media.some(({ count }) => count > 1),
    absorption: list.some(({ extinction }) => maxComponent(extinction) > 0),
    scattering: list.some(({ color }) => maxComponent(color) > 0),
  } satisfies Partial<Record<Feature, boolean>>;
  return {
    list,
    features: (Object.keys(needs) as (keyof typeof needs)[]).filter((feature) => needs[feature]),
    boundedBy(material) {
      const place = places.get(keyOf(material));
      return place === undefined
        ? { medium: NONE, insideOut: 0 }
        : { medium: place, insideOut: media[place].insideOut };
    },
  };
}
