// An MTL material's texture maps, and what they make of its factors.
import { maxComponent, ONE, ZERO } from '../../math/vector.ts';
import type { MaterialFactors } from '../../scene/material.ts';
import type { TextureLoader } from '../images/texture-loader.ts';
import { Reading } from '../reading/reading.ts';
import { plainMap, uvTransform, withMaps, type Maps, type SourceMap, type SourceMaterial } from '../source/material.ts';
import type { MtlMaterial } from './mtl.ts';

const COLOR_MAPS = ['map_kd', 'map_ke', 'map_ks', 'map_ps'];

async function loadMap(
  key: string,
  { maps, path }: MtlMaterial,
  loader: TextureLoader,
): Promise<SourceMap | undefined> {
  const map = maps[key];
  // An opacity map is often the colour map named again.
  const isColor = COLOR_MAPS.includes(key) || (key === 'map_d' && map?.file === maps.map_kd?.file);
  const image = map?.file
    ? await loader.file(map.file, path, isColor ? 'color' : key === 'map_disp' ? 'height' : 'data')
    : undefined;
  if (!map || !image) return undefined;
  const [[offsetU = 0, offsetV = 0], [scaleU = 1, scaleV = 1]] = [map.offset, map.scale];
  return {
    ...plainMap(image),
    ...(map.isClamped && { wrapU: 'clamp', wrapV: 'clamp' }),
    ...(map.channel !== undefined && !COLOR_MAPS.includes(key) && { channels: [map.channel] }),
    transform: uvTransform([scaleU, scaleV], 0, [offsetU, offsetV]),
  };
}

/** Without `-mm` the file does not say how high white is, so the map only shades the surface, as a bump map does. */
async function reliefOf(mtl: MtlMaterial, loader: TextureLoader, reading: Reading): Promise<Maps> {
  const map = reading.repeats('no displacement') ? undefined : await loadMap('map_disp', mtl, loader);
  const [base, gain = 1] = mtl.maps.map_disp?.range ?? [];
  if (!map || base !== undefined) return { displacement: map && { ...map, scale: [gain], bias: [base] } };
  reading.warn('Displacement maps that state no height with -mm were read as bump maps.');
  return { bump: map };
}

export async function mapped(
  factors: MaterialFactors,
  mtl: MtlMaterial,
  loader: TextureLoader,
  reading: Reading,
): Promise<SourceMaterial> {
  const load = (key: string): Promise<SourceMap | undefined> => loadMap(key, mtl, loader);
  const [emissive, specular, sheen] = [await load('map_ke'), await load('map_ks'), await load('map_ps')];
  const [color, opacity] = [await load('map_kd'), await load('map_d')];
  const rough = await load('map_pr');
  const gloss = rough ? undefined : await load('map_ns');
  // map_Ns scales the exponent, except that Blender puts roughness there.
  const roughness = gloss && !mtl.isFromBlender ? { ...gloss, exponent: mtl.numbers.ns || 100 } : (rough ?? gloss);
  const metallic = (await load('map_pm')) ?? (mtl.isFromBlender ? await load('map_refl') : undefined);
  const normal = await load('map_norm');
  const bump = normal ? undefined : await load('map_bump');
  const relief = normal ? mtl.maps.map_norm : bump && mtl.maps.map_bump;
  // Kd tints the texture, but Maya writes black beside one, and Blender the colour that the texture replaced.
  const isTinted = !color || (maxComponent(mtl.colors.kd ?? ZERO) > 0 && !mtl.isFromBlender);
  const changed = {
    ...factors,
    ...(!isTinted && { baseColor: ONE }),
    ...(opacity && { alpha: factors.alpha || 1 }),
    ...(relief && { normalScale: relief.bumpScale }),
    ...(emissive && maxComponent(factors.emissive) === 0 && { emissive: ONE }),
    ...(mtl.maps.map_ke && !emissive && { emissive: ZERO }),
    ...(specular && { specular: 1 }),
    ...(sheen && { sheenColor: ONE }),
  };
  const heights = await reliefOf(mtl, loader, reading);
  const maps = { color, opacity, roughness, metallic, normal, emissive, specular, sheen };
  return withMaps(mtl.name, changed, { ...maps, ...heights, bump: bump ?? heights.bump });
}
