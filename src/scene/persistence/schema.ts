// Checks that JSON is a scene document, after bringing an older version up to date.
import { en } from 'zod/locales';
import * as z from 'zod/mini';
import { PROJECTIONS } from '../../camera/camera.ts';
import { HUGE } from '../../material/parameters.ts';
import { MAX_COUNT } from '../../math/scalar.ts';
import { DOCUMENT_VERSION, LAMP_TYPES, SHAPES, TONE_MAPS, type SceneDocument } from '../document.ts';
import { readTime } from '../lighting/clock-time.ts';
import { WHITE_RANGE } from '../lighting/white-balance.ts';
import { TEMPERATURES } from '../lighting/lamps.ts';
import { PHOTOGRAPH_NAMES, STUDIO_NAMES } from '../lighting/lighting-presets.ts';
import { PASS_FORMS, PASS_KINDS, readPass } from '../passes.ts';
import { MIGRATIONS } from './migrations.ts';
import { MESH_DETAILS } from '../meshes/mesh-detail.ts';
import { byParameter, type MaterialFactors, type ParameterName } from '../material.ts';
import { PATTERN_KINDS } from '../materials/pattern.ts';
import { AXES, MAP_PROJECTIONS, MAP_ROLES } from '../materials/scene-material.ts';
import { cross, length, normalize } from '../../math/vector.ts';

// The page's content security policy forbids the code generation that zod would try.
z.config({ jitless: true });

export class DocumentError extends Error {
  override readonly name = 'DocumentError';
}

const MAX_ITEMS = 100_000;
const MAX_LABELS = 1000;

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
const path = text.check(z.startsWith('/'));
const references = z.array(z.union([path, whole(0, 2 ** 31)])).check(z.maxLength(10 * MAX_ITEMS));
const positive = between(1 / HUGE, HUGE);
const direction = vector.check(z.refine(({ x, y, z: depth }) => Math.hypot(x, y, depth) > 0, 'expected a direction'));
const imageFile = z.object({ name: text, hash });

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
  shift: z.optional(z.object({ x: between(-10, 10), y: between(-10, 10) })),
  level: z.optional(z.boolean()),
  walking: z.optional(z.boolean()),
});

const factors = z.object(
  byParameter(({ type, initial, choices, low, high }) => {
    if (choices) return z.enum(Object.keys(choices));
    if (typeof initial === 'boolean') return z.boolean();
    return type === 'vec3' ? triple(between(low, high)) : between(low, high);
  }) as { [Name in ParameterName]: z.ZodMiniType<MaterialFactors[Name]> },
);

const material = z.extend(factors, {
  name: z.optional(text),
  pattern: z.optional(
    z.object({
      kind: z.enum(PATTERN_KINDS),
      size: positive,
      rotation: vector,
      color: reflectance,
      roughness: fraction,
      relief: between(0, 10),
    }),
  ),
  maps: z.optional(z.partialRecord(z.enum(MAP_ROLES), imageFile)),
  mapping: z.optional(
    z.object({
      projection: z.enum(MAP_PROJECTIONS),
      axis: z.enum(AXES),
      size: z.optional(positive),
      offset: z.object({ x: signed, y: signed }),
      rotation: signed,
      displacement: z.optional(signed),
    }),
  ),
});
const materialEdit = z.partial(z.extend(material, { untextured: z.boolean(), unpainted: z.boolean() }));

const outfit = {
  materials: z.record(z.string().check(z.regex(/^(\d{1,9}|\/.{0,4096})$/s)), materialEdit),
  assignments: z.optional(z.array(z.object({ parts: z.array(path), material: materialEdit }))),
  variant: z.optional(text),
};

const label = z
  .object({
    image: imageFile,
    part: path,
    position: vector,
    normal: direction,
    up: direction,
    width: positive,
    rotation: signed,
    roughness: fraction,
    metallic: fraction,
  })
  .check(
    z.refine(({ normal, up }) => length(cross(normalize(normal), normalize(up))) > 1e-3, {
      path: ['up'],
      error: 'expected a direction along the surface',
    }),
  );

