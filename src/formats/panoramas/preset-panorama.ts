// The panoramas that come with Raystep: generated studios, and CC0 photographs from Poly Haven by way of
// @pmndrs/assets.
import { PHOTOGRAPH_NAMES, STUDIO_NAMES, type PhotographName } from '../../scene/lighting/lighting-presets.ts';
import type { Panorama } from '../../scene/model.ts';
import { studioPanorama } from '../../scene/lighting/studio-panoramas.ts';
import { dataUrlBytes } from '../reading/bytes.ts';
import { InputError, readPanorama } from '../index.ts';

/** Each module holds an OpenEXR file as a data URL, and is loaded on first use. */
const PHOTOGRAPHS: Record<PhotographName, () => Promise<{ default: string }>> = {
  apartment: () => import('@pmndrs/assets/hdri/apartment.exr.js'),
  warehouse: () => import('@pmndrs/assets/hdri/warehouse.exr.js'),
  city: () => import('@pmndrs/assets/hdri/city.exr.js'),
  forest: () => import('@pmndrs/assets/hdri/forest.exr.js'),
  sunset: () => import('@pmndrs/assets/hdri/sunset.exr.js'),
  night: () => import('@pmndrs/assets/hdri/night.exr.js'),
};

export async function presetPanorama(name: string): Promise<Panorama> {
  const studio = STUDIO_NAMES.find((known) => known === name);
  if (studio) return studioPanorama(studio);
  const photograph = PHOTOGRAPH_NAMES.find((known) => known === name);
  if (!photograph) throw new InputError(`There is no built-in panorama named "${name}".`);
  const { default: url } = await PHOTOGRAPHS[photograph]();
  return readPanorama(`${name}.exr`, dataUrlBytes(url));
}
