// Writes a scene, with all that the options do to it, in place of rendering it.
import { writeSceneFile } from '../../storage/scene-file.ts';
import { checkWritable, writeAtomically } from '../files/atomic-file.ts';
import { openScene } from './open-scene.ts';
import type { SceneOptions } from '../options/options.ts';

export async function saveScene(
  path: string,
  out: string,
  options: SceneOptions,
): Promise<{ out: string; warnings: readonly string[] }> {
  await checkWritable(out);
  const { document, readAsset, warnings } = await openScene(path, options);
  await writeAtomically(out, [await writeSceneFile(document, readAsset)]);
  return { out, warnings };
}
