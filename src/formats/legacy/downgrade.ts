// Converts a source scene as earlier rules did, when each format had its own way with materials.
import type { Material } from '../../scene/material.ts';
import { convert, type ModelContent } from '../convert/convert.ts';
import type { MapFitter } from '../convert/maps.ts';
import { hasTransparency } from '../images/bake.ts';
import { coverageOf, isCutOut } from '../images/coverage.ts';
import type { Reading } from '../reading/reading.ts';
import type { ModelFormat } from '../registry.ts';
import {
  ALPHA,
  plainMap,
  type Maps,
  type SourceMap,
  type SourceMaterial,
  type SourceWrap,
} from '../source/material.ts';
import type { SourceScene } from '../source/scene.ts';
import type { Rules } from './faults.ts';

/** `fitted` has the source's colour and opacity in one image. */
function formerAlphaMode(
  source: SourceMaterial,
  fitted: Material,
  format: ModelFormat,
  rules: Rules,
): Material['alphaMode'] {
  const [image, hasMap] = [fitted.textures.baseColor?.image, source.maps?.opacity !== undefined];
  if (!image || !source.maps || source.statesAlphaMode || source.alpha < 1) return fitted.alphaMode;
  if (format === '3dm' || (format === 'obj' && rules === 1)) return hasMap ? 'blend' : 'opaque';
  const coverage = coverageOf(image, ALPHA);
  if (coverage === 'empty') return 'opaque';
  if (format === 'obj' && hasMap) return 'blend';
  const counts = format === 'obj' ? coverage !== 'solid' : hasMap ? hasTransparency(image) : isCutOut(image, ALPHA);
  return !counts ? 'opaque' : coverage === 'cut-out' ? 'mask' : 'blend';
}

/** Borders clamped, and what a format's reader did not know of repeated. */
function formerWrap(mode: SourceWrap, format: ModelFormat): SourceWrap {
  return format === '3dm' || mode === 'mirror once' ? 'repeat' : mode === 'border' ? 'clamp' : mode;
}

/** Maps that shared a slot took the placing of the first. */
const placedAs = (first: SourceMap | undefined, map: SourceMap | undefined): SourceMap | undefined =>
  first && map
    ? { ...map, uvName: first.uvName, wrapU: first.wrapU, wrapV: first.wrapV, transform: first.transform }
    : map;

function formerMaps(source: SourceMaterial, format: ModelFormat, rules: Rules, fitter: MapFitter): SourceMaterial {
  if (!source.maps) return source;
  const maps: Maps = {};
  for (const [quantity, map] of Object.entries(source.maps) as [keyof Maps, SourceMap | undefined][])
    maps[quantity] = map && { ...map, wrapU: formerWrap(map.wrapU, format), wrapV: formerWrap(map.wrapV, format) };
  maps.opacity = placedAs(maps.color, maps.opacity);
  maps.metallic = placedAs(maps.roughness, maps.metallic);
  // A glow that had to be baked was clipped at 1.
  const glow = fitter.color(maps.emissive).image;
  if (glow && glow !== maps.emissive?.image) maps.emissive = placedAs(maps.emissive, plainMap(glow));
  if (format !== 'obj' && format !== '3dm') return { ...source, maps };

  // These two did not know that one image for roughness and metal is packed, and kept an opacity of zero throughout.
  for (const quantity of ['roughness', 'metallic'] as const) maps[quantity] &&= { channels: [0], ...maps[quantity] };
  return { ...source, maps, statesAlphaMode: format === '3dm' || rules === 1 };
}

export function convertAsBefore(
  scene: SourceScene,
  reading: Reading,
  format: ModelFormat,
  { rules, subdivision = 0 }: { rules: Rules; subdivision?: number },
): Promise<ModelContent> {
  // Lights had no size.
  scene.lights.forEach(({ shape: _, ...light }, index) => (scene.lights[index] = light));
  const fit = (source: SourceMaterial, fitter: MapFitter): Material => {
    const fitted = fitter.fit(formerMaps(source, format, rules, fitter));
    return { ...fitted, alphaMode: formerAlphaMode(source, fitted, format, rules) };
  };
  return convert(scene, reading, { subdivision, fit });
}
