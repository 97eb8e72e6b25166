// Tells from a texture's file name which map of a material it is.
import type { MapRole } from '../../scene/materials/scene-material.ts';
import { stemOf } from '../files/file-set.ts';

/**
 * What may follow the role: a size, a variation, a bit depth, a format, a tile, or Poliigon's workflow after a size.
 */
const QUALIFIER =
  /( (\d+k|hires)( (metalness|specular))?| var ?\d+| \d+( ?x ?\d+| ?bit)?| png| jpe?g| exr| map| srgb| linear| raw)$/;

/** The first that matches wins. */
const ENDINGS: readonly (readonly [RegExp, MapRole])[] = [
  [/ (occlusion ?roughness ?metallic|orm|arm|metallic ?roughness)$/, 'orm'],
  [/ (nor|nrm|normal) ?(dx|direct ?x)$/, 'normalDirectX'],
  [/ (nor|nrm|normal) ?(gl|ogl|open ?gl)?(16)?$/, 'normal'],
  [/ (emissi(on|ve)( ?color)?|emit)$/, 'emissive'],
  [/ ((base ?)?colou?r|col|diff|diffuse|albedo)$/, 'baseColor'],
  [/ (rough|roughness|rgh)$/, 'roughness'],
  [/ (gloss|glossiness|smoothness)$/, 'gloss'],
  [/ (metal|metallic|metalness)$/, 'metallic'],
  [/ (height|disp|displacement|bump)(16)?$/, 'height'],
  [/ (opacity|alpha|mask)$/, 'opacity'],
];

/** A normal map's name `isVague` if it does not say which way green points. */
export function roleOfMap(path: string): { role: MapRole; isVague: boolean } | undefined {
  const spaced = stemOf(path).replace(/(?<=[a-z\d])(?=[A-Z][a-z])/g, ' ');
  let words = ` ${spaced
    .toLowerCase()
    .replace(/[^a-z\d]+/g, ' ')
    .trim()}`;
  while (QUALIFIER.test(words)) words = words.replace(QUALIFIER, '');
  // A coat's or a sheen's maps end as the base's do.
  if (/ (coat|sheen|specular|scattering|subsurface) [a-z]+( (gl|dx))?$/.test(words)) return undefined;
  const role = ENDINGS.find(([ending]) => ending.test(words))?.[1];
  return role && { role, isVague: role === 'normal' && !words.endsWith('gl') };
}
