// Converts a source scene as earlier rules did, when each format had its own way with materials.
import type { Material } from '../../scene/material.ts';
import { convert, type ModelContent } from '../convert/convert.ts';
import type { MapFitter } from '../convert/maps.ts';
import { hasTransparency } from '../images/bake.ts';
import { coverageOf, isCutOut } from '../images/coverage.ts';
import type { Reading } from '../reading/reading.ts';
import type { ModelFormat } from '../registry.ts';
import { ALPHA, type SourceMaterial } from '../source/material.ts';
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

/** Only FBX and Collada knew that one image for roughness and metal is packed as in glTF. */
function formerMaps(source: SourceMaterial, format: ModelFormat, rules: Rules): SourceMaterial {
  const { maps } = source;
  if (!maps || (format !== 'obj' && format !== '3dm')) return source;
  const [roughness, metallic] = [maps.roughness, maps.metallic].map(
    (map) => map && { ...map, channels: map.channels ?? [0] },
  );
  // These kept even an opacity that is zero throughout.
  return { ...source, statesAlphaMode: format === '3dm' || rules === 1, maps: { ...maps, roughness, metallic } };
}

export function convertAsBefore(
  scene: SourceScene,
  reading: Reading,
  format: ModelFormat,
  rules: Rules,
): Promise<ModelContent> {
  return convert(scene, reading, (source: SourceMaterial, fitter: MapFitter) => {
    const fitted = fitter.fit(formerMaps(source, format, rules));
    return { ...fitted, alphaMode: formerAlphaMode(source, fitted, format, rules) };
  });
}
