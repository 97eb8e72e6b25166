// What a model lacks belongs to the model, and each file goes where it is needed, however it arrives.
import { zipSync } from 'fflate';
import { readSceneFile } from '../../../src/storage/scene-file.ts';
import type { SceneDocument } from '../../../src/scene/document.ts';
import { sha256 } from '../../support/documents.ts';
import type { Studio, TestFile } from '../../support/studio.ts';
import { BLUE_HDR, CUBE_OBJ, expect, QUICK, RED_MTL, test, TOWER_STL } from './fixtures.ts';

test.use(QUICK);

/** Two green pixels. */
const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAIAAAABCAIAAAB7QOjdAAAADUlEQVR4nGNgOMEARAAFfwGRkkj6EgAAAABJRU5ErkJggg==',
  'base64',
);
const png = (name: string): TestFile => ({ name, bytes: PNG });

/** A triangle for each texture. */
function textured(...textures: string[]): TestFile[] {
  const faces = textures.map((_, index) => `usemtl m${index}\nf 1/1 2/2 3/3\n`);
  return [
    {
      name: 'card.obj',
      bytes: `mtllib card.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\n${faces.join('')}`,
    },
    { name: 'card.mtl', bytes: textures.map((name, index) => `newmtl m${index}\nmap_Kd ${name}\n`).join('') },
  ];
}

function gltf(size: number): [TestFile, TestFile] {
  const json = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: 'VEC3', min: [0, 0, 0], max: [size, size, 0] }],
    bufferViews: [{ buffer: 0, byteLength: 36 }],
    buffers: [{ uri: 'scene.bin', byteLength: 36 }],
  };
  const positions = Float32Array.of(0, 0, 0, size, 0, 0, 0, size, 0);
  return [
    { name: 'scene.gltf', bytes: JSON.stringify(json) },
    { name: 'scene.bin', bytes: new Uint8Array(positions.buffer) },
  ];
}

const documentOf = async (studio: Studio): Promise<SceneDocument> =>
  (await readSceneFile((await studio.downloadSceneFile()).bytes)).document;

const filesOf = ({ objects: [first] }: SceneDocument): Readonly<Record<string, string>> =>
  first.kind === 'model' ? first.source.files : {};

const expectFiles = (studio: Studio, files: readonly TestFile[]): Promise<void> =>
  expect
    .poll(async () => Object.values(filesOf(await documentOf(studio))).sort())
    .toEqual(files.map(({ bytes }) => sha256(bytes)).sort());

async function openLacking(studio: Studio, files: readonly TestFile[]): Promise<void> {
  await studio.openFiles(...files);
  await expect(studio.notices).toContainText('“card” needs');
  await studio.button('Pause').click();
}

test('textures change nothing else, and all that are missing can be seen', async ({ studio, page }) => {
  const names = ['a.png', 'b.png', 'c.png', 'd.png', 'e.png'];
  await openLacking(studio, textured(...names));
  await expect(studio.notices).toContainText(names.join(', '));
  await studio.view.press('ArrowLeft');
  await studio.set('Camera', { 'Field of view': 50 });
  await studio.showTab('Lighting');
  await page.getByRole('radio', { name: 'Environment' }).check();
  const before = await documentOf(studio);

  await studio.dropFiles(...names.map(png));
  await expect(studio.notices).not.toContainText('needs');
  const after = await documentOf(studio);
  expect(Object.keys(filesOf(after))).toEqual(expect.arrayContaining(names));
  expect({ ...after, objects: [] }).toEqual({ ...before, objects: [] });
});

test('a request outlasts a cancelled picker and bad files, and takes a ZIP or another format', async ({
  studio,
  page,
}) => {
  const model = textured('top.tga', 'side.png');
  await openLacking(studio, model);
  await studio.pick(studio.button('Add files…', studio.notices), []);
  await studio.pick(studio.button('Add files…', studio.notices), [png('holiday.png')]);
  await expect(studio.notices).toContainText('card.obj does not need holiday.png');
  await studio.dropFiles({ name: 'broken.glb', bytes: 'glTF' });
  await expect(studio.notices).toContainText('broken.glb');
  await expect(studio.notices).toContainText('needs 2 more files');

  await studio.dropFiles(png('top.png'));
  await expect(studio.notices).toContainText(/needs another fileside\.png/);
  await studio.dropFiles({ name: 'side.png', bytes: PNG.subarray(0, 40) });
  await expect(studio.notices).toContainText('Left out the texture side.png');
  await studio.dropFiles({ name: 'textures.zip', bytes: zipSync({ 'maps/side.png': PNG }) });
  await expectFiles(studio, [...model, png('top.png'), png('side.png')]);
  await expect(studio.notices).not.toContainText('Left out the texture');
  expect((await documentOf(studio)).environment.source.kind).toBe('preset');

  for (const _ of [1, 2, 3]) await page.keyboard.press('Control+z');
  await expect(studio.notices).toContainText('needs 2 more files');
  await page.keyboard.press('Control+z');
  await expect(studio.notices).not.toContainText('needs');
  await studio.dropFiles(png('top.png'));
  await expect(studio.notices).toContainText('Lit by “top.png”');
});

test('a model that waits for its buffer takes a sound one after a damaged one, and no other model’s', async ({
  studio,
}) => {
  const [first, second] = [gltf(1), gltf(2)];
  await studio.dropFiles(first[0]);
  await expect(studio.notices).toContainText('“scene.gltf” needs');
  await studio.dropFiles(...second);
  await expect(studio.objects).toHaveText(['scene']);
  await expectFiles(studio, second);
  await expect(studio.notices).not.toContainText('needs');

  await studio.dropFiles(first[0], { name: 'scene.bin', bytes: 'short' });
  await expect(studio.notices.getByRole('alert')).toContainText('scene.gltf');
  await studio.dropFiles(first[1]);
  await expectFiles(studio, first);
});

test('an HDR that comes with a model lights it', async ({ studio }) => {
  await studio.openFiles(CUBE_OBJ, RED_MTL, BLUE_HDR);
  expect((await documentOf(studio)).environment.source).toMatchObject({ kind: 'image', name: 'blue.hdr' });
});

test('a scene that is chosen while a file is being read stays', async ({ studio, page }) => {
  await studio.waitForSamples();
  await studio.button('Pause').click();
  let release = (): void => {};
  const held = new Promise<void>((resolve) => (release = resolve));
  await page.route(/\/import-[\w-]+\.js$/, (route) => held.then(() => route.continue()).catch(() => undefined));
  await studio.pickFiles(TOWER_STL);
  const task = page.getByRole('region', { name: 'Opening tower.stl' });
  await expect(task).toBeVisible();
  await studio.showScenes();
  await studio.button('New').click();
  release();
  await expect(task).toBeHidden();
  await expect(studio.field('Scene name')).toHaveValue('Untitled');
});

test('a scene file that is added joins the scene, and a damaged one is named', async ({ studio, page }) => {
  await studio.openFiles(CUBE_OBJ, RED_MTL);
  const file = await studio.downloadSceneFile();
  await studio.openFiles(TOWER_STL);
  await studio.button('Add').click();
  await studio.pick(page.getByRole('menuitem', { name: 'Model from a file…' }), [file]);
  await expect(studio.objects).toHaveText(['tower', 'cube']);
  await studio.dropFiles({ name: 'torn.raystep', bytes: file.bytes.subarray(0, 200) });
  await expect(studio.notices.getByRole('alert')).toContainText('torn.raystep: ');
});
