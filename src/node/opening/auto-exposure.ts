// `--exposure auto`.
import { ScenePacker } from '../../packing/scene-packer.ts';
import { openBestDevice } from '../../render/devices/open.ts';
import { Engine } from '../../render/engine.ts';
import { meterScene, packAside } from '../../render/light-meter.ts';
import { isViewOfRoom, meterRoom } from '../../render/room-meter.ts';
import type { SceneDocument } from '../../scene/document.ts';
import type { SceneAssets } from '../../scene/persistence/assets.ts';

/** The packer is handed on, with the trees that it has built. */
export async function autoExposure(
  document: SceneDocument,
  assets: SceneAssets,
  aspect: number,
): Promise<{ exposure: number; packer: ScenePacker }> {
  const packer = new ScenePacker();
  const scene = packAside(packer, document, assets);
  if (!isViewOfRoom(scene, document, aspect)) return { packer, ...meterScene(scene, document, aspect) };
  // Whatever is to render the picture, so that every machine of a shared render gets the same answer.
  const device = await openBestDevice({ only: 'webasm', threads: 1 });
  const engine = new Engine(device);
  try {
    engine.setScene(scene);
    return { packer, exposure: await meterRoom(engine, scene, document, aspect) };
  } finally {
    engine.dispose();
    device.dispose();
  }
}
