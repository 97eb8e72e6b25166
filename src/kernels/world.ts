// The scene's buffers together with the header that says what is where in them.
import { read, readItem, type RecordOf } from '../math/records.ts';
import { INSTANCE, SCENE_HEADER } from './layouts.ts';
import type { SceneBuffers } from './scene.ts';

export interface World {
  readonly scene: SceneBuffers;
  readonly header: RecordOf<typeof SCENE_HEADER>;
}

export type Instance = RecordOf<typeof INSTANCE>;

export const openWorld = (scene: SceneBuffers): World => ({ scene, header: read(SCENE_HEADER, scene.tables, 0) });

export const instanceAt = (world: World, index: number): Instance =>
  readItem(INSTANCE, world.scene.tables, world.header.instances, index);
