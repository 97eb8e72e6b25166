// A scene that version 1 saved names parts and materials by index, so its models are read as they were then.
import { expect, test } from 'vitest';
import { readModel } from '../../../src/formats/index.ts';
import { AssetLoader, sourceOf } from '../../../src/formats/opening/scene-assets.ts';
import type { Model } from '../../../src/scene/model.ts';
import { documentForModel } from '../../../src/scene/opening/staging.ts';
import { readSceneFile, writeSceneFile } from '../../../src/storage/scene-file.ts';
import { bitmapOf, pngOf } from '../../support/formats/images.ts';
import { modelXml, squareXml, threeMf, type Files } from '../../support/formats/models.ts';
import { setOf } from './opening.ts';

/** Saves a scene of the first file as each version would, and opens it again. */
async function reopened(contents: Files): Promise<{ before: Model; now: Model }> {
  const files = setOf(contents);
  const model = await readModel(files, Object.keys(contents)[0]);
  const { source, assets } = await sourceOf(model, files);
  const read = (hash: string): Promise<Uint8Array> => Promise.resolve(assets.get(hash)!);
  const loader = new AssetLoader(read);
  const reopen = async (saved: typeof source): Promise<Model> => {
    const { document } = await readSceneFile(await writeSceneFile(documentForModel(model, saved), read));
    const [object] = document.objects.filter((each) => each.kind === 'model');
    return (
      await loader.load({ ...document, environment: { ...document.environment, source: { kind: 'none' } } })
    ).model(object.source);
  };
  return { before: await reopen({ entry: source.entry, files: source.files }), now: await reopen(source) };
}

const listed = ({ parts, materials }: Model): string[][] =>
  parts.map(({ name, material }) => [name, materials[material].name]);

test("a slicer's project keeps its modifiers among its parts, and its one material", async () => {
  const objects = ['Modifier', 'Body', 'Lid'].map(
    (name, i) => `<object id="${i + 2}" name="${name}">${squareXml()}</object>`,
  );
  const whole = `<object id="1"><components>${[2, 3, 4].map((id) => `<component objectid="${id}"/>`).join('')}</components></object>`;
  const { before, now } = await reopened({
    'p.3mf': threeMf(modelXml(objects.join('') + whole), {
      'Metadata/model_settings.config':
        '<config><object id="1"><part id="2" subtype="modifier_part"/><part id="4"><metadata key="extruder" value="2"/></part></object></config>',
      'Metadata/project_settings.config': '{ "filament_colour": ["#FF0000", "#0000FF"] }',
    }),
  });
  expect(listed(before)).toEqual([
    ['Modifier', 'Default'],
    ['Body', 'Default'],
    ['Lid', 'Default'],
  ]);
  expect(listed(now)).toEqual([
    ['Body', 'Filament 1'],
    ['Lid', 'Filament 2'],
  ]);
});

test('an OBJ keeps the look that its edits were made for', async () => {
  const { before, now } = await reopened({
    'm.obj': 'mtllib m.mtl\nv 0 0 0 1 0 0\nv 1 0 0 1 0 0\nv 0 1 0 1 0 0\nvt 0 0\nusemtl m\nf 1/1 2/1 3/1\n',
    'm.mtl': 'newmtl m\nillum 4\nNi 1.5\nmap_Kd c.png\n',
    'c.png': pngOf(bitmapOf(2, 1, (x) => [0, 99, 0, 255 * x])),
  });
  expect(before).toMatchObject({
    materials: [{ transmission: 1, alphaMode: 'opaque' }],
    parts: [{ mesh: { colors: expect.any(Float32Array) } }],
  });
  expect(now).toMatchObject({
    materials: [{ transmission: 0, alphaMode: 'mask' }],
    parts: [{ mesh: { colors: undefined } }],
  });
});
