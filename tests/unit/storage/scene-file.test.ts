// The .raystep file gives back exactly what was put in, or says what is wrong with it.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/formats/errors.ts';
import { AssetLoader } from '../../../src/formats/opening/scene-assets.ts';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import { assetReader } from '../../../src/scene/persistence/assets.ts';
import { isSceneFile } from '../../../src/storage/scene-file-type.ts';
import { readSceneFile, writeSceneFile, type SceneFile } from '../../../src/storage/scene-file.ts';
import { VERSION_1_DOCUMENT } from '../../fixtures/version-1/expected.ts';
import { VERSION_2_DOCUMENT } from '../../fixtures/version-2/expected.ts';
import { VERSION_3_DOCUMENT } from '../../fixtures/version-3/expected.ts';
import { seededRandom } from '../../support/chi-square.ts';
import { documentUsing, sha256 } from '../../support/documents.ts';

const frozen = new Uint8Array(readFileSync(new URL('../../fixtures/version-1/scene.raystep', import.meta.url)));
const entries = unzipSync(frozen);
const modelPath = `assets/${VERSION_1_DOCUMENT.objects[0].source.files['pyramid.obj']}`;

const write = ({ document, assets }: SceneFile): Promise<Uint8Array> =>
  writeSceneFile(document, async (hash) => assets.get(hash) ?? new Uint8Array());
const without = (path: string): Uint8Array =>
  zipSync(Object.fromEntries(Object.entries(entries).filter(([name]) => name !== path)));

test('the frozen version 1 file opens', async () => {
  const { document, assets } = await readSceneFile(frozen);
  expect(document).toEqual(VERSION_1_DOCUMENT);
  expect(assets.size).toBe(3);
  for (const [hash, bytes] of assets) expect(sha256(bytes)).toBe(hash);
});

test('the frozen version 2 file opens, and packs with all that it holds', async () => {
  const { document, assets } = await readSceneFile(
    new Uint8Array(readFileSync(new URL('../../fixtures/version-2/scene.raystep', import.meta.url))),
  );
  expect(document).toEqual(VERSION_2_DOCUMENT);
  const loaded = await new AssetLoader(assetReader(assets)).load(document);
  expect(new ScenePacker().pack(document, loaded).features).toEqual(
    expect.arrayContaining(['fog', 'sections', 'lightProfiles', 'scattering', 'partlySeen']),
  );
});

test('the frozen version 3 file opens, and packs with all that it holds', async () => {
  const { document, assets } = await readSceneFile(
    new Uint8Array(readFileSync(new URL('../../fixtures/version-3/scene.raystep', import.meta.url))),
  );
  expect(document).toEqual(VERSION_3_DOCUMENT);
  const loaded = await new AssetLoader(assetReader(assets)).load(document);
  const { features, warnings, lightGroups, mattes } = new ScenePacker().pack(document, loaded);
  expect(warnings).toEqual([]);
  expect(features).toEqual(
    expect.arrayContaining(['patterns', 'projections', 'decals', 'roundedEdges', 'floorReflection']),
  );
  expect(lightGroups).toMatchObject([{ name: 'environment' }, { name: 'Lamps', lights: ['Spot', 'Softbox'] }]);
  // Paths still find their parts: the base is hidden, and the sides are of oak.
  expect(mattes?.parts.names).toEqual(['sides', 'Mesh 1', 'Ball', 'Ball~2', 'Softbox']);
  expect(mattes?.materials.names).toEqual(['Oak', 'red', 'Ball', 'Softbox']);
});

test('large, small and empty assets come back; each is stored once, and deflated only if that pays', async () => {
  const random = seededRandom(1);
  const files = [
    Uint8Array.from({ length: 600_000 }, () => 256 * random()),
    strToU8('v 0 0 0\n'.repeat(131_072)),
    new Uint8Array(0),
  ];
  const hashes = files.map((bytes) => sha256(bytes));
  const document = documentUsing('Größe <b>“🎲”</b>', ...hashes, hashes[0]);
  const bytes = await write({ document, assets: new Map(hashes.map((hash, index) => [hash, files[index]])) });
  expect(bytes.length).toBeLessThan(620_000);
  const read = await readSceneFile(bytes);
  expect(read.document).toEqual(document);
  expect([...read.assets.values()].map((asset) => sha256(asset)).sort()).toEqual(hashes.toSorted());
});