const dressed = {
  metersPerUnit: z.optional(positive),
  edgeRadius: z.optional(amount),
  labels: z.optional(z.array(label).check(z.maxLength(MAX_LABELS))),
};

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
    ...outfit,
    ...dressed,
    parts: z.optional(z.record(path, z.partial(z.object({ offset: vector, edgeRadius: amount })))),
    explode: z.optional(between(0, 1000)),
    playsExplosion: z.optional(z.boolean()),
    hiddenParts: references,
    hiddenLights: references,
    shells: z.optional(references),
    outlines: z.optional(references),
    smooth: z.optional(between(0, 180)),
    pose: z.optional(z.object({ clip: z.int().check(z.gte(0)), time: amount })),
  }),
  z.object({ kind: z.literal('shape'), ...objectBase, ...dressed, shape: z.enum(SHAPES), material }),
  z.object({
    kind: z.literal('light'),
    ...objectBase,
    yieldsTo: z.optional(z.enum(['lamps', 'lamps or sky'])),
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

const sunPlace = z.object({
  latitude: between(-90, 90),
  longitude: between(-180, 180),
  north: signed,
  time: text.check(z.refine((time) => readTime(time) !== undefined, 'expected a time such as 2026-06-21T15:00+01:00')),
  zone: z.optional(text),
});

const thumbnail = z
  .string()
  .check(z.maxLength(100_000), z.regex(/^data:image\/jpeg;base64,[\w+/=]+$/, 'expected a JPEG as a data URL'));

const environmentSource = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('none') }),
  z.object({ kind: z.literal('color'), color: radiance }),
  z.object({ kind: z.literal('preset'), name: z.enum([...STUDIO_NAMES, ...PHOTOGRAPH_NAMES]) }),
  z.object({
    kind: z.literal('sky'),
    elevation: between(-90, 90),
    azimuth: signed,
    turbidity: between(1, 20),
    place: z.optional(sunPlace),
  }),
  z.object({ kind: z.literal('image'), name: text, hash }),
]);

const sceneDocument = z.object({
  version: z.literal(DOCUMENT_VERSION),
  name: text,
  camera,
  views: z.optional(
    z
      .array(z.object({ name: text, camera, exposure: z.optional(between(-64, 64)), thumbnail: z.optional(thumbnail) }))
      .check(
        z.maxLength(MAX_ITEMS),
        z.refine(
          (views) => new Set(views.map(({ name }) => name)).size === views.length,
          'two views have the same name',
        ),
      ),
  ),
  colorways: z.optional(
    z
      .array(z.object({ name: text, outfits: z.record(text, z.union([z.object(outfit), z.object({ material })])) }))
      .check(
        z.refine(
          (all) => new Set(all.map(({ name }) => name)).size === all.length,
          'two colourways have the same name',
        ),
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
  lightGroups: z.optional(z.array(z.object({ name: text, lights: z.array(text) }))),
  background: z.object({
    kind: z.enum(['environment', 'color', 'photo', 'transparent']),
    color: radiance,
    photo: z.optional(imageFile),
  }),
  floor: z.object({
    kind: z.enum(['none', 'shadow', 'solid']),
    color: reflectance,
    roughness: fraction,
    shadow: z.optional(fraction),
    fade: z.optional(z.boolean()),
    reflection: z.optional(fraction),
    blur: z.optional(fraction),
  }),
  fog: z.optional(z.object({ density: amount, color: reflectance, anisotropy: between(-1, 1), height: amount })),
  display: z.object({
    exposure: between(-64, 64),
    autoExposure: z.optional(z.boolean()),
    toneMap: z.enum(TONE_MAPS),
    denoise: z.boolean(),
    whiteBalance: z.optional(z.object({ kelvin: between(...WHITE_RANGE), tint: between(-2, 2) })),
    contrast: z.optional(between(-1, 1)),
    saturation: z.optional(between(-1, 1)),
    bloom: z.optional(fraction),
    vignette: z.optional(fraction),
    lut: z.optional(imageFile),
    lightMix: z.optional(z.array(z.object({ group: text, strength: between(0, 1e6), color: reflectance }))),
  }),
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
  output: z.optional(
    z.object({
      aspect: z.optional(between(1e-4, 1e4)),
      longSide: z.optional(whole(1, 8192)),
      samples: z.optional(whole(1, MAX_COUNT)),
      pass: z.optional(text.check(z.refine((pass) => readPass(pass) !== undefined, `expected ${PASS_FORMS}`))),
      passes: z.optional(z.array(z.enum(PASS_KINDS))),
    }),
  ),
});

const versioned = z.looseObject({ version: z.int().check(z.gte(1)) });

function parseWith<T>(schema: z.ZodMiniType<T>, value: unknown): T {
  const result = z.safeParse(schema, value, { error: en().localeError });
  if (result.success) return result.data;
  const [{ path: place, message }] = result.error.issues;
  const field = z.core.toDotPath(place) || 'the top level';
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
