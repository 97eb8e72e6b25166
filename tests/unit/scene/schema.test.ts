// A document is accepted whole, or refused with the field that is wrong.
import { expect, test } from 'vitest';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { GALLERY } from '../../../src/scene/gallery/gallery.ts';
import { LIGHTING_PRESETS } from '../../../src/scene/lighting/lighting-presets.ts';
import { DocumentError, parseDocument } from '../../../src/scene/persistence/schema.ts';
import { VERSION_1_DOCUMENT } from '../../fixtures/version-1/expected.ts';

type Json = Record<string, unknown>;

/** Every path to a number, string or boolean. */
function leaves(value: unknown, path: string[] = []): string[][] {
  return typeof value === 'object'
    ? Object.entries(value as Json).flatMap(([key, inner]) => leaves(inner, [...path, key]))
    : [path];
}

function changed(path: string[], value: unknown): unknown {
  const copy: Json = JSON.parse(JSON.stringify(VERSION_1_DOCUMENT));
  path.slice(0, -1).reduce((inner, key) => inner[key] as Json, copy)[path.at(-1) ?? ''] = value;
  return copy;
}

test('built-in documents survive JSON unchanged', () => {
  const lit = LIGHTING_PRESETS.map(({ environment }) => ({ ...EMPTY_DOCUMENT, environment }));
  for (const document of [...GALLERY.map((scene) => scene.document), ...lit, VERSION_1_DOCUMENT]) {
    expect(parseDocument(JSON.parse(JSON.stringify(document)))).toEqual(document);
  }
});

test.each([NaN, Infinity, -Infinity, 1e30, -1e30, null, {}, 'x'.repeat(5000)])(
  'no field takes bad value %#, and the error names the field',
  (bad) => {
    const paths = leaves(VERSION_1_DOCUMENT);
    expect(paths.length).toBeGreaterThan(100);
    for (const path of paths) expect(() => parseDocument(changed(path, bad)), path.join('.')).toThrow(path.at(-1));
  },
);

test.each<[string, unknown, string]>([
  [
    'objects.1.material.roughness',
    1.5,
    'The scene is not valid at objects[1].material.roughness: expected number to be <=1.',
  ],
  ['camera.fov', undefined, 'at camera.fov: expected number'],
  ['camera.fov', 180, 'at camera.fov'],
  ['sampling.samples', 2.5, 'at sampling.samples'],
  ['objects.1.id', 'model', 'at objects: two objects have the same id'],
  ['objects.0.source.entry', 'toString', 'at objects[0].source.entry: expected one of the paths in files'],
  ['environment.source', { kind: 'preset', name: 'moon' }, 'at environment.source.name: expected one of "studio"'],
  ['environment.source.hash', '../scene.json', 'expected a SHA-256 hash'],
])('%s = %j is refused', (path, value, message) => {
  expect(() => parseDocument(changed(path.split('.'), value))).toThrow(message);
});

test.each([null, 7, 'scene', {}])('%j is not a document', (json) => {
  expect(() => parseDocument(json)).toThrow(DocumentError);
});

test('a newer version is refused as such, whatever it holds, and is not changed', () => {
  expect(() => parseDocument(Object.freeze({ version: 99, camera: 'something new' }))).toThrow(
    /newer version of Raystep.*format 99/,
  );
});

test('unknown fields are dropped', () => {
  expect(parseDocument({ ...EMPTY_DOCUMENT, comment: 'by hand' })).toEqual(EMPTY_DOCUMENT);
});