test('a scene always gives the same bytes, which are known by their content', async () => {
  const bytes = await write(await readSceneFile(frozen));
  expect(await write(await readSceneFile(bytes))).toEqual(bytes);
  expect(bytes.length).toBeLessThan(entries['scene.json'].length);
  expect(isSceneFile('download.zip', bytes)).toBe(true);
  expect(isSceneFile('download.zip', frozen)).toBe(true);
  expect(isSceneFile('model.zip', zipSync({ 'model.obj': entries[modelPath] }))).toBe(false);
});

test('each header gives its entry’s sizes, so a tool can read the archive from the front', async () => {
  const bytes = Buffer.from(await write(await readSceneFile(frozen)));
  const found: Record<string, number> = {};
  for (let at = 0; bytes.readUInt32LE(at) === 0x04034b50;) {
    const nameEnd = at + 30 + bytes.readUInt16LE(at + 26);
    found[bytes.toString('ascii', at + 30, nameEnd)] = bytes.readUInt32LE(at + 22);
    at = nameEnd + bytes.readUInt32LE(at + 18);
  }
  expect(Object.keys(found)).toHaveLength(5);
  expect(found).toEqual(
    Object.fromEntries(Object.entries(unzipSync(bytes)).map(([name, content]) => [name, content.length])),
  );
});

test('a file edited and zipped again by hand opens', async () => {
  const text = `\ufeff${JSON.stringify({ ...VERSION_1_DOCUMENT, name: 'Edited' })}`;
  const bytes = zipSync({ 'notes.txt': strToU8('mine'), ...entries, 'scene.json': strToU8(text) });
  expect(isSceneFile('Edited.RAYSTEP', bytes)).toBe(true);
  expect((await readSceneFile(bytes)).document.name).toBe('Edited');
});

describe('refusals', () => {
  test.each<[string, Uint8Array, string]>([
    ['an empty file', new Uint8Array(), 'cut short'],
    ['half a file', frozen.subarray(0, frozen.length / 2), 'cut short'],
    ['no document', without('scene.json'), 'holds no scene.json'],
    ['broken JSON', zipSync({ 'scene.json': strToU8('{"version": 1,') }), 'scene.json is not JSON'],
    ['a missing asset', without(modelPath), 'it lacks pyramid.obj'],
    [
      'a changed asset',
      zipSync({ ...entries, [modelPath]: strToU8('v 0 0 0') }),
      'pyramid.obj does not match its hash',
    ],
    ['a newer version', zipSync({ 'scene.json': strToU8('{"version": 99}') }), 'newer version of Raystep'],
  ])('%s', async (_, bytes, message) => {
    await expect(readSceneFile(bytes)).rejects.toThrow(message);
  });

  test.each(['scene.json', modelPath])('a claim that %s unpacks to 3 GiB', async (path) => {
    const bytes = Buffer.from(zipSync(entries));
    const sizeBeforeName = 22;
    bytes.writeUInt32LE(3 * 2 ** 30, bytes.lastIndexOf(path) - sizeBeforeName);
    await expect(readSceneFile(bytes)).rejects.toThrow(/too large: 3,221,2.* the limit is/);
  });

  test('a document that would not open is not written', async () => {
    await expect(write({ document: documentUsing('Bad', 'no hash'), assets: new Map() })).rejects.toThrow(
      'objects[0].source.files',
    );
  });

  test('a damaged byte is never misread', async () => {
    const intact = await readSceneFile(frozen);
    const damage = fc.asyncProperty(
      fc.noBias(fc.nat(frozen.length - 1)),
      fc.integer({ min: 1, max: 255 }),
      async (at, flip) => {
        const outcome = await readSceneFile(frozen.with(at, frozen[at] ^ flip)).catch((error: unknown) => error);
        if (!(outcome instanceof InputError)) expect(outcome).toEqual(intact);
      },
    );
    await fc.assert(damage, { seed: 1, numRuns: 500 });
  });
});
