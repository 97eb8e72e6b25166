// How a luminaire's strength varies with direction.

/**
 * A regular grid over the sphere. Rows run from straight ahead (-Z) to straight behind, both included.
 * Columns run once round, from +X towards +Y, and the last leads back to the first.
 */
export interface LightProfile {
  readonly rows: number;
  readonly columns: number;
  /** Column by column, as shares of the peak. */
  readonly shares: Float32Array;
  readonly peakCandelas: number;
}
