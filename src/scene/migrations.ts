// Brings older scene documents up to date. They have not been checked yet, so nothing here may assume their shape.

export interface Versioned {
  readonly version: number;
  readonly [field: string]: unknown;
}

/** Entry n turns a document of version n into one of version n + 1, without changing its argument. */
export const MIGRATIONS: Readonly<Record<number, (older: Versioned) => Versioned>> = {
  1: (older) => ({ ...older, version: 2 }),
};
