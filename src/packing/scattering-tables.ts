// Lays out the precomputed albedo tables, which keep materials from losing or gaining energy.
import {
  BRUSHED_TABLE,
  endOf,
  GLASS_TABLE,
  MIRROR_TABLE,
  RISE_TABLE,
  SHEEN_TABLE,
  type Table,
} from '../kernels/materials/albedo-tables.ts';
import type { Slots } from '../math/records.ts';
import stored from './albedo-tables.json' with { type: 'json' };

/** Gives each node's slot the four corners of its cell. On the far edges the missing corners have no weight. */
function writeTable(lookup: Slots, { start, columns }: Table, thousandths: readonly number[]): void {
  const corners = [0, 1, columns, columns + 1];
  for (let node = 0; node < thousandths.length; node++) {
    for (let corner = 0; corner < 4; corner++)
      lookup[4 * (start + node) + corner] = (thousandths[node + corners[corner]] ?? 0) / 1000;
  }
}

/** Goes at slot 0 of `lookup`. */
export function scatteringTables(): Slots {
  const lookup = new Float32Array(4 * endOf(SHEEN_TABLE));
  writeTable(lookup, MIRROR_TABLE, stored.mirror);
  writeTable(lookup, BRUSHED_TABLE, stored.brushed);
  writeTable(lookup, RISE_TABLE, stored.rise);
  writeTable(lookup, GLASS_TABLE, stored.glass);
  writeTable(lookup, SHEEN_TABLE, stored.sheen);
  return lookup;
}
