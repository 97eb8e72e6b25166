// How many texels a scene's textures may have on a device.
import { MAX_COUNT } from '../math/scalar.ts';
import { GUARANTEED_TEXELS } from '../packing/textures.ts';
import type { SceneAssets } from '../scene/persistence/assets.ts';
import type { SceneDocument } from '../scene/document.ts';
import type { Device } from './device.ts';

/** As far as a float's address reaches: 256 MB, or four textures of 4096 x 4096. */
const MOST_TEXELS = 4 * MAX_COUNT;
/** In the 2048 x 2048 slots that WebGL 2 guarantees, which is the least that any device holds. */
const FEWEST_TEXELS = 4 * 2048 * 2048;

/** A phone's GPU may offer more than its browser lets a tab use. */
function isShortOfMemory(): boolean {
  const { deviceMemory = Infinity, userAgent = '' } =
    (globalThis as { navigator?: { deviceMemory?: number; userAgent?: string } }).navigator ?? {};
  return deviceMemory < 4 || userAgent.includes('Mobi');
}

export function texelBudgetOf({ backend, maxBufferSlots }: Pick<Device, 'backend' | 'maxBufferSlots'>): number {
  // WebAssembly has one heap for all its buffers.
  const slots = backend === 'webasm' ? Math.floor(maxBufferSlots / 2) : maxBufferSlots;
  return Math.min(4 * slots, isShortOfMemory() ? GUARANTEED_TEXELS : MOST_TEXELS);
}

/** Whether the textures are so few that any device holds them whole, so that packing need not wait for one to open. */
export function fitsAnyDevice({ objects }: SceneDocument, assets: SceneAssets): boolean {
  const materials = objects.flatMap((object) => (object.kind === 'model' ? assets.model(object.source).materials : []));
  const images = new Set(materials.flatMap(({ textures }) => Object.values(textures).map(({ image }) => image)));
  for (const image of assets.images?.all ?? []) images.add(image);
  // An image's alpha may be stored beside it, and its rows are padded.
  return 2 * [...images].reduce((sum, { width, height }) => sum + (width + 3) * height, 0) <= FEWEST_TEXELS;
}
