// Checks that JSON is a scene document, after bringing an older version up to date.
import { en } from 'zod/locales';
import * as z from 'zod/mini';
import { PROJECTIONS } from '../../camera/camera.ts';
import { HUGE } from '../../material/parameters.ts';
import { MAX_COUNT } from '../../math/scalar.ts';
import { DOCUMENT_VERSION, LAMP_TYPES, SHAPES, TONE_MAPS, type SceneDocument } from '../document.ts';
import { TEMPERATURES } from '../lighting/lamps.ts';
import { PHOTOGRAPH_NAMES, STUDIO_NAMES } from '../lighting/lighting-presets.ts';
import { MIGRATIONS } from './migrations.ts';
import { MESH_DETAILS } from '../meshes/mesh-detail.ts';
import { byParameter, type MaterialFactors, type ParameterName } from '../material.ts';

// The page's content security policy forbids the code generation that zod would try.
z.config({ jitless: true });

export class DocumentError extends Error {
  override readonly name = 'DocumentError';
}

const MAX_ITEMS = 100_000;

const between = (low: number, high: number): z.ZodMiniNumber => z.number().check(z.gte(low), z.lte(high));
const whole = (low: number, high: number): z.ZodMiniNumber => z.int().check(z.gte(low), z.lte(high));
const triple = (part: z.ZodMiniNumber): z.ZodMiniObject<Record<'x' | 'y' | 'z', z.ZodMiniNumber>> =>
  z.object({ x: part, y: part, z: part });

const signed = between(-HUGE, HUGE);
const amount = between(0, HUGE);
const fraction = between(0, 1);
const vector = triple(signed);
const reflectance = triple(fraction);
const radiance = triple(amount);
const text = z.string().check(z.maxLength(4096));
const hash = z.string().check(z.regex(/^[0-9a-f]{64}$/, 'expected a SHA-256 hash in lower-case hexadecimal'));
const indices = z.array(whole(0, 2 ** 31)).check(z.maxLength(10 * MAX_ITEMS));

const camera = z.object({
  eye: vector,
  target: vector,
  up: vector,
  projection: z.enum(PROJECTIONS),
  fov: z.number().check(z.gt(0), z.lt(180)),
  aperture: amount,
  focusDistance: amount,
  aspect: z.optional(between(1e-3, 1e3)),
  near: z.optional(amount),
});

const material = z.object(
  byParameter(({ type, initial, choices, low, high }) => {
    if (choices) return z.enum(Object.keys(choices));
    if (typeof initial === 'boolean') return z.boolean();
    return type === 'vec3' ? triple(between(low, high)) : between(low, high);
  }) as { [Name in ParameterName]: z.ZodMiniType<MaterialFactors[Name]> },
);

const modelSource = z
  .object({
    entry: text,
    files: z.record(text, hash),
    rules: z.optional(z.literal([2, 3])),
    subdivision: z.optional(z.int().check(z.gte(0), z.lte(12))),
    detail: z.optional(z.enum(MESH_DETAILS)),
  })
  .check(
    z.refine(({ entry, files }) => Object.hasOwn(files, entry), {
      path: ['entry'],
      error: 'expected one of the paths in files',
    }),
  );

const objectBase = {
  id: text,
  name: text,
  visible: z.boolean(),
  transform: z.object({ position: vector, rotation: vector, scale: vector }),
};

const sceneObject = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('model'),
    ...objectBase,
    source: modelSource,
    upAxis: z.enum(['y', 'z']),
    pivot: vector,
    materials: z.record(
      z.string().check(z.regex(/^\d{1,9}$/)),
      z.partial(z.extend(material, { untextured: z.boolean() })),
    ),
    hiddenParts: indices,
    hiddenLights: indices,
    shells: z.optional(indices),
    outlines: z.optional(indices),
    smooth: z.optional(between(0, 180)),
    variant: z.optional(text),
    pose: z.optional(z.object({ clip: z.int().check(z.gte(0)), time: amount })),
  }),
  z.object({ kind: z.literal('shape'), ...objectBase, shape: z.enum(SHAPES), material }),
  z.object({
    kind: z.literal('light'),
    ...objectBase,
    light: z.object({
      type: z.enum(LAMP_TYPES),
      color: radiance,
      intensity: amount,
      innerAngle: between(0, 180),
      outerAngle: between(0, 180),
      temperature: z.optional(between(...TEMPERATURES)),
      hiddenFromCamera: z.optional(z.boolean()),
      profile: z.optional(z.object({ name: text, hash })),
    }),
  }),
  z.object({ kind: z.literal('section'), ...objectBase }),
]);

const environmentSource = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('none') }),
  z.object({ kind: z.literal('color'), color: radiance }),
  z.object({ kind: z.literal('preset'), name: z.enum([...STUDIO_NAMES, ...PHOTOGRAPH_NAMES]) }),
  z.object({ kind: z.literal('sky'), elevation: between(-90, 90), azimuth: signed, turbidity: between(1, 20) }),
  z.object({ kind: z.literal('image'), name: text, hash }),
]);

const sceneDocument = z.object({
  version: z.literal(DOCUMENT_VERSION),
  name: text,
  camera,
  views: z.optional(
    z.array(z.object({ name: text, camera })).check(
      z.maxLength(MAX_ITEMS),
      z.refine((views) => new Set(views.map(({ name }) => name)).size === views.length, 'two views have the same name'),
    ),
  ),
  objects: z.array(sceneObject).check(
    z.maxLength(MAX_ITEMS),
    z.refine((objects) => new Set(objects.map(({ id }) => id)).size === objects.length, 'two objects have the same id'),
  ),
  environment: z.object({
    source: environmentSource,
    rotation: signed,
    strength: amount,
    ground: z.optional(z.object({ center: vector, height: amount, radius: amount })),
  }),
  background: z.object({ kind: z.enum(['environment', 'color', 'transparent']), color: radiance }),
  floor: z.object({ kind: z.enum(['none', 'shadow', 'solid']), color: reflectance, roughness: fraction }),
  fog: z.optional(z.object({ density: amount, color: reflectance, anisotropy: between(-1, 1), height: amount })),
  display: z.object({ exposure: between(-64, 64), toneMap: z.enum(TONE_MAPS), denoise: z.boolean() }),
  sampling: z.object({
    samples: whole(1, MAX_COUNT),
    bounces: whole(0, 1024),
    glassBounces: whole(0, 1024),
    caustics: z.boolean(),
    seed: whole(0, 2 ** 32 - 1),
    noiseTarget: fraction,
    timeLimit: amount,
    suppressFireflies: z.boolean(),
  }),
});

const versioned = z.looseObject({ version: z.int().check(z.gte(1)) });

function parseWith<T>(schema: z.ZodMiniType<T>, value: unknown): T {
  const result = z.safeParse(schema, value, { error: en().localeError });
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const field = z.core.toDotPath(path) || 'the top level';
  throw new DocumentError(`The scene is not valid at ${field}: ${message.replace(/^[A-Z][a-z ]+: /, '')}.`);
}

/** Returns a copy that holds only known fields. Throws a DocumentError that names the first bad field. */
export function parseDocument(json: unknown): SceneDocument {
  let document = parseWith(versioned, json);
  if (document.version > DOCUMENT_VERSION) {
    const versions = `it has format ${document.version}, and this Raystep reads up to ${DOCUMENT_VERSION}`;
    throw new DocumentError(
      `The scene was saved by a newer version of Raystep: ${versions}. Update Raystep to open it.`,
    );
  }
  while (document.version < DOCUMENT_VERSION) document = MIGRATIONS[document.version](document);
  return parseWith(sceneDocument, document);
}
