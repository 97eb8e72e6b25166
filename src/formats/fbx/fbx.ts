// FBX, binary or text, from version 6 on. It is a graph of objects and connections, from which the models' tree is
// read.
import { startsWith } from '../reading/bytes.ts';
import { InputError } from '../errors.ts';
import type { Reading } from '../reading/reading.ts';
import { decodeText } from '../reading/text.ts';
import { METRES_Y_UP, SourceScene, type ModelReader } from '../source/scene.ts';
import { readClips } from './animation.ts';
import { parseBinary } from './binary.ts';
import { Contents } from './contents.ts';
import { branchesOf } from './hierarchy.ts';
import { documentOf } from './objects.ts';
import type { FbxFile } from './records.ts';
import { parseText } from './text.ts';

function parse(bytes: Uint8Array, reading: Reading): Promise<FbxFile> {
  if (startsWith(bytes, 'Kaydara')) return parseBinary(bytes, reading);
  if (!decodeText(bytes.subarray(0, 16_384)).includes('FBX')) throw new InputError('this is not an FBX file');
  return parseText(bytes, reading);
}

export const readFbx: ModelReader = async (bytes, reading) => {
  const document = documentOf(await parse(bytes, reading));
  const branches = branchesOf(document, reading);
  const scene = new SourceScene(reading, METRES_Y_UP);
  const contents = new Contents(document, branches, scene, reading);
  for (const [i, branch] of branches.entries()) await contents.add(branch, i / branches.length);
  scene.clips.push(
    ...(await readClips(document, contents.dependents, reading)).filter(({ tracks }) => tracks.length > 0),
  );
  if (scene.copies.length === 0 && scene.clips.length > 0)
    reading.warn('It is only an animation; export it again with its mesh, or "with skin".');
  return scene;
};
