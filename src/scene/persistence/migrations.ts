// Brings older scene documents up to date. They have not been checked yet, so nothing here may assume their shape.

export interface Versioned {
  readonly version: number;
  readonly [field: string]: unknown;
}

type Fields = Readonly<Record<string, unknown>>;

const isRecord = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** What is no record stays as it is, for the schema to refuse by name. */
const extended = (value: unknown, more: (fields: Fields) => Fields): unknown =>
  isRecord(value) ? { ...value, ...more(value) } : value;

const OPAQUE_WITHIN = {
  diffuseTransmission: 0,
  diffuseTransmissionColor: { x: 1, y: 1, z: 1 },
  scatterColor: { x: 0, y: 0, z: 0 },
  scatterAnisotropy: 0,
};

function toVersion2(older: Versioned): Versioned {
  const object = (value: unknown): unknown =>
    extended(value, ({ kind, material }) =>
      kind === 'shape' ? { material: extended(material, () => OPAQUE_WITHIN) } : {},
    );
  return {
    ...older,
    version: 2,
    objects: Array.isArray(older.objects) ? older.objects.map(object) : older.objects,
    // A limit that the user chose keeps its meaning. The default one lets glass through, as it does in a new scene.
    sampling: extended(older.sampling, ({ bounces }) => ({ glassBounces: bounces === 8 ? 48 : 0, caustics: true })),
  };
}

/** Entry n turns a document of version n into one of version n + 1, without changing its argument. */
export const MIGRATIONS: Readonly<Record<number, (older: Versioned) => Versioned>> = {
  1: toVersion2,
  // All that version 3 adds is optional. Indices stay, since it takes the model to give their paths: `references.ts`.
  2: (older) => ({ ...older, version: 3 }),
};
