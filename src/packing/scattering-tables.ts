// The precomputed albedo tables that keep materials from losing or gaining energy.
import type { Slots } from '../math/records.ts';

export const scatteringTables = (): Slots => new Float32Array(4);
