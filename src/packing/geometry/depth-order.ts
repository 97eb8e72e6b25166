// Which of two faces in one plane a ray meets first. Cut-outs come first, so that decals show; then the smaller of the
// rest, so that labels do; then solids of glass, so that what is stuck on one is not taken to be inside it.
import { BIAS_STEP } from '../../kernels/layouts.ts';
import { radiusOf, transformBounds } from '../../math/bounds.ts';
import type { Material } from '../../scene/material.ts';
import { mediumOf } from '../material-record.ts';
import type { Batch } from './arrangement.ts';

/** In steps of bias. */
const SIZE_STEPS = 8;
const RANKS = { cutOut: 0, pane: SIZE_STEPS + 1, opaque: SIZE_STEPS + 1.5, solid: 2 * SIZE_STEPS + 3 };

/** Gives each batch's `depthBias`. */
export function depthOrder(batches: readonly Batch[]): (batch: Batch, material: Material) => number {
  const classOf = (batch: Batch): number =>
    Math.round(4 * Math.log2(radiusOf(transformBounds(batch.placementOf(0), batch.tree.bounds))));
  const classes = [...new Set(batches.map(classOf))].sort((a, b) => a - b);
  const step = Math.min(SIZE_STEPS / Math.max(classes.length - 1, 1), 2);
  return (batch, material) => {
    if (mediumOf(material)) return BIAS_STEP * RANKS.solid;
    const kind = material.alphaMode !== 'opaque' ? 'cutOut' : material.transmission > 0 ? 'pane' : 'opaque';
    return BIAS_STEP * (RANKS[kind] + step * classes.indexOf(classOf(batch)));
  };
}
