// What the format tests share: opening files as a user would, and looking at what came out.
import fc from 'fast-check';
import { expect } from 'vitest';
import {
  fileSet,
  InputError,
  openInput,
  readModel,
  type FileSet,
  type LoadedModel,
} from '../../../src/formats/index.ts';
import { transformPoint } from '../../../src/math/matrix.ts';
import { vec3 } from '../../../src/math/vector.ts';
import type { Bitmap } from '../../../src/scene/material.ts';
import type { Model, Part } from '../../../src/scene/model.ts';
import { bytesOf, type Files } from '../../support/formats/models.ts';

export const SEEDED = { seed: 20_240_607, numRuns: 60 };

export const setOf = (files: Files): FileSet =>
  fileSet(Object.entries(files).map(([path, content]) => [path, bytesOf(content)]));

export async function open(files: Files): Promise<LoadedModel> {
  const input = await openInput(setOf(files));
  return readModel(input.files, input.entry);
}

export async function expectRefusal(opening: Promise<unknown>, cause: string | RegExp): Promise<void> {
  await expect(opening).rejects.toThrow(InputError);
  await expect(opening).rejects.toThrow(cause);
}

/** An attribute's values corner by corner, so that tests need not know how vertices were merged. */
export function perCorner({ mesh }: Part, name: 'normals' | 'uv0' | 'uv1' | 'colors' | 'tangents'): number[] {
  const size = (3 * mesh[name]!.length) / mesh.positions.length;
  return [...mesh.indices].flatMap((index) => Array.from(mesh[name]!.subarray(size * index, size * (index + 1))));
}

/** Every triangle's corners in the file's coordinates, nine numbers each. */
export function cornersOf({ parts }: Model): number[] {
  return parts.flatMap(({ mesh: { positions, indices }, placements }) =>
    placements.flatMap((placement) =>
      [...indices].flatMap((i) =>
        Object.values(
          transformPoint(placement, vec3(positions[3 * i], positions[3 * i + 1], positions[3 * i + 2])),
        ).map((value) => value + 0),
      ),
    ),
  );
}

export const near = (values: Iterable<number>, digits = 4): unknown[] =>
  Array.from(values, (value) => expect.closeTo(value, digits));

export const texelAt = ({ width, data }: Bitmap, x: number, y: number): number[] => [
  ...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1)),
];

/** Coordinates that every format holds exactly. */
export const coordinate = fc.integer({ min: -64_000, max: 64_000 }).map((n) => n / 64);
export const triangleCorners = fc
  .array(fc.array(coordinate, { minLength: 9, maxLength: 9 }), { minLength: 1, maxLength: 8 })
  .map((triangles) => triangles.flat());

const utf32 = (text: string): Buffer =>
  Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)!).buffer);
const ENCODINGS: ((text: string) => Buffer)[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  (text) => utf32(`\ufeff${text}`),
];

/** The ways that editors and other systems save the same text. */
export const resaving = (remark: string): fc.Arbitrary<(text: string) => Uint8Array> =>
  fc
    .record({
      encode: fc.constantFrom(...ENCODINGS),
      lineEnd: fc.constantFrom('\n', '\r\n', '\r', ' \t\n', '\n\n', `\n${remark}\n`),
      blank: fc.constantFrom(' ', '\t', '   '),
      upper: fc.boolean(),
      trimmed: fc.boolean(),
    })
    .map(({ encode, lineEnd, blank, upper, trimmed }) => (text) => {
      const spaced = (trimmed ? text.trimEnd() : text).replaceAll(' ', blank).replaceAll('\n', lineEnd);
      return new Uint8Array(encode(upper ? spaced.toUpperCase() : spaced));
    });
